using LossCluster.Core.Estimators.Exact;

namespace LossCluster.Core.Estimators;

/// <summary>The methods that rest on the product form of a loss network.</summary>
internal static class ProductFormMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new ExactMethod(),
    ];
}
