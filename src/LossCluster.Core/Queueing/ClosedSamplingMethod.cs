using LossCluster.Core.Models;
using LossCluster.Core.Sampling;
using static System.FormattableString;

namespace LossCluster.Core.Queueing;

/// <summary>A method that samples a queueing network.</summary>
internal abstract class ClosedSamplingMethod : SamplingMethod
{
    protected override Features Takes => Features.LoadDependence | Features.OpenClasses;

    // Where no closed class queues there is nothing to sample.
    public sealed override Plan Plan(Problem problem, CancellationToken cancellation) =>
        ReducedNetwork.Of(problem) is { Classes.Length: > 0 } network && Tune(problem, network, cancellation) is var tuning
            ? new Plan(Name) { Tuning = tuning, Notes = Notes(problem, tuning) }
            : new Plan(Name) { Solution = ClosedEstimates.OfClosedForms(problem) };

    /// <summary>
    /// Format 1 had no overflow ribs, whose sums come last in a tally and have a denominator of their own. And it summed a
    /// queue's being busy over the weight of its law, not over that of the states.
    /// </summary>
    public sealed override double[] Upgrade(Problem problem, int format, double[] tuning, Progress progress)
    {
        if (format > 1)
        {
            return tuning;
        }

        var network = ReducedNetwork.Of(problem);
        var layout = new TallyLayout(network, Sensitivities.AreWanted(problem));
        progress.ChangeTallies(stored =>
        {
            double[] sums = [.. stored, .. new double[layout.Scale.Length - stored.Length]];
            foreach (int queue in Enumerable.Range(0, network.Queues.Length).Where(queue => sums[layout.LawWeight(queue)] > 0))
            {
                sums[layout.Busy(queue)] *= sums[layout.Weight] / sums[layout.LawWeight(queue)];
            }

            return sums;
        });
        return tuning;
    }

    /// <summary>The objection to an option that gives neither one number for all queueing stations nor one for each.</summary>
    protected static string? Miscounted(Problem problem, string option) =>
        (problem.Options.Numbers(option)?.Length, ReducedNetwork.Of(problem).Network.Stations.Count(station => !station.IsDelay)) is
        ({ } given and not 1, var wanted) && given != wanted
            ? Invariant($"{option} lists {given:N0} numbers; give one, or one for each of the {wanted:N0} stations with a queue")
            : null;

    /// <summary>Such an option's number for each queue of the reduced network; null if it is left out.</summary>
    protected static double[]? ByQueue(Problem problem, string option)
    {
        var network = ReducedNetwork.Of(problem);
        int[] listed = [.. network.Network.Stations.Index().Where(station => !station.Item.IsDelay).Select(station => station.Index)];
        return problem.Options.Numbers(option) is { } numbers
            ? Array.ConvertAll(network.Queues, queue => numbers[numbers.Length == 1 ? 0 : Array.BinarySearch(listed, queue.Number)])
            : null;
    }

    protected sealed override string? Obstacle(Problem problem) => WaitingLine.Wanted(problem, ReducedNetwork.Of(problem)) is []
        ? Sensitivities.TooMany(problem, problem.Replications) ?? Obstacle(problem, ReducedNetwork.Of(problem))
        : WaitingLine.OnlyExact;

    protected virtual string? Obstacle(Problem problem, ReducedNetwork network) => null;

    /// <summary>What the user may want to know of a tuning.</summary>
    protected virtual string[] Notes(Problem problem, double[] tuning) => [];

    protected abstract double[] Tune(Problem problem, ReducedNetwork network, CancellationToken cancellation);
}
