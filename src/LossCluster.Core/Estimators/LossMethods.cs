using LossCluster.Core.Estimators.Auto;
using LossCluster.Core.Estimators.Gibbs;
using LossCluster.Core.Models;

namespace LossCluster.Core.Estimators;

/// <summary>The register of methods for loss networks.</summary>
internal static class LossMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new AutoMethod(),
        new GibbsMethod(filtered: false),
        new GibbsMethod(filtered: true),
        .. ProductFormMethods.All,
        .. CallMethods.All,
    ];

    /// <summary>The objection of every method that rests on the product form.</summary>
    public static string? NeedsProductForm(Problem problem) => ((LossNetwork)problem.Network).Assignment == Assignment.Packing
        ? null
        : "calls keep their channels under first-fit and random assignment, so the network has no product form; "
            + "use auto, simulation or splitting";
}
