namespace LossCluster.Core.Numerics;

/// <summary>Running sums of weights, and draws from them by inversion.</summary>
internal static class RunningSums
{
    public static double[] Of(IEnumerable<double> terms)
    {
        double sum = 0;
        return [.. terms.Select(term => sum += term)];
    }

    /// <summary>The first index whose sum reaches the given share, above 0, of the last.</summary>
    public static int Pick(ReadOnlySpan<double> sums, double share)
    {
        double target = share * sums[^1];
        int low = 0;
        for (int length = sums.Length; length > 1; length -= length / 2)
        {
            low += length / 2 * (sums[low + (length / 2) - 1] < target ? 1 : 0);
        }

        return low;
    }
}
