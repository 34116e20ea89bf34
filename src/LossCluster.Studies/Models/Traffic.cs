using LossCluster.Studies.Documents;
using LossCluster.Studies.Graphs;
using static System.FormattableString;

namespace LossCluster.Studies.Models;

/// <summary>The load offered between two nodes, by their numbers, and where it was asked for.</summary>
internal readonly record struct Demand((int From, int To) Ends, double Load, Place Place);

/// <summary>The traffic of a <c>topology</c> model: one demand for each pair of nodes that has any.</summary>
internal static class Traffic
{
    // Demands in other units, such as bits a second, may be far above any load until totalLoad or scale converts them.
    private const double MostDemand = 1e100;

    public static List<Demand> Read(Fields model, Routing routing, ModelContext context)
    {
        var graph = routing.Graph;
        var given = model.AtMostOne("load", "demands");
        var total = model.Optional("totalLoad");
        bool fileHasDemands = graph.File is { Demands.Count: > 0 };
        if (fileHasDemands && given is { Label: var replacement })
        {
            context.Remarks.Add($"the graph file's demands are not used, since the model gives '{replacement}'");
        }

        var demands = (given, graph.File) switch
        {
            ({ Label: "demands" } list, _) => Merge(DemandReader.Read(list, graph, context), routing, context.Remarks),
            ({ } load, _) => AllPairs(routing, LossSettings.Load(load) is var each && total is null ? each : 1, load.Place),
            (_, { } file) when fileHasDemands => Merge(file.Demands, routing, context.Remarks),
            _ => AllPairs(routing, 1, total?.Place ?? throw NoTraffic(model)),
        };
        if (total?.Number(0) is not { } wanted)
        {
            return demands;
        }

        double sum = demands.Sum(demand => demand.Load);
        return demands.ConvertAll(demand => demand with { Load = wanted * (demand.Load / sum) });
    }

    private static StudyException NoTraffic(Fields model) => new(model.Place, $"{model.Label} needs 'load', 'demands' or 'totalLoad'");

    private static List<Demand> AllPairs(Routing routing, double load, Place place)
    {
        int[] nodes = routing.Graph.JoinedNodes();
        Limits.CheckCount(place, nodes.Length * (nodes.Length - 1.0) / (routing.IsDirected ? 1 : 2), Limits.Routes, "routes");
        return
        [
            .. from a in nodes
               from b in nodes
               where a != b && routing.Orient((a, b)).From == a
               select new Demand((a, b), load, place),
        ];
    }

    private static List<Demand> Merge(IReadOnlyList<DemandEntry> entries, Routing routing, List<string> remarks)
    {
        var nodes = routing.Graph.Index();
        Dictionary<(int, int), Demand> pairs = [];
        HashSet<(int, int)> seen = [];
        List<string> local = [], empty = [], repeated = [], opposite = [];
        foreach (var entry in entries)
        {
            var demand = new Demand((nodes.Find(entry.From), nodes.Find(entry.To)), entry.Load.Number(0, MostDemand), entry.Load.Place);
            var (ends, load, place) = demand;
            var pair = routing.Orient(ends);
            if (load == 0 || ends.From == ends.To)
            {
                (load == 0 ? empty : local).Add(routing.NameOf(ends));
                continue;
            }

            bool isNew = seen.Add(ends);
            if (!pairs.TryAdd(pair, demand))
            {
                (isNew ? opposite : repeated).Add(routing.NameOf(ends));
                pairs[pair] = pairs[pair] with { Load = pairs[pair].Load + load };
            }

            Limits.CheckCount(place, pairs.Count, Limits.Routes, "routes or more");
        }

        double sum = pairs.Values.Sum(demand => demand.Load);
        remarks.Add(Invariant($"demands: {entries.Count:N0} listed, for {Quote.Count(pairs.Count, "pair")} of nodes; ")
            + Invariant($"they sum to {sum:G6}, read as Erlangs unless 'totalLoad' or 'scale' converts them"));
        remarks.Note(
            opposite, "demand", "listed in both directions: the two loads add up on one route ('directed: true' keeps them apart)");
        remarks.Note(repeated, "repeated demand", "added to the first between the same nodes");
        remarks.Note(local, "demand", "from a node to itself: left out, since no link is used");
        remarks.Note(empty, "demand", "of 0: given no route");
        return [.. pairs.OrderBy(pair => pair.Key).Select(pair => pair.Value)];
    }
}
