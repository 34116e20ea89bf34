using LossCluster.Core.Estimators.Auto;
using LossCluster.Core.Estimators.Calls;
using LossCluster.Core.Estimators.Exact;
using LossCluster.Core.Estimators.Gibbs;
using LossCluster.Core.Estimators.LinkRibs;
using LossCluster.Core.Estimators.ReducedLoad;
using LossCluster.Core.Estimators.Ribs;
using LossCluster.Core.Estimators.Splitting;
using LossCluster.Core.Estimators.Weighted;
using LossCluster.Core.Models;

namespace LossCluster.Core.Estimators;

/// <summary>The register of methods for loss networks.</summary>
internal static class LossMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new AutoMethod(),

        // These rest on the product form.
        new GibbsMethod(filtered: false),
        new GibbsMethod(filtered: true),
        new ExactMethod(),
        new LinkRibsMethod(),
        new UniformGibbsMethod(),
        new RejectionMethod(),
        new SummationMethod(),
        new ReducedLoadMethod(),

        // These follow calls, and so take any assignment rule.
        new SimulationMethod(),
        new ClusterMethod(Acceleration.None),
        new ClusterMethod(Acceleration.Static),
        new ClusterMethod(Acceleration.Dynamic),
        new SplittingMethod(),
    ];

    /// <summary>The objection of every method that rests on the product form.</summary>
    public static string? NeedsProductForm(Problem problem) => ((LossNetwork)problem.Network).Assignment == Assignment.Packing
        ? null
        : "calls keep their channels under first-fit and random assignment, so the network has no product form; "
            + "use auto, simulation or splitting";
}
