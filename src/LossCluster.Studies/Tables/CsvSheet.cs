using CsvHelper;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using static System.FormattableString;

namespace LossCluster.Studies.Tables;

/// <summary>A row of trimmed cells, without the empty ones at its end.</summary>
internal readonly record struct CsvRow(Place Place, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public Scalar Cell(int column) => new(Place, this[column], Quoted: this[column].Length > 0);
}

/// <summary>The header of a CSV file and the rows below it that are not empty, whatever separates its cells.</summary>
/// <param name="Separator">What separates the cells.</param>
/// <param name="Above">The number of rows above the header, such as a title.</param>
/// <param name="Header">The header.</param>
/// <param name="Rows">The rows below it.</param>
internal sealed record CsvSheet(char Separator, int Above, CsvRow Header, IReadOnlyList<CsvRow> Rows)
{
    // A title and the details of an export take a few rows; this leaves room for a page of them.
    private const int MostRowsAboveHeader = 50;
    private const string Separators = ",;\t|";

    /// <summary>The sheet under the first separator that makes some row a header; null if none does.</summary>
    public static CsvSheet? Find(SourceFile file, Func<CsvRow, bool> isHeader)
    {
        CheckSize(file);
        foreach (char separator in Separators)
        {
            int above = Read(file, separator, strict: false).Take(MostRowsAboveHeader + 1).ToList().FindIndex(row => isHeader(row));
            if (above >= 0)
            {
                var rows = Read(file, separator, strict: true).Skip(above).ToList();
                return new CsvSheet(separator, above, rows[0], rows[1..]).Checked();
            }
        }

        return null;
    }

    /// <summary>The refusal of a file in which <see cref="Find"/> found nothing.</summary>
    public static StudyException NoHeader(SourceFile file, string wanted)
    {
        string first = file.Text.TrimStart().Split('\n', 2)[0];
        int line = file.Text.AsSpan(0, file.Text.Length - file.Text.AsSpan().TrimStart().Length).Count('\n') + 1;
        string found = first.Length == 0 ? "it is empty" : $"it starts with {Quote.Text(first.Replace('\t', ' '))}";
        return new StudyException(new Place(file.Name, line), $"the file needs a header with {wanted}, but {found}");
    }

    public static bool IsTotal(string label) => label.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    /// <summary>How the file was read, for a remark.</summary>
    public string Describe(CsvNumbers numbers) =>
        (Separator switch { ',' => "commas", ';' => "semicolons", '\t' => "tabs", _ => "bars" })
        + $" between cells and a decimal {(numbers.DecimalMark == ',' ? "comma" : "point")}"
        + (Above > 0 ? Invariant($"; what stands above the header on line {Header.Place.Line} is skipped") : "");

    private static void CheckSize(SourceFile file)
    {
        int rows = 0;
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            rows += line.Trim().Trim(Separators).IsEmpty ? 0 : 1;
        }

        Limits.CheckCount(new Place(file.Name), rows, Limits.Rows, "rows in this file");
        Limits.CheckDocument(new Place(file.Name), rows + Separators.Max(separator => file.Text.AsSpan().Count(separator)), 0);
    }

    private static IEnumerable<CsvRow> Read(SourceFile file, char separator, bool strict)
    {
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,

            // A stray quote inside a cell is harmless, but one that is left open swallows the rows below it.
            OnMalformedRecord = bad =>
            {
                if (strict && (bad.Reason == CsvMalformedReason.UnterminatedQuote || bad.RawRecord.Contains('\n')))
                {
                    throw new StudyException(new Place(file.Name, (int)bad.LineNumber), "a quote is not closed at the end of its cell");
                }
            },
        };
        using var reader = CsvReader.FromText(file.Text, options);
        while (reader.Read())
        {
            string[] cells = Array.ConvertAll(reader.Current.ToArray(), cell => cell.Trim());
            if (Array.FindLastIndex(cells, cell => cell.Length > 0) is >= 0 and var last)
            {
                yield return new CsvRow(new Place(file.Name, (int)reader.LineNumber), cells[..(last + 1)]);
            }
        }
    }

    private CsvSheet Checked()
    {
        foreach (var row in Rows.Where(row => row.Cells.Length > Header.Cells.Length))
        {
            string hint = Separator == ',' ? "; a number or a name that holds a comma must be in quotes" : "";
            throw new StudyException(
                row.Place, Invariant($"the row has {row.Cells.Length} cells and the header {Header.Cells.Length}{hint}"));
        }

        return Rows.Count > 0 ? this : throw new StudyException(Header.Place, "the file has no rows below its header");
    }
}
