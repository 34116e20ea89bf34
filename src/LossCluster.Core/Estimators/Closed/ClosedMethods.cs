using LossCluster.Core.Estimators.Auto;
using LossCluster.Core.Estimators.Closed.Exact;
using LossCluster.Core.Estimators.Closed.Integration;
using LossCluster.Core.Estimators.Closed.Setwise;
using LossCluster.Core.Estimators.Closed.Summation;
using LossCluster.Core.Models;
using static System.FormattableString;

namespace LossCluster.Core.Estimators.Closed;

/// <summary>The register of methods for queueing networks.</summary>
internal static class ClosedMethods
{
    // Each is an estimate in the result, and a figure in every replication's checkpoint.
    private const int MostSensitivities = 250_000;

    public static IReadOnlyList<Method> All { get; } =
    [
        new AutoMethod(),
        new ExactClosedMethod(),
        new IntegrationMethod(),
        new DecompositionMethod(),
        new OpenSummationMethod(),
        new SetwiseGibbsMethod(),
    ];

    public static bool WantsSensitivities(Problem problem) => problem.Measures.Contains(Measures.ThroughputSensitivity);

    /// <summary>The objection of every method to more sensitivities than a result can hold, with this many copies of each kept.</summary>
    public static string? TooManySensitivities(Problem problem, int copies)
    {
        var network = (ClosedNetwork)problem.Network;
        double count = (double)network.Classes.Length * network.Stations.Length;
        double most = MostSensitivities / Math.Max(1.0, (double)copies / Problem.DefaultReplications);
        return WantsSensitivities(problem) && count > most
            ? Invariant($"the model has {count:N0} sensitivities, past the limit of {most:N0}; leave throughputSensitivity out of measures")
            : null;
    }
}
