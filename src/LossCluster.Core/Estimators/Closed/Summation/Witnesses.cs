using LossCluster.Core.Estimators.Closed.Setwise;

namespace LossCluster.Core.Estimators.Closed.Summation;

/// <summary>
/// The heaviest weights that a proposal gives to states drawn from the network's own law, by a Gibbs sampler. Weighted samples
/// can look even while they miss most of the probability. What they miss has a greater weight than any that they have met, so
/// the share of these states above that weight measures it (Chatterjee and Diaconis).
/// </summary>
internal static class Witnesses
{
    private const int Chains = 8;

    // Nanoseconds of counted work for each chain, and the states that it may buy.
    private const double ChainCost = 1e7;
    private const int FewestStates = 25;
    private const int MostStates = 250;

    // With this many above a run's weights, the run is in doubt whatever the rest are.
    private const int Kept = 32;

    /// <summary>The number of states drawn, and then the greatest of their log weights.</summary>
    public static double[] Gather(Problem problem, IStateProposal proposal, CancellationToken cancellation)
    {
        var schedule = new PairSchedule(ReducedNetwork.Of(problem));
        var memory = ChainMemory.Measure(problem, schedule, cancellation);
        int states = (int)Math.Clamp(ChainCost / schedule.Cost, FewestStates, MostStates);
        List<double> logWeights = [];
        for (int i = 0; i < Chains; i++)
        {
            var chain = PairChain.Begin(schedule, problem.ForPilot().ForPilot(i).Key, i);
            chain.Sweep(memory.WarmUp, cancellation);
            for (int state = 0; state < states; state++)
            {
                chain.Sweep(1, cancellation);
                logWeights.Add(proposal.LogWeight(chain.State));
            }
        }

        return [logWeights.Count, .. logWeights.OrderDescending().Take(Kept)];
    }

    /// <summary>The share of the gathered states whose weight is above the given one by more than rounding.</summary>
    public static double ShareAbove(double[] witnesses, double logWeight) =>
        witnesses.Skip(1).Count(witness => witness > logWeight + 0.01) / witnesses[0];
}
