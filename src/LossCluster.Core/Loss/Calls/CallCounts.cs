using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Models;
using LossCluster.Core.Sampling;
using LossCluster.Core.Statistics;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Loss.Calls;

/// <summary>
/// The part of a tally that counts what became of the calls. It holds attempts (arrivals and probes) by route, refusals by route,
/// and all attempts. With handovers it goes on with those into each route, and their failures. Last comes the <see cref="Census"/>.
/// </summary>
internal sealed class CallCounts
{
    // With fewer attempts than this a route's own ratio is biased, or 0/0, so their expected number stands in.
    private const double FewAttempts = 100;

    private readonly LossNetwork _network;
    private readonly StandardClock _clock;
    private readonly int _attempts, _refusals, _all, _moves, _failures;

    /// <summary>Counts that begin at the given index of a tally.</summary>
    public CallCounts(CallLayout layout, int start)
    {
        (_network, _clock) = (layout.Network, layout.Clock);
        int routes = _network.Routes.Length, cells = _network.HandoverRate > 0 ? routes : 0;
        (_attempts, _refusals, _all) = (start, start + routes, start + (2 * routes));
        (_moves, _failures) = (_all + 1, _all + 1 + cells);
        Census = new Census(_network, _failures + cells);
    }

    public Census Census { get; }

    /// <summary>The index after its last figure.</summary>
    public int End => Census.End;

    /// <summary>A listener that counts into a tally, and then tells of each census.</summary>
    public Counter Into(double[] sums, Action? afterCensus = null) => new(this, sums, afterCensus);

    public ReadOnlySpan<double> Attempts(ReadOnlySpan<double> sums) => sums[_attempts.._refusals];

    public ReadOnlySpan<double> Refusals(ReadOnlySpan<double> sums) => sums[_refusals.._all];

    /// <summary>Completes a slice's counts, and returns its attempts.</summary>
    public long Close(double[] sums)
    {
        sums[_all] = TensorPrimitives.Sum(Attempts(sums));
        return (long)sums[_all];
    }

    public Batch Headline(ReadOnlySpan<double> sums) => new(TensorPrimitives.Sum(Refusals(sums)), sums[_all]);

    /// <summary>The length of the run, in holding times.</summary>
    public Linearized Time(Replications replications) => replications.Sum(_all) / _clock.AttemptRate;

    public Func<int, RouteBlocking> Blocking(Replications replications)
    {
        double attempts = replications.Total(_all);
        return route =>
        {
            double share = _clock.AttemptRateOf(route) / _clock.AttemptRate;
            bool isOwn = share * attempts >= FewAttempts;
            double samples = isOwn ? replications.Total(_attempts + route) : share * attempts;
            return replications.Total(_refusals + route) == 0 ? new RouteBlocking(0, samples)
                : isOwn ? new RouteBlocking(replications.Ratio(_refusals + route, _attempts + route), samples)
                : new RouteBlocking(replications.Ratio(_refusals + route, _all, 1 / share), samples);
        };
    }

    /// <summary>The handovers into a cell, per holding time.</summary>
    public CellHandovers Handovers(Replications replications, int cell) => new(
        replications.Ratio(_moves + cell, _all) * _clock.AttemptRate,
        replications.Ratio(_failures + cell, _all) * _clock.AttemptRate,
        replications.Total(_moves + cell));

    /// <summary>Every measure, from the routes' <see cref="Blocking"/> unless there are better estimates of it.</summary>
    public Assessment Assess(Replications replications, Detail detail, Func<int, RouteBlocking>? blocking = null)
    {
        blocking ??= Blocking(replications);
        var assessment = LossEstimates.Sampled(_network, replications, detail, blocking, census: Census.IfTaken);
        return _network.HandoverRate == 0 ? assessment : HandoverEstimates.Sampled(
            _network, replications, detail, assessment, Admitted(replications), cell => Handovers(replications, cell));
    }

    /// <summary>The new calls admitted per holding time. Probes are in the counts too, so they are weighed out.</summary>
    public Linearized Admitted(Replications replications)
    {
        double Arrivals(int route) => _network.IsActive(route) ? _network.Routes[route].Load / _clock.AttemptRateOf(route) : 0;
        double Connected(double[] sums) =>
            _network.Routes.Select((_, route) => Arrivals(route) * (sums[_attempts + route] - sums[_refusals + route])).Sum();
        return replications.Sum(Connected) / Time(replications);
    }

    internal readonly struct Counter(CallCounts counts, double[] sums, Action? afterCensus) : IListener
    {
        private readonly int _attempts = counts._attempts, _moves = counts._moves;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Arrived(int route, Call call) => Attempted(route, call.IsRefused);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Attempted(int route, bool isRefused)
        {
            sums[_attempts + route]++;
            if (isRefused)
            {
                sums[counts._refusals + route]++;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Expect(int route) => Cache.Fetch(ref sums[_attempts + route]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Moved(int route, bool isDropped)
        {
            sums[_moves + route]++;
            if (isDropped)
            {
                sums[counts._failures + route]++;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Pause<TRule>(EventKind kind, CallState<TRule> calls)
            where TRule : struct, IAssignmentRule
        {
            counts.Census.Take(calls, sums);
            afterCensus?.Invoke();
        }
    }
}
