namespace LossCluster.Core.Numerics;

/// <summary>Truncated Poisson tables for all the routes of a network.</summary>
internal static class PoissonLaws
{
    /// <summary>A table for each load and greatest room. Like routes share one.</summary>
    /// <param name="routes">Each route's load and greatest room.</param>
    /// <param name="mostEntries">Past this many in all, tables leave out the rooms of deep overload, where draws are then slow.</param>
    public static TruncatedPoisson[] Of(IEnumerable<(double Load, int MostRoom)> routes, double mostEntries)
    {
        (double Load, int MostRoom)[] all = [.. routes], distinct = [.. all.Distinct()];
        bool compact = distinct.Sum(route => TruncatedPoisson.Span(route.Load, route.MostRoom, compact: false).Last + 1.0) > mostEntries;
        var laws = distinct.ToDictionary(route => route, route => new TruncatedPoisson(route.Load, route.MostRoom, compact));
        return Array.ConvertAll(all, route => laws[route]);
    }
}
