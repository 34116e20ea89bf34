using System.Numerics;
using LossCluster.Studies.Models;

namespace LossCluster.Reports.Html.Maps;

/// <summary>Where a graph's nodes are drawn, in the complex plane with north up. The same graph always lies the same way.</summary>
internal static class GraphLayout
{
    // Pairs of nodes that each pass moves. A larger graph keeps its distances to a spread of pivots only.
    private const int MostPairs = 100_000, Passes = 40;

    // Successive turns by this angle never point the same way twice.
    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    public static Complex[] Of(GraphMap map)
    {
        List<int>[] neighbours = [.. map.Nodes.Select(_ => new List<int>())];
        foreach (var (from, to) in map.Links.Values)
        {
            neighbours[from].Add(to);
            neighbours[to].Add(from);
        }

        // A degree of longitude shrinks towards the poles.
        double latitude = map.Nodes.Average(node => node.Position?.Y) ?? 0;
        double squeeze = map.IsGeographic ? Math.Max(0.2, double.CosPi(latitude / 180)) : 1;
        Complex?[] given = [.. map.Nodes.Select(node => node.Position is { } at ? new Complex(at.X * squeeze, at.Y) : (Complex?)null)];
        var known = given.OfType<Complex>().ToList();
        return 2 * known.Distinct().Count() > given.Length && known.TrueForAll(at => at.Magnitude < 1e100)
            ? Completed(given, known, neighbours)
            : Levelled(ByStress(neighbours));
    }

    // A node with no position goes to the middle of its neighbours, and a little aside so that it hides none of them.
    private static Complex[] Completed(Complex?[] given, List<Complex> known, List<int>[] neighbours)
    {
        var centre = Mean(known);
        double aside = 0.04 * known.Max(at => (at - centre).Magnitude);
        Complex[] places = [.. given.Select(at => at ?? centre)];
        int[] free = [.. Enumerable.Range(0, given.Length).Where(node => given[node] is null)];
        foreach (int node in Enumerable.Repeat(free, Passes).SelectMany(pass => pass))
        {
            var middle = neighbours[node].Count > 0 ? Mean([.. neighbours[node].Select(other => places[other])]) : centre;
            places[node] = middle + Complex.FromPolarCoordinates(aside, node * GoldenAngle);
        }

        return places;
    }

    // Zheng, Pawar and Goodman, "Graph drawing by stochastic gradient descent": each step moves two nodes towards being as far
    // apart as they are in hops, by a share min(1, rate / hops²), and the rate falls geometrically from pass to pass.
    private static Complex[] ByStress(List<int>[] neighbours)
    {
        int count = neighbours.Length, pivots = Math.Min(count, MostPairs / count);
        (int Node, int Other, int Hops)[] pairs =
        [
            .. from pivot in Enumerable.Range(0, pivots).Select(i => i * count / pivots)
               from reach in HopsFrom(pivot, neighbours).Index()
               where reach.Index != pivot
               select (reach.Index, pivot, reach.Item),
            .. neighbours.SelectMany((around, node) => around.Select(other => (node, other, 1))),
        ];
        Complex[] places = [.. neighbours.Select((_, node) => Complex.FromPolarCoordinates(Math.Sqrt(node + 1), node * GoldenAngle))];
        double firstRate = Math.Pow(pairs.Max(pair => pair.Hops), 2);
        var random = new Random(1);
        for (int pass = 0; pass < Passes; pass++)
        {
            double rate = firstRate * Math.Pow(0.05 / firstRate, pass / (Passes - 1.0));
            random.Shuffle(pairs);
            foreach (var (node, other, hops) in pairs)
            {
                var gap = places[node] - places[other];
                places[node] -= gap * (Math.Min(1, rate / hops / hops) * (1 - (hops / Math.Max(1e-9, gap.Magnitude))));
            }
        }

        return places;
    }

    // A node out of reach counts as a little further than the furthest within it.
    private static IEnumerable<int> HopsFrom(int source, List<int>[] neighbours)
    {
        var hops = new int?[neighbours.Length];
        hops[source] = 0;
        for (Queue<int> waiting = new([source]); waiting.TryDequeue(out int node);)
        {
            foreach (int next in neighbours[node].Where(next => hops[next] is null))
            {
                hops[next] = hops[node] + 1;
                waiting.Enqueue(next);
            }
        }

        int beyond = hops.Max().GetValueOrDefault() + 2;
        return hops.Select(count => count ?? beyond);
    }

    // Turns the longest axis level. That axis lies at half the angle of Σ z², about the centre.
    private static Complex[] Levelled(Complex[] places)
    {
        var centre = Mean(places);
        var turn = Complex.FromPolarCoordinates(1, -Mean([.. places.Select(at => (at - centre) * (at - centre))]).Phase / 2);
        return Array.ConvertAll(places, at => (at - centre) * turn);
    }

    private static Complex Mean(IReadOnlyCollection<Complex> places) => places.Aggregate(Complex.Add) / places.Count;
}
