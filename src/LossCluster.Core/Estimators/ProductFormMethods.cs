using LossCluster.Core.Estimators.Exact;
using LossCluster.Core.Estimators.LinkRibs;
using LossCluster.Core.Estimators.ReducedLoad;
using LossCluster.Core.Estimators.Weighted;

namespace LossCluster.Core.Estimators;

/// <summary>The methods that rest on the product form of a loss network.</summary>
internal static class ProductFormMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new ExactMethod(),
        new LinkRibsMethod(),
        new UniformGibbsMethod(),
        new RejectionMethod(),
        new SummationMethod(),
        new ReducedLoadMethod(),
    ];
}
