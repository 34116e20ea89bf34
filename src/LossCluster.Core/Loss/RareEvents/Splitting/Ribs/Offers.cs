using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// Draws the calls that a path is offered in one stage, and keeps its likelihood ratio up to date. It never looks at a channel.
/// Not thread-safe.
/// </summary>
internal sealed unsafe class Offers(Sites sites, Variates variates)
{
    /// <summary>The calls of a rib, by their slots. Those of the start come first, and those of the script next.</summary>
    public Pile<Offered> Slots = new();

    /// <summary>The rows of the calls that the latest stage added, and the complements of those that it took away.</summary>
    public Pile<int> Changes = new();

    private readonly bool _callsMove = sites.Network.HandoverRate > 0;
    private readonly Turnover _turnover = new(sites.Network.HandoverRate, variates);
    private Pile<Cue> _joining = new();
    private Crowd? _crowd;

    public Walks Walks { get; } = new(sites.Network, variates);

    public RouteWeights[] Weights { get; } = new RouteWeights[sites.Loads.Length];

    public Crowd Crowd => _crowd!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeUp(Crowd crowd)
    {
        if (crowd != _crowd)
        {
            RouteWeights.Change(Weights, _crowd, crowd);
            _crowd = crowd;
        }
    }

    /// <summary>The closed list of what ordinary calls do in a stage.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public ReadOnlySpan<Cue> Ordinary(RibPath path, Stage stage)
    {
        var window = Crowd.Site.Window;
        var cues = _turnover.Draw(window.Rate, window.Arrivals, ref path.Ordinary, ref Slots, stage.Left, stage.Until);
        Changes.Count = 0;
        if (_callsMove)
        {
            foreach (ref var cue in cues[..^1])
            {
                path.LogRatio += cue.Route >= 0 ? Weigh(ref cue) : HandOver(ref cue);
            }

            return cues;
        }

        path.LogRatio += Weigh(cues[..^1], Changes.Reserve(Changes.Count = cues.Length - 1));
        return cues;
    }

    /// <summary>The same for the crowd. Calls are drawn at the rate of the stage's end, and kept if they would last till then.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public ReadOnlySpan<Cue> Joining(RibPath path, Stage stage)
    {
        double left = stage.Left, until = stage.Until, gap = 1 / stage.Rate;
        for (_joining.Count = 0; left > until;)
        {
            float* wait = variates.Ahead(out int waits);
            _joining.Reserve(_joining.Count + waits);
            left = Candidates(wait, waits, left, until, gap);
        }

        if (_callsMove)
        {
            Walk(path, until);
        }
        else
        {
            path.LogRatio += Join(path);
        }

        _joining.Add(default);
        return _joining.Span;
    }

    // Draws the times of the crowd's calls until the stage or the waits run out. For now a cue's slot holds random bits.
    [MethodImpl(CallLayout.HotLoop)]
    private double Candidates(float* first, int waits, double left, double until, double gap)
    {
        var wait = first;
        fixed (Cue* cues = _joining.Items)
        {
            var cue = cues + _joining.Count;
            for (float* last = wait + waits - 1; wait < last;)
            {
                left -= gap * *wait++;
                if (!(left > until))
                {
                    break;
                }

                // The sign says whether its life, the next wait, is long enough.
                *cue = new Cue(left, ((int*)wait)[Variates.Batch]);
                cue += BitConverter.DoubleToUInt64Bits(left - until - *wait++) >> 63;
            }

            _joining.Count = (int)(cue - cues);
        }

        variates.Use((int)(wait - first));
        return left;
    }

    [MethodImpl(CallLayout.HotLoop)]
    private double Join(RibPath path)
    {
        int count = _joining.Count, slot = Slots.Count;
        long columns = Crowd.Arrivals.Columns;
        fixed (int* crowd = path.Crowd.Reserve(path.Crowd.Count + count), changes = Changes.Reserve(Changes.Count + count))
        fixed (Offered* slots = Slots.Reserve(slot + count))
        fixed (uint* table = Crowd.Arrivals.Table)
        {
            int* member = crowd + path.Crowd.Count, change = changes + Changes.Count;
            (path.Crowd.Count, Changes.Count, Slots.Count) = (path.Crowd.Count + count, Changes.Count + count, slot + count);
            double logRatio = 0;
            var weights = Weights;
            foreach (ref var cue in _joining.Span)
            {
                int route = RouteChoice.Draw(table, columns, (uint)cue.Slot);
                slots[slot] = new Offered(new Call(route, 0), route);
                cue.Route = route;
                *member++ = cue.Slot = slot++;
                *change++ = weights[route].Row;
                logRatio += weights[route].Arrival;
            }

            return logRatio;
        }
    }

    [MethodImpl(CallLayout.HotLoop)]
    private double Weigh(Span<Cue> cues, int[] rows)
    {
        double logRatio = 0;
        fixed (int* changes = rows)
        fixed (Offered* slots = Slots.Items)
        fixed (RouteWeights* weights = Weights)
        {
            int* change = changes;
            foreach (ref var cue in cues)
            {
                nint slot = cue.Slot, ends = slot >> 31;
                int route = cue.Route = slots[slot ^ ends].Route;
                var own = weights + route;
                logRatio += (&own->Arrival)[ends];
                *change++ = own->Row ^ (int)ends;
            }
        }

        return logRatio;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weigh(ref Cue cue)
    {
        int ends = cue.Slot >> 31, route = cue.Route = Slots.Items[cue.Slot ^ ends].Route;
        ref var own = ref Weights[route];
        Changes.Add(own.Row ^ ends);
        return Unsafe.Add(ref own.Arrival, ends);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HandOver(ref Cue cue)
    {
        ref var call = ref Slots.Items[cue.Slot];
        int from = call.Route, to = call.Route = Walks.Neighbour(from, variates.Next().Bits);
        cue.Route = ~to;
        Changes.Add(~Weights[from].Row);
        Changes.Add(Weights[to].Row);
        return Weights[from].Tilt - Weights[to].Tilt;
    }

    [MethodImpl(CallLayout.HotLoop)]
    private void Walk(RibPath path, double until)
    {
        int count = 0;
        fixed (uint* table = Crowd.Arrivals.Table)
        {
            foreach (var (left, bits, _) in _joining.Span)
            {
                int last = RouteChoice.Draw(table, Crowd.Arrivals.Columns, (uint)bits);
                if (Walks.Backwards(last, left, Crowd.Site.Window) is var (first, step))
                {
                    _joining.Items[count++] = new Cue(left, Slots.Count, first);
                    path.Crowd.Add(Slots.Count);
                    Slots.Add(new Offered(new Call(first, 0), last, step));
                    Changes.Add(Weights[last].Row);
                    path.LogRatio += Weights[first].Arrival + (Weights[first].Tilt - Weights[last].Tilt);
                }
            }
        }

        _joining.Count = count;
        foreach (int slot in path.Crowd.Span)
        {
            for (ref var call = ref Slots.Items[slot]; Walks[call.Step].Left > until; call.Step++)
            {
                _joining.Add(new Cue(Walks[call.Step].Left, slot, ~Walks[call.Step].To));
            }
        }

        _joining.Span.Sort();
    }
}
