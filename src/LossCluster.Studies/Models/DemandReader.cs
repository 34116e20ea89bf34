using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using LossCluster.Studies.Graphs;
using LossCluster.Studies.Graphs.Formats;
using LossCluster.Studies.Tables;

namespace LossCluster.Studies.Models;

/// <summary>Reads <c>demands</c>: a list or a matrix, in the study or in a CSV file, or the demands of an SNDlib file.</summary>
internal static class DemandReader
{
    private static readonly Column[] Columns = [Column.From, Column.To, Column.Load];

    public static IReadOnlyList<DemandEntry> Read(Setting demands, Graph graph, ModelContext context)
    {
        if (!demands.IsFile)
        {
            var items = demands.Items("a demand");
            return IsMatrix(items, graph) ? FromRows(items, graph, context) : [.. items.Select(FromItem)];
        }

        var file = context.Files.Read(demands);
        if (XmlPart.Holds(file) || SndlibNative.Holds(file))
        {
            return context.Files.Parse(demands, GraphFormats.Read).Demands;
        }

        if (CsvTable.Find(file, Columns) is not { } table)
        {
            return FromSheet(file, graph.Index(), context);
        }

        context.Remarks.Add($"demands: a list of {table.Remark}");
        return [.. table.Rows.Items.Select(row => FromItem(new Setting("a demand", row)))];
    }

    private static DemandEntry FromItem(Setting item)
    {
        if (item.IsMapping)
        {
            var demand = item.Fields("from", "to", "load");
            return new DemandEntry(demand.Required("from"), demand.Required("to"), demand.Required("load"));
        }

        return item.IsList && item.Items("node") is [var from, var to, var load]
            ? new DemandEntry(from, to, load with { Label = "load" })
            : throw item.Error("a demand is two nodes and a load, such as [a, b, 2.5]; a matrix has a row and a column for each node");
    }

    // Three rows of three numbers are a list if each row starts with two different nodes.
    private static bool IsMatrix(IReadOnlyList<Setting> rows, Graph graph) =>
        rows.Count == graph.Nodes.Count
        && rows.All(row => row.IsList && row.Items("load") is var cells && cells.Count == rows.Count && cells.All(cell => cell.IsNumeric))
        && !(rows.Count == 3 && rows.All(row => row.Items("node").Take(2).Select(cell => cell.Name()).Intersect(graph.Nodes).Count() == 2));

    private static List<DemandEntry> FromRows(IReadOnlyList<Setting> rows, Graph graph, ModelContext context)
    {
        context.Remarks.Add($"demands: a matrix whose rows and columns are the nodes in order: {Quote.Some(graph.Nodes)}");
        Setting[] nodes = [.. graph.Nodes.Select(name => new Setting("node", new Scalar(rows[0].Place, name)))];
        var entries = rows.SelectMany((row, from) => row.Items("load").Select((load, to) => new DemandEntry(nodes[from], nodes[to], load)));
        return [.. entries.Where(HasLoad)];
    }

    private static List<DemandEntry> FromSheet(SourceFile file, NameIndex nodes, ModelContext context)
    {
        // Without its corner, a row of a list or of bare numbers could pass for a header of numbered nodes.
        bool IsHeader(CsvRow row) =>
            !nodes.Contains(row[0]) && !new Setting("", row.Cell(0)).IsNumeric && row.Cells.Any(nodes.Contains)
            && (row.Cells.Length == 2 ? row[0].Length == 0 : row.Cells.Count(nodes.Contains) >= 2);
        var sheet = CsvSheet.Find(file, IsHeader)
            ?? throw CsvSheet.NoHeader(file, $"{CsvTable.Wanted(Columns)}, or with the names of the graph's nodes across a matrix");
        bool IsTotal(string label) => CsvSheet.IsTotal(label) && !nodes.Contains(label);
        var rows = sheet.Rows.Where(row => !IsTotal(row[0])).ToList();
        int[] columns = [.. Enumerable.Range(1, sheet.Header.Cells.Length - 1).Where(column => !IsTotal(sheet.Header[column]))];
        Limits.CheckCount(sheet.Header.Place, (double)rows.Count * columns.Length, Limits.MatrixCells, "cells in its matrix");
        var sources = Headings("row", rows.Select(row => row.Cell(0)), nodes);
        var targets = Headings("column", columns.Select(sheet.Header.Cell), nodes);
        var numbers = new CsvNumbers(sheet.Separator, rows.SelectMany(row => columns.Select(column => row[column])));
        bool hasTotals = rows.Count < sheet.Rows.Count || columns.Length < sheet.Header.Cells.Length - 1;
        context.Remarks.Add($"demands: a matrix from {Quote.Count(rows.Count, "row")} to {Quote.Count(columns.Length, "column")}, "
            + $"with {sheet.Describe(numbers)}{(hasTotals ? "; its totals are skipped" : "")}");
        var entries = from row in rows.Index()
                      from column in columns.Index()
                      where row.Item[column.Item] is not ("" or "-" or "–" or "—")
                      let load = new Setting("load", numbers.Plain(row.Item.Cell(column.Item)))
                      select new DemandEntry(sources[row.Index], targets[column.Index], load);
        return [.. entries.Where(HasLoad)];
    }

    private static List<Setting> Headings(string side, IEnumerable<Scalar> cells, NameIndex nodes)
    {
        HashSet<int> seen = [];
        return
        [
            .. from cell in cells
               let heading = new Setting($"the name of a {side}", cell)
               select seen.Add(nodes.Find(heading)) ? heading : throw heading.Error($"duplicate {side} name {Quote.Text(cell.Text)}"),
        ];
    }

    // A matrix must have a cell for every pair, so its zeros are not demands.
    private static bool HasLoad(DemandEntry entry) => entry.Load.FiniteNumber != 0;
}
