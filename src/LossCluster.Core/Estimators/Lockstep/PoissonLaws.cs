using LossCluster.Core.Estimators.Gibbs;

namespace LossCluster.Core.Estimators.Lockstep;

/// <summary>Truncated Poisson tables for many routes.</summary>
internal static class PoissonLaws
{
    // Above this load a table leaves out the rooms of deep overload, and so grows as the root of the load.
    private const double CompactLoad = 1000;

    /// <summary>A table for each load and greatest room. Like routes share one.</summary>
    public static TruncatedPoisson[] Of(IEnumerable<(double Load, int MostRoom)> routes)
    {
        Dictionary<(double, int), TruncatedPoisson> laws = [];
        return
        [
            .. routes.Select(route =>
                laws.GetValueOrDefault(route) ?? (laws[route] = new(route.Load, route.MostRoom, route.Load > CompactLoad))),
        ];
    }
}
