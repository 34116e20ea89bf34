using LossCluster.Studies.Documents;

namespace LossCluster.Reports.Text;

/// <summary>Aligned columns of plain text. Users' names lose anything that a terminal would obey.</summary>
internal static class Columns
{
    private const int Widest = 48;

    /// <summary>Writes a table under its header. A column with nothing in it is left out.</summary>
    public static void Write(TextWriter output, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<string[]> cells = [.. rows.Prepend(header).Select(row => row.Select(Fit).ToArray())];
        int[] shown = [.. Enumerable.Range(0, header.Count).Where(column => cells.Skip(1).Any(row => row[column].Length > 0))];
        int[] widths = [.. header.Select((_, column) => cells.Max(row => row[column].Length))];
        cells.Insert(1, [.. widths.Select(width => new string('-', width))]);
        cells.ForEach(row => output.WriteLine(string.Join("  ", shown.Select(column => row[column].PadRight(widths[column]))).TrimEnd()));
    }

    // A route's name ends with its destination, so a long one loses its middle.
    private static string Fit(string text) => Quote.Printable(text.Length > Widest ? $"{text[..(Widest / 2)]}…{text[^((Widest / 2) - 1)..]}" : text);
}
