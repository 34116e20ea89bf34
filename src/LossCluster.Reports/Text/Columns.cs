using LossCluster.Reports.Tables;

namespace LossCluster.Reports.Text;

/// <summary>Aligned columns of plain text. Users' names lose anything that a terminal would obey.</summary>
internal static class Columns
{
    private const int Widest = 48;

    /// <summary>Writes a table under its header. A column with nothing in it is left out.</summary>
    public static void Write(TextWriter output, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        var table = new Table(header, [.. rows]);
        int[] shown = table.Filled();
        var lines = table.Rows.Prepend(header).Select(row => Array.ConvertAll(shown, column => Names.Fit(row[column], Widest))).ToList();
        int[] widths = [.. shown.Select((_, column) => lines.Max(line => line[column].Length))];
        lines.Insert(1, [.. widths.Select(width => new string('-', width))]);
        lines.ForEach(line => output.WriteLine(string.Join("  ", line.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd()));
    }
}
