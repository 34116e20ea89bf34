using LossCluster.Core.Models;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Graphs;

namespace LossCluster.Studies.Models;

/// <summary><c>kind: topology</c>: a graph, with traffic between its nodes on shortest paths.</summary>
internal static class TopologyReader
{
    public static ModelKind Kind { get; } = new("topology", [.. GraphReader.Keys, "capacity", "load", .. LossSettings.Keys], Build);

    private static LossNetwork Build(Fields model, ModelContext context)
    {
        var graph = GraphReader.Read(model, context);
        int capacity = LossSettings.Channels(model.Required("capacity"));
        double load = LossSettings.Load(model.Required("load"));
        int count = graph.Nodes.Count;
        LossSettings.CheckCount(model.Place, count * (count - 1.0) / 2, Limits.Routes, "routes");
        List<Route> routes = [];
        for (int from = 0; from < count; from++)
        {
            var pathTo = graph.PathsFrom(from);
            foreach (int to in Enumerable.Range(0, count).Where(to => to != from && graph.Orient(from, to).From == from))
            {
                string name = $"{graph.Nodes[from]}-{graph.Nodes[to]}";
                int[] path = pathTo(to) ?? throw new StudyException(model.Place, $"the demand {Quote.Text(name)} has no path");
                routes.Add(new Route(name, load, [.. path.Zip(path.Skip(1), (a, b) => new Hop(graph.EdgeBetween(a, b), 1))]));
            }
        }

        return LossSettings.Build(model, [.. graph.Edges.Select(edge => new Link($"{graph.Nodes[edge.From]}-{graph.Nodes[edge.To]}", capacity))], [.. routes]);
    }
}
