using LossCluster.Core.Models;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Graphs;
using MathNet.Numerics;
using static System.FormattableString;

namespace LossCluster.Studies.Models;

/// <summary><c>kind: topology</c>: a graph, with traffic between its nodes on shortest paths.</summary>
internal static class TopologyReader
{
    public static ModelKind Kind { get; } = new(
        "topology", [.. GraphReader.Keys, "directed", "capacity", "load", "demands", "totalLoad", "services", .. LossSettings.Keys], Build);

    private static LossNetwork Build(Fields model, ModelContext context)
    {
        var routing = new Routing(GraphReader.Read(model, context), GraphReader.IsDirected(model));
        var graph = routing.Graph;
        string[] linkNames = Unique([.. routing.Arcs.Select(graph.Ends).Select(routing.NameOf)], "link", context);
        Link[] links = [.. linkNames.Zip(Capacities(model, routing, linkNames, context), (name, capacity) => new Link(name, capacity))];

        var services = Services(model.Optional("services"), context);
        var demands = Traffic.Read(model, routing, context);
        routing.CheckLimits(model.Place, demands, services.Length);
        var joined = demands.SelectMany(_ => services, (demand, service) => routing.NameOf(demand.Ends) + service.Suffix);
        string[] routeNames = Unique([.. joined], "route", context);
        var calls = from routed in demands.Zip(routing.Paths(demands))
                    from service in services
                    select (Load: routed.First.Load * service.Share, Hops: routing.Hops(routed.Second, service.Bandwidth));

        context.Map = () => new GraphMap(
            [.. graph.Nodes.Select((name, node) => new MapNode(name, graph.PositionOf(node)))],
            graph.File is { IsGeographic: true } file && file.Nodes.Any(node => node.Position is not null),
            linkNames.Zip(routing.Arcs.Select(graph.Ends)).ToDictionary(),
            routeNames.Zip(demands.SelectMany(_ => services, (demand, _) => demand.Ends)).ToDictionary());
        return LossSettings.Build(model, links, [.. routeNames.Zip(calls, (name, call) => new Route(name, call.Load, call.Hops))]);
    }

    // The pairs (a-b, c) and (a, b-c) would both be a-b-c.
    private static string[] Unique(string[] names, string noun, ModelContext context)
    {
        context.Remarks.Note(NameIndex.MakeUnique(names), noun, "numbered, since the names of different nodes join to the same text");
        return names;
    }

    private static int[] Capacities(Fields model, Routing routing, string[] names, ModelContext context)
    {
        var graph = routing.Graph;
        bool anyGiven = graph.File?.Edges.Any(edge => edge.Capacity is { FiniteNumber: not 0 }) ?? false;
        if (model.Optional("capacity") is { } capacity)
        {
            if (anyGiven)
            {
                context.Remarks.Add("the edges' own capacities are not used, since the model gives 'capacity'");
            }

            return [.. Enumerable.Repeat(LossSettings.Channels(capacity), names.Length)];
        }

        if (!anyGiven)
        {
            string reason = model.Optional("file") is { } file
                ? $", since {Quote.Text(file.Name())} gives no link an installed capacity"
                : "";
            throw new StudyException(model.Place, $"{model.Label} needs 'capacity'{reason}");
        }

        // A call on an undirected link needs a channel in each direction.
        int Of(int arc) => Capacity([.. graph.Edges[arc / 2].Entries(backward: arc % 2 == 1)]);
        int[] capacities = Array.ConvertAll(routing.Arcs, arc => routing.IsDirected ? Of(arc) : Math.Min(Of(arc), Of(arc + 1)));
        string[] empty = [.. names.Where((_, link) => capacities[link] == 0)];
        context.Remarks.Add($"capacities: those of the edges, read as channels, on {Quote.Count(names.Length - empty.Length, "link")}");
        context.Remarks.Note(empty, "link", "of capacity 0: every call routed there is blocked");
        return capacities;
    }

    private static int Capacity(EdgeEntry[] parallel)
    {
        long channels = parallel.Sum(edge => (long)LossSettings.Channels(
            edge.Capacity ?? throw edge.From.Error("this edge has no capacity; give it one, or give the model one for all links")));
        Limits.CheckCount(parallel[^1].From.Place, channels, Limits.Channels, "channels on these parallel edges");
        return (int)channels;
    }

    private static (string Suffix, int Bandwidth, double Share)[] Services(Setting? given, ModelContext context)
    {
        if (given is not { } list)
        {
            return [("", 1, 1)];
        }

        var names = new NameIndex("service");
        var services = list.Items("a service").Select(item => item.Fields("name", "bandwidth", "share")).Select(service => (
            Suffix: $"/{names.Declare(service.Required("name"))}",
            Bandwidth: LossSettings.Bandwidth(service.Optional("bandwidth")),
            Share: service.Required("share").Number(0, Limits.Load))).ToList();
        double sum = services.Sum(service => service.Share);
        if (!sum.AlmostEqual(1))
        {
            context.Remarks.Add(Invariant($"the services' shares sum to {sum:G6}, so each is divided by that"));
        }

        return sum > 0
            ? [.. services.Select(service => service with { Share = service.Share / sum })]
            : throw list.Error("some service must have a share above 0");
    }
}
