using LossCluster.Studies.Documents;
using LossCluster.Studies.Models;
using static System.FormattableString;

namespace LossCluster.Studies.Graphs;

/// <summary>Reads the graph of a <c>topology</c> or <c>window</c> model.</summary>
internal static class GraphReader
{
    public static IReadOnlyList<string> Keys { get; } = ["torus", "ring", "edges"];

    public static Graph Read(Fields model, ModelContext context)
    {
        var source = model.ExactlyOne("torus", "ring", "edges");
        var graph = source.Label switch
        {
            "torus" => new Torus(source.WholeNumber(3, (int)Math.Sqrt(Limits.Nodes))),
            "ring" => Ring(source.WholeNumber(3, Limits.Nodes)),
            _ => Listed(source),
        };
        context.Remarks.Add(Invariant($"graph: {graph.Nodes.Count:N0} nodes and {graph.Edges.Count:N0} edges"));
        return graph;
    }

    public static string[] NumberedNodes(int count) => [.. Enumerable.Range(1, count).Select(number => Invariant($"n{number}"))];

    private static Graph Ring(int count) => new(NumberedNodes(count), [.. Enumerable.Range(0, count).Select(node => new Edge(node, (node + 1) % count))]);

    private static Graph Listed(Setting list)
    {
        OrderedDictionary<string, int> nodes = [];
        int Number(Setting node) => nodes.TryAdd(node.Name(), nodes.Count, out int index) ? nodes.Count - 1 : index;
        var edges = list.Items("an edge", Limits.Links).Select(item => item.Items("node") is [var from, var to]
            ? new Edge(Number(from), Number(to))
            : throw item.Error("an edge is a pair of nodes, such as [a, b]")).ToList();
        return new Graph([.. nodes.Keys], edges);
    }
}
