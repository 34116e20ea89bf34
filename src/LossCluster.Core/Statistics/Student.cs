using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace LossCluster.Core.Statistics;

/// <summary>Student's t distribution.</summary>
internal static class Student
{
    // A quantile takes a root search, and a run asks for the same one after every round.
    private static readonly ConcurrentDictionary<(int, double), double> Quantiles = new();

    public static double Quantile(int freedom, double probability) =>
        Quantiles.GetOrAdd((freedom, probability), _ => StudentT.InvCDF(0, 1, freedom, probability));

    /// <summary>The chance of a difference at least this large, of either sign, where the true one is 0.</summary>
    public static double TwoSidedTail(int freedom, double difference, double standardError) =>
        standardError > 0 ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(difference) / standardError) : difference == 0 ? 1 : 0;
}
