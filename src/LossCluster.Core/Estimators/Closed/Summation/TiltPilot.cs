using LossCluster.Core.Randomness;
using MathNet.Numerics.Statistics;

namespace LossCluster.Core.Estimators.Closed.Summation;

/// <summary>
/// Tunes a proposal's tilts towards the least variance of the weights. That variance is convex in the tilts, and least
/// where each queue's mean length under the proposal equals its mean under squared weights.
/// </summary>
internal static class TiltPilot
{
    private const int Rounds = 10;

    // Nanoseconds of counted work per round, and the draws that it may buy.
    private const double RoundCost = 5e6;
    private const int FewestDraws = 100;
    private const int MostDraws = 2000;

    // Weights are raised to a lower power than 2 until they are worth this many even ones, so that no few steer a step.
    private const double LeastWorth = 40;

    // Each queue takes its Newton step as if alone, so it is damped, and kept within this many standard deviations.
    private const double Damping = 0.4;
    private const double LongestStep = 0.5;

    public static double[] Tune(Problem problem, Func<double[], IStateProposal> proposalFor, double[] tilts, CancellationToken cancellation)
    {
        var random = new RandomStream(problem.ForPilot().Key);
        var state = new NetworkState(ReducedNetwork.Of(problem));
        for (int round = 0; round < Rounds; round++)
        {
            var proposal = proposalFor(tilts);
            var logWeights = new double[(int)Math.Clamp(RoundCost / proposal.Cost, FewestDraws, MostDraws)];
            double[][] lengths = Array.ConvertAll(tilts, _ => new double[logWeights.Length]);
            for (int i = 0; i < logWeights.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                logWeights[i] = proposal.Draw(state, ref random) ? proposal.LogWeight(state) : double.NegativeInfinity;
                for (int m = 0; m < lengths.Length; m++)
                {
                    lengths[m][i] = state.Totals[m];
                }
            }

            if (Tempered(logWeights) is { } weights)
            {
                tilts = [.. tilts.Zip(lengths, (tilt, drawn) => tilt + Step(drawn, weights))];
            }
        }

        return tilts;
    }

    // Weights that sum to 1; null if too few draws were states of the network.
    private static double[]? Tempered(double[] logWeights)
    {
        double largest = logWeights.Max();
        for (double power = 2; logWeights.Count(double.IsFinite) > LeastWorth; power *= 0.8)
        {
            double[] weights = Array.ConvertAll(logWeights, log => Math.Exp(power * (log - largest)));
            double sum = weights.Sum();
            if (sum * sum >= LeastWorth * weights.Sum(weight => weight * weight))
            {
                return Array.ConvertAll(weights, weight => weight / sum);
            }
        }

        return null;
    }

    private static double Step(double[] lengths, double[] weights)
    {
        var (mean, variance) = lengths.MeanVariance();
        double shift = lengths.Zip(weights, (length, weight) => weight * (length - mean)).Sum();
        double longest = LongestStep / Math.Max(1, Math.Sqrt(variance));
        return variance > 0 ? Math.Clamp(Damping * shift / variance, -longest, longest) : 0;
    }
}
