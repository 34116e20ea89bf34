using System.Globalization;
using System.Text.RegularExpressions;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using LossCluster.Studies.Tables;
using static System.FormattableString;

namespace LossCluster.Studies.Graphs.Formats;

/// <summary>Graphs that are only a list of edges: in a study, in CSV with a header, or in plain lines.</summary>
internal static partial class EdgeList
{
    private const string Form =
        "an edge is two nodes, then perhaps a length and a capacity (or start the file with a header such as from,to,capacity)";

    private static readonly Column[] Columns = [Column.From, Column.To, Column.Capacity with { IsOptional = true }, Column.Length];

    /// <summary>Edges that are pairs of nodes, or mappings of <c>from</c>, <c>to</c>, <c>capacity</c> and <c>length</c>.</summary>
    public static GraphFile FromItems(Setting list)
    {
        var file = new GraphFile("CSV", list.Place);
        foreach (var item in list.Items("an edge", Limits.Links))
        {
            file.AddEdge(item.IsMapping ? Mapped(item.Fields("from", "to", "capacity", "length"))
                : item.IsList && item.Items("node") is [var from, var to] ? new EdgeEntry(from, to, Direction.Unstated, null, null)
                : throw item.Error("an edge is a pair of nodes such as [a, b], or a mapping such as {from: a, to: b, length: 120}"));
        }

        return file.WithNodesFromEdges();
    }

    public static GraphFile Read(SourceFile source)
    {
        if (CsvTable.Find(source, Columns) is not { } table)
        {
            return ReadLines(source);
        }

        var file = FromItems(new Setting("the file", table.Rows));
        file.Remarks.Add($"edges: {table.Remark}");
        return file;
    }

    private static EdgeEntry Mapped(Fields edge) =>
        new(edge.Required("from"), edge.Required("to"), Direction.Unstated, edge.Optional("capacity"), edge.Optional("length"));

    private static GraphFile ReadLines(SourceFile source)
    {
        var file = new GraphFile("edge list", new Place(source.Name, 1));
        var lines = WordLine.Read(source, Split).ToList();
        int counts = CountLines(lines);
        string[] headings = ["from", "to", "length", "capacity"];
        if (counts < lines.Count && lines[counts].Words is [var first, var second, ..] header
            && Column.From.Headings.Contains(first.ToLowerInvariant()) && Column.To.Headings.Contains(second.ToLowerInvariant()))
        {
            headings = header;
            lines.RemoveAt(counts);
        }

        var numbers = new CsvNumbers(' ', lines.SelectMany(line => line.Words.Skip(2)));
        foreach (var line in lines.Skip(counts))
        {
            var attributes = new Mapping(line.Place, [.. Attributes(line, headings, numbers)]);
            file.AddEdge(line.At(0, "node"), line.At(1, "node"), Direction.Unstated, attributes);
        }

        file.WithNodesFromEdges();
        CheckCounts(file, lines[..counts]);
        int columns = lines.Skip(counts).Select(line => line.Words.Count(word => !word.StartsWith('{'))).DefaultIfEmpty().Max();
        if (columns > 2)
        {
            file.Remarks.Add($"the columns are read as {Quote.Printable(string.Join(", ", headings.Take(columns)))}");
        }

        return file;
    }

    // Tabs, semicolons or commas separate the words if the line has any, and otherwise spaces do.
    // NetworkX ends a line with the edge's attributes, such as {'weight': 3}, which stay one word.
    private static string[] Split(string line)
    {
        int brace = line.EndsWith('}') ? line.IndexOf('{') : -1;
        string text = (brace < 0 ? line : line[..brace]).TrimEnd(' ', '\t', ';', ',');
        string[] words = "\t;,".FirstOrDefault(text.Contains) is not '\0' and var separator && !SpacedWithDecimalComma().IsMatch(text)
            ? text.Split(separator, StringSplitOptions.TrimEntries | (separator == '\t' ? StringSplitOptions.RemoveEmptyEntries : 0))
            : WordLine.Split(text);
        return [.. words.Select(word => word.Trim('"')), .. brace < 0 ? (string[])[] : [line[brace..]]];
    }

    private static IEnumerable<Entry> Attributes(WordLine line, string[] headings, CsvNumbers numbers)
    {
        Entry Named(string name, string value) => new(new Scalar(line.Place, name), numbers.Plain(new Scalar(line.Place, value)));
        if (line.Words is [_, _, ['{', ..] dictionary])
        {
            return DictionaryItem().Matches(dictionary).Select(item => Named(item.Groups[1].Value, item.Groups[2].Value));
        }

        Entry[] entries = [.. headings.Zip(line.Words).Skip(2).Select(word => Named(word.First, word.Second))];
        bool IsText(Entry entry) =>
            GraphFile.Reads(entry.Key.Text) && entry.Value is Scalar { Text: not "" } && !new Setting("", entry.Value).IsNumeric;
        return line.Words.Length >= 2 && line.Words.Length <= headings.Length && !entries.Any(IsText)
            ? entries
            : throw new StudyException(line.Place, $"{Form}, but this line is {Quote.Text(string.Join(' ', line.Words))}");
    }

    // Many lists start with the number of nodes and the number of edges, on one line or on two.
    private static int CountLines(List<WordLine> lines)
    {
        if (lines is not [{ Words: [var nodes, var edges] } first, _, ..] || Whole(edges) != lines.Count - 1)
        {
            return lines.Take(2).TakeWhile(line => line.Words is [var only] && Whole(only) is not null).Count();
        }

        var named = lines.Skip(1).SelectMany(line => line.Words.Take(2)).ToHashSet();
        return Whole(nodes) != named.Count ? 0
            : lines[1].Words.Length > 2 || nodes == edges || !named.Contains(nodes) || !named.Contains(edges) ? 1
            : throw new StudyException(first.Place, "this may be an edge, or the numbers of nodes and edges; move it down, or delete it");
    }

    private static void CheckCounts(GraphFile file, List<WordLine> lines)
    {
        int?[] counts = [.. lines.SelectMany(line => line.Words).Select(Whole)];
        bool fit = counts switch
        {
            [var either] => either >= file.Nodes.Count || either == file.Edges.Count,
            [var nodes, var edges] => nodes >= file.Nodes.Count && edges == file.Edges.Count,
            _ => true,
        };
        if (!fit)
        {
            throw new StudyException(
                lines[0].Place,
                Invariant($"the counts here do not fit the {file.Nodes.Count:N0} nodes and {file.Edges.Count:N0} edges below"));
        }

        if (counts.Length > 0)
        {
            file.Remarks.Add(
                $"the file starts with counts of its nodes or edges ({string.Join(", ", counts)}); only nodes with an edge are read");
        }
    }

    private static int? Whole(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;

    [GeneratedRegex(@"['""](\w{1,40})['""]: *['""]?([^,'""}]*)")]
    private static partial Regex DictionaryItem();

    [GeneratedRegex(@"\A[^\s,;]+ +[^\s,;]+ +[0-9]+[ ,][ ,0-9]*\z")]
    private static partial Regex SpacedWithDecimalComma();
}
