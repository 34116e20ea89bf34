using LossCluster.Core.Estimators.Calls;
using LossCluster.Core.Estimators.Ribs;
using LossCluster.Core.Estimators.Splitting;

namespace LossCluster.Core.Estimators;

/// <summary>The methods that follow a loss network call by call, and so take any assignment rule.</summary>
internal static class CallMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new SimulationMethod(),
        new ClusterMethod(Acceleration.None),
        new ClusterMethod(Acceleration.Static),
        new ClusterMethod(Acceleration.Dynamic),
        new SplittingMethod(),
    ];
}
