using LossCluster.Studies.Documents;
using LossCluster.Studies.Graphs.Formats;
using LossCluster.Studies.Models;
using static System.FormattableString;

namespace LossCluster.Studies.Graphs;

/// <summary>Reads the graph of a <c>topology</c> or <c>window</c> model.</summary>
internal static class GraphReader
{
    public static IReadOnlyList<string> Keys { get; } = ["torus", "ring", "edges", "file", "routing"];

    public static Graph Read(Fields model, ModelContext context)
    {
        var source = model.ExactlyOne("torus", "ring", "edges", "file");
        var byLength = model.Optional("routing") is { } routing && routing.Word("hops", "length") == "length" ? routing : (Setting?)null;
        var graph = source.Label switch
        {
            "torus" => new Torus(source.WholeNumber(3, (int)Math.Sqrt(Limits.Nodes))),
            "ring" => new Ring(source.WholeNumber(3, Limits.Nodes)),
            _ => GraphBuilder.Build(Listed(source, context), IsDirected(model), byLength, context.Remarks),
        };
        context.Remarks.Add($"graph: {Quote.Count(graph.Nodes.Count, "node")} and {Quote.Count(graph.Edges.Count, "edge")}");
        return graph;
    }

    public static bool IsDirected(Fields model) => model.Optional("directed")?.Flag() ?? false;

    public static string[] NumberedNodes(int count) => [.. Enumerable.Range(1, count).Select(number => Invariant($"n{number}"))];

    private static GraphFile Listed(Setting source, ModelContext context)
    {
        if (source is { Label: "edges", IsFile: false })
        {
            return EdgeList.FromItems(source);
        }

        var file = context.Files.Parse(source, GraphFormats.Read);
        string demands = file.Demands.Count > 0 ? $", {Quote.Count(file.Demands.Count, "demand")}" : "";
        context.Remarks.Add($"{source.Name()} ({file.Format}) lists "
            + $"{Quote.Count(file.Nodes.Count, "node")}, {Quote.Count(file.Edges.Count, "link")}{demands}");
        context.Remarks.AddRange(file.Remarks);
        return file;
    }
}
