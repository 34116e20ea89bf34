using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Models;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>Says how a path stands, and scores what is blocked on it. Not thread-safe.</summary>
internal sealed class PathScorer<TRule>(LossNetwork network)
    where TRule : struct, IAssignmentRule
{
    private const long RouteBits = uint.MaxValue;

    // A rival that leads by more than this has the most exposed route to itself, but the site's other routes may still score.
    private const double MostLag = 4;

    private readonly bool _hasReserves = network.HasReserves || network.Admission.AlternateReserve > 0;
    private readonly List<(int Route, int Figure, double Amount)> _found = [];
    private Pile<float> _frequencies = new();

    /// <summary>Whether a look must ask even when every sentinel seems to have room, as it may seem to under a reserve.</summary>
    public bool MustAsk(Crowd crowd) => crowd.Probes.Draws > 0 || _hasReserves;

    /// <summary>How a path stands after the stage that it has just run, and whether some sentinel has no room for a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Outlook Outlook, bool IsTight) Survey(RibPath<TRule> path, Crowd crowd, Traffic<TRule> traffic)
    {
        var (mean, greatest) = Parts(path.Channels, crowd.Probes.Sentinels);
        long lag = (long)crowd.Rivals.HighestOfScorers(traffic.RowOf((int)greatest), path.Levels) - path.Levels[crowd.Place];
        return (new Outlook(path.LogRatio + crowd.LogWorth, -Rough.Log2(mean), double.ClampNative(lag / Rivals.Unit, 0, MostLag)),
            BitConverter.Int64BitsToDouble(greatest & ~RouteBits) > 0.5);
    }

    /// <summary>Adds the scores of a look at the path, and returns their worth.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public double Score(
        RibPath<TRule> path, Crowd crowd, Stage stage, Traffic<TRule> traffic, double weight, RibScores scores, ref RandomStream random)
    {
        _found.Clear();
        var probes = crowd.Probes;
        for (int i = 0; i < probes.Certain.Length + probes.Draws; i++)
        {
            var (route, amount) = i < probes.Certain.Length ? (probes.Certain[i], 1) : probes.Draw(ref random);
            if (path.Channels.Choose(route, isNew: true, ref random).IsRefused)
            {
                _found.Add((route, route, amount));
                if (network.HandoverRate > 0 && FailureRate(path, traffic.Slots, route, ref random) is > 0 and var failures)
                {
                    _found.Add((route, network.Routes.Length + route, amount * failures));
                }
            }
        }

        if (_found.Count == 0)
        {
            return 0;
        }

        scores.WasFull = scores.WasFull || IsFull(path, crowd.Site.Cut);
        float[] frequencies = _frequencies.Reserve(path.Levels.Length);
        Rivals.Frequencies(path.Levels, crowd.Place, frequencies);
        double worth = 0, ratio = weight * Math.Exp(path.LogRatio + stage.LogFactor - traffic.LogExcess(path, stage));
        foreach (var (route, figure, amount) in _found)
        {
            worth += scores.Add(figure, amount * ratio / crowd.Rivals.OfScorers(traffic.RowOf(route), frequencies));
        }

        if (worth > 0)
        {
            Note(path.Ordinary.Span, traffic.Slots, worth, scores.Calls);
            Note(path.Crowd.Span, traffic.Slots, worth, scores.Calls);
        }

        return worth;
    }

    // The room is a soft minimum, in which each further call halves a route's part. The greatest part carries its route in its low
    // bits, so that finding the tightest route takes no branch.
    [MethodImpl(CallLayout.HotLoop)]
    private static (double Mean, long Greatest) Parts(in Occupancy<TRule> links, int[] routes)
    {
        var channels = links;
        double sum = 0, greatest = 0;
        foreach (int route in routes)
        {
            double part = Rough.PowerOfTwo(-channels.CallsThatFit(route));
            double marked = BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(part) & ~RouteBits) + route);
            (sum, greatest) = (sum + part, double.MaxNative(greatest, marked));
        }

        return (sum / routes.Length, BitConverter.DoubleToInt64Bits(greatest));
    }

    private static bool IsFull(RibPath<TRule> path, Cut cut)
    {
        foreach (var (link, level) in cut.Links)
        {
            if (path.Channels.BusyChannels(link) < level)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Note(ReadOnlySpan<int> calls, Offered[] slots, double worth, double[] sums)
    {
        foreach (int slot in calls)
        {
            sums[slots[slot].Route] += worth;
        }
    }

    // The rate of the handovers into a cell that would fail.
    private double FailureRate(RibPath<TRule> path, Offered[] slots, int cell, ref RandomStream random) =>
        path.Channels.Choose(cell, isNew: false, ref random).IsRefused
            ? FailureRate(path, slots, path.Ordinary.Span, cell, ref random) + FailureRate(path, slots, path.Crowd.Span, cell, ref random)
            : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FailureRate(RibPath<TRule> path, Offered[] slots, ReadOnlySpan<int> calls, int cell, ref RandomStream random)
    {
        double rate = 0;
        foreach (int slot in calls)
        {
            if (slots[slot] is ({ IsRefused: false } call, int from, _) && network.Routes[cell].Neighbours.AsSpan().Contains(from))
            {
                path.Channels.Release(call);
                bool fails = path.Channels.Choose(cell, isNew: false, ref random).IsRefused;
                rate += fails ? network.HandoverRate / network.Routes[from].Neighbours.Length : 0;
                path.Channels.Take(call);
            }
        }

        return rate;
    }
}
