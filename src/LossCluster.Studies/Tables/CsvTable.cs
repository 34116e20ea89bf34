using System.Text.RegularExpressions;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using static System.FormattableString;

namespace LossCluster.Studies.Tables;

/// <summary>A CSV file with named columns, as the list of mappings that a study could have held in its place.</summary>
/// <param name="Rows">A mapping for each row, from the columns' keys.</param>
/// <param name="Remark">How the file was read, and what in it was not.</param>
internal sealed partial record CsvTable(Sequence Rows, string Remark)
{
    public static CsvTable Read(SourceFile file, params Column[] columns) =>
        Find(file, columns) ?? throw CsvSheet.NoHeader(file, Wanted(columns));

    public static string Wanted(Column[] columns) =>
        $"the columns {string.Join(", ", columns.Where(column => !column.IsOptional).Select(column => column.Key))}";

    /// <summary>The table; null if the file has no header with the columns that are not optional.</summary>
    public static CsvTable? Find(SourceFile file, params Column[] columns)
    {
        if (CsvSheet.Find(file, row => columns.All(column => column.IsOptional || IndexOf(column, row) >= 0)) is not { } sheet)
        {
            return null;
        }

        var found = columns.Select(column => (Column: column, At: IndexOf(column, sheet.Header))).Where(pair => pair.At >= 0).ToList();
        string[] unread = [.. sheet.Header.Cells.Where((heading, at) => heading.Length > 0 && !found.Exists(pair => pair.At == at))];
        CheckUnread(sheet.Header.Place, unread, columns);
        var numbers = new CsvNumbers(
            sheet.Separator, from pair in found where pair.Column.IsNumber from row in sheet.Rows select row[pair.At]);
        var keys = found.ConvertAll(pair => new Scalar(sheet.Header.Place, pair.Column.Key));
        List<Mapping> rows = [.. sheet.Rows.Select(row => new Mapping(row.Place, [.. found.Select((pair, i) =>
            new Entry(keys[i], pair.Column.IsNumber ? numbers.Plain(row.Cell(pair.At)) : row.Cell(pair.At)))]))];
        List<string> skipped = [];
        if (rows.Count > 1 && sheet.Rows[^1].Cells.Any(CsvSheet.IsTotal) && EndsInTotals(rows, columns))
        {
            skipped.Add(Invariant($"; the totals on line {rows[^1].Place.Line} are skipped"));
            rows.RemoveAt(rows.Count - 1);
        }

        if (rows.Count > 1 && found.TrueForAll(pair => IsUnit(sheet.Rows[0][pair.At], pair.Column)))
        {
            skipped.Add(Invariant($"; the units on line {rows[0].Place.Line} are skipped"));
            rows.RemoveAt(0);
        }

        return new CsvTable(
            new Sequence(sheet.Header.Place, rows),
            $"{Quote.Count(rows.Count, "row")}, with {sheet.Describe(numbers)}{string.Concat(skipped)}"
                + (unread.Length > 0 ? $"; columns that are not read: {Quote.Some(unread)}" : ""));
    }

    private static int IndexOf(Column column, CsvRow header)
    {
        string[] headings = Array.ConvertAll(header.Cells, Simplified);
        return column.Headings.Select(heading => Array.IndexOf(headings, heading)).FirstOrDefault(at => at >= 0, -1);
    }

    // "Load (Erl)" is the column load.
    private static string Simplified(string heading) => Decoration().Replace(heading, "").ToLowerInvariant();

    // Leaving out a column that was meant to be read would change the answer, so a repeated or misspelt one is refused.
    private static void CheckUnread(Place place, string[] unread, Column[] columns)
    {
        foreach (string heading in unread)
        {
            if (Array.Find(columns, column => column.Key == Simplified(heading)) is { } repeated)
            {
                throw new StudyException(place, $"the header has the column {repeated.Key} twice");
            }

            if (Quote.Nearest(Simplified(heading), columns.Where(column => column.IsOptional).Select(column => column.Key)) is { } near)
            {
                throw new StudyException(place, $"unknown column {Quote.Text(heading)}; did you mean '{near}'?");
            }
        }
    }

    private static bool IsUnit(string cell, Column column) => column.IsNumber ? !cell.Any(char.IsDigit) : cell.Length == 0;

    // Something may really be named "total", so the last row must also lack a cell, or be the sum of those above it.
    private static bool EndsInTotals(List<Mapping> rows, Column[] columns) => columns.Where(column => !column.IsOptional).Any(column =>
    {
        double Value(Mapping row) => new Fields("", row).Optional(column.Key)?.FiniteNumber ?? 0;
        return rows[^1][column.Key] is Scalar { IsNull: true }
            || (column.IsNumber && Math.Abs(rows.SkipLast(1).Sum(Value) - Value(rows[^1])) < 1e-3 * Value(rows[^1]));
    });

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]|[\s_#-]")]
    private static partial Regex Decoration();
}
