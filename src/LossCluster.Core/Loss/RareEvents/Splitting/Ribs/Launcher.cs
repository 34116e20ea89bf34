using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;
using LossCluster.Core.Sampling;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>A plain simulation that starts ribs at each census, whose moments see time averages. Not thread-safe.</summary>
internal abstract class Launcher
{
    /// <summary>Censuses per holding time. Starts so far apart are nearly independent, and cost less than a tenth of a rib.</summary>
    public const double LaunchRate = 1;

    /// <summary>The events since the replication began.</summary>
    public long Events { get; protected set; }

    /// <summary>The counted nanoseconds of its ribs so far.</summary>
    public abstract double RibCost { get; }

    /// <summary>The first state of a replication.</summary>
    public static byte[] Start<TRule>(CallLayout layout, StreamKey key, int replication)
        where TRule : struct, IAssignmentRule
    {
        var random = new RandomStream(key);
        return CallState<TRule>.Start(layout, replication, ref random).WriteTo(new StateWriter()).Write(random).Write(0L).ToArray();
    }

    /// <summary>The ribs that share a start. Where each covers a small part of the network, they seldom meet.</summary>
    public static int RibsPerLaunch(Mixture mixture)
    {
        const int Most = 64;
        double near = mixture.Sites.All.Zip(mixture.Aim.Shares, (site, share) => share * site.Window.Routes.Length).Sum();
        double sites = 1 / mixture.Aim.Shares.Sum(share => share * share);
        return (int)Math.Clamp(Math.Min(mixture.Sites.Loads.Length / near, sites), 1, Most);
    }

    public abstract byte[] Snapshot();

    /// <summary>Runs so many events, and counts them into a tally. With no mixture it starts no ribs.</summary>
    public abstract void Follow(long events, CallCounts counts, double[] sums, Mixture? mixture, RibScores scores, Action<RibScores> take);
}

internal sealed class Launcher<TRule> : Launcher
    where TRule : struct, IAssignmentRule
{
    private readonly CallState<TRule> _calls;
    private readonly Rib<TRule> _rib;
    private RandomStream _random;

    public Launcher(CallLayout layout, Sites sites, int? paths, byte[] snapshot)
    {
        var reader = new StateReader(snapshot);
        _calls = CallState<TRule>.Read(layout, ref reader);

        // Rivals' levels count the offered calls, and must count them alike however long a rib has run.
        _calls.KeepsGhosts = true;
        (_random, Events) = (reader.Read<RandomStream>(), reader.Read<long>());
        _rib = new Rib<TRule>(layout, sites, paths, new Variates(new StreamKey(_random.NextWord())));
    }

    public override double RibCost => _rib.Cost;

    public override byte[] Snapshot() => _calls.WriteTo(new StateWriter()).Write(_random).Write(Events).ToArray();

    public override void Follow(long events, CallCounts counts, double[] sums, Mixture? mixture, RibScores scores, Action<RibScores> take)
    {
        int ribs = mixture is null ? 0 : RibsPerLaunch(mixture);
        Events += events;
        Action? launch = mixture is null ? null : () => _rib.Run(_calls, mixture, ribs, scores, take, ref _random);
        _calls.Run(events, counts.Into(sums, launch), ref _random);
    }
}
