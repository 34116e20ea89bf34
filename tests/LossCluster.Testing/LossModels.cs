using static System.FormattableString;

namespace LossCluster.Testing;

/// <summary>The loss models that tests and benchmarks share, in YAML.</summary>
internal static class LossModels
{
    /// <summary>Three routes on two links, with a different bandwidth on each link.</summary>
    public const string TwoLinks = "{kind: loss, links: [{name: a, capacity: 12}, {name: b, capacity: 9}], routes: ["
        + "{name: r1, load: 3, links: [a]}, {name: r2, load: 1, links: {a: 3, b: 2}}, {name: r3, load: 1.5, links: {b: 2}}]}";

    public static string Cells(int rings, int channels, double load, string assignment = "packing") =>
        Invariant($"{{kind: cellular, rings: {rings}, channels: {channels}, load: {load}, assignment: {assignment}}}");

    public static string Grid(int rows, int columns, int channels, double load, string assignment = "packing") =>
        Invariant($"{{kind: cellular, rows: {rows}, columns: {columns}, channels: {channels}, load: {load}, assignment: {assignment}}}");

    public static string Torus(int side, int capacity, double load, string assignment = "packing") =>
        Invariant($"{{kind: topology, torus: {side}, capacity: {capacity}, load: {load}, assignment: {assignment}}}");

    /// <summary>One link, and a route of one channel for each load.</summary>
    public static string OneLink(int capacity, params double[] loads) =>
        Loss([capacity], loads.Select(load => (load, "[l1]")));

    /// <summary>The star network of Ross: four links, and a narrow and a five-channel route on each pair of them.</summary>
    public static string Star(double narrowLoad, double wideLoad) => Loss(
        [90, 100, 110, 120],
        from service in new[] { (Load: narrowLoad, Width: 1), (Load: wideLoad, Width: 5) }
        from a in Enumerable.Range(1, 4)
        from b in Enumerable.Range(a + 1, 4 - a)
        select (service.Load, Invariant($"{{l{a}: {service.Width}, l{b}: {service.Width}}}")));

    /// <summary>A network small enough to enumerate, with mixed bandwidths, and at times a route with no load or too wide to fit.</summary>
    public static string Generated(int seed)
    {
        var random = new Random(seed);
        int[] capacities = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(1, 10))];
        int widest = random.Next(1, 4);
        string Links() => "{" + string.Join(", ", Enumerable.Range(1, capacities.Length).OrderBy(_ => random.Next())
            .Take(random.Next(1, capacities.Length + 1)).Select(link => Invariant($"l{link}: {random.Next(1, widest + 1)}"))) + "}";
        return Loss(capacities, [.. Enumerable.Range(0, random.Next(2, 6))
            .Select(r => (r > 0 && random.Next(8) == 0 ? 0 : Math.Round(0.2 + (3 * random.NextDouble()), 3), Links()))]);
    }

    /// <summary>Links l1, l2, … and routes r1, r2, …, each with its load and the YAML of its links.</summary>
    public static string Loss(int[] capacities, IEnumerable<(double Load, string Links)> routes)
    {
        var linkItems = capacities.Select((capacity, j) => Invariant($"{{name: l{j + 1}, capacity: {capacity}}}"));
        var routeItems = routes.Select((route, r) => Invariant($"{{name: r{r + 1}, load: {route.Load}, links: {route.Links}}}"));
        return $"{{kind: loss, links: [{string.Join(", ", linkItems)}], routes: [{string.Join(", ", routeItems)}]}}";
    }
}
