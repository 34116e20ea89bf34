using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Randomness;
using LossCluster.Core.Sampling;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Loss.Calls;

/// <summary>Hears what becomes of calls. A listener is a struct, so the loop over events is compiled afresh for it.</summary>
internal interface IListener
{
    /// <summary>A new call of the route was given a path and channels, or refused.</summary>
    void Arrived(int route, Call call);

    /// <summary>A probe asked for room on the route.</summary>
    void Attempted(int route, bool isRefused);

    /// <summary>The route may soon be attempted.</summary>
    void Expect(int route);

    /// <summary>A call was handed over to the route.</summary>
    void Moved(int route, bool isDropped);

    /// <summary>It is time for a census or a look. Some of the state's calls may be ghosts.</summary>
    void Pause<TRule>(EventKind kind, CallState<TRule> calls)
        where TRule : struct, IAssignmentRule;
}

/// <summary>The calls in progress on a network, and the channels that they hold. Not thread-safe.</summary>
internal sealed class CallState<TRule>
    where TRule : struct, IAssignmentRule
{
    // Events that are drawn together. They stay in the fastest cache.
    private const int Batch = 1024;

    // On a large network all that a batch will need is fetched first, and must stay there too.
    private const int FetchedBatch = 64;

    private readonly CallLayout _layout;
    private readonly StandardClock _clock;
    private readonly int[][] _neighbours;
    private readonly Occupancy<TRule> _channels;
    private Call[] _calls = new Call[16];

    /// <summary>An empty network.</summary>
    public CallState(CallLayout layout) =>
        (_layout, _clock, _neighbours, _channels) = (layout, layout.Clock, layout.Neighbours, new(layout.Channels));

    public int Count { get; private set; }

    /// <summary>Whether a call that is refused or dropped stays as a ghost for as long as it would have lasted.</summary>
    public bool KeepsGhosts { get; set; }

    /// <summary>The busy channels. They are to be read only.</summary>
    public ref readonly Occupancy<TRule> Channels => ref _channels;

    /// <summary>The rate of all events. Its reciprocal, the mean time to the next one, serves in place of a drawn time.</summary>
    public double EventRate => _clock.RateWith(Count);

    /// <summary>A replication's start: empty if it is even, and if it is odd, crowded route by route from one picked at random.</summary>
    public static CallState<TRule> Start(CallLayout layout, int replication, ref RandomStream random)
    {
        var state = new CallState<TRule>(layout);
        var routes = layout.Network.Routes;
        int first = random.NextBelow(routes.Length);
        double wanted = 0;
        for (int i = 0; replication % 2 == 1 && i < routes.Length; i++)
        {
            int route = (first + i) % routes.Length;
            wanted += layout.Network.IsActive(route) ? layout.Clock.Crowd(layout.Network.Load(route)) : 0;
            while (wanted >= 1 && layout.Network.IsActive(route) && state.Offer(route, ref random))
            {
                wanted--;
            }

            // Routes that are each due less than a call save up for one.
            wanted = layout.Clock.Crowd(0) < 1 ? wanted % 1 : 0;
        }

        return state;
    }

    public static CallState<TRule> Read(CallLayout layout, ref StateReader reader)
    {
        var state = new CallState<TRule>(layout);
        var calls = new Call[reader.Read<int>()];
        reader.ReadCounts(MemoryMarshal.Cast<Call, int>(calls.AsSpan()));
        Array.ForEach(calls, state.Connect);
        return state;
    }

    public StateWriter WriteTo(StateWriter writer) =>
        writer.Write(Count).WriteCounts(MemoryMarshal.Cast<Call, int>(_calls.AsSpan(0, Count)));

    public void CopyFrom(CallState<TRule> other)
    {
        if (_calls.Length < other.Count)
        {
            _calls = new Call[other._calls.Length];
        }

        Count = other.Count;
        other._calls.AsSpan(0, Count).CopyTo(_calls);
        _channels.CopyFrom(other._channels);
    }

    public Call CallAt(int index) => _calls[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RouteOfCall(int call) => _channels.RouteOf(_calls[call]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RouteOf(CallEvent next) => next.Kind == EventKind.End ? RouteOfCall(next.Subject) : next.Subject;

    /// <summary>How far the route's first path is from blocking, reserves aside: 0 exactly when no call fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Places(int route) => _channels.Places(route);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BusyChannels(int link) => _channels.BusyChannels(link);

    /// <summary>Draws the next event, without applying it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CallEvent NextEvent(ref RandomStream random) => _clock.Next(Count, ref random);

    /// <summary>Draws the next event and applies it. This and the next are for networks whose calls stay on fixed paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Effect Step(ref RandomStream random, out int route) => Apply(NextEvent(ref random), ref random, out route);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Effect Apply(CallEvent next, ref RandomStream random, out int route)
    {
        if (next.Kind == EventKind.End)
        {
            route = End(next.Subject);
            return Effect.Ended;
        }

        route = next.Subject;
        return next.Kind == EventKind.Arrival
            ? Offer(route, ref random) ? Effect.Connected : Effect.Refused
            : Places(route) == 0 ? Effect.Refused : Effect.None;
    }

    /// <summary>Runs so many events, in batches.</summary>
    public void Run<TListener>(long events, TListener listener, ref RandomStream random)
        where TListener : struct, IListener
    {
        Span<CallEvent> batch = stackalloc CallEvent[Batch];
        while (events > 0)
        {
            var some = batch[..(int)Math.Min(events, _layout.IsLarge ? FetchedBatch : Batch)];
            if (_layout.IsLarge)
            {
                _clock.Fetch(some.Length, random);
            }

            _clock.Draw(some, Count, ref random);
            if (_layout.IsLarge)
            {
                Fetch(some, listener);
            }

            events -= Apply(some, listener, ref random);
        }
    }

    /// <summary>
    /// Applies events that were drawn ahead, and tells the listener what each did. A call that is refused or dropped stays as a
    /// ghost with no channels, at least until the last of them, so that they still fit. It returns the number that were not of ghosts.
    /// </summary>
    [MethodImpl(CallLayout.HotLoop)]
    private int Apply<TListener>(ReadOnlySpan<CallEvent> events, TListener listener, ref RandomStream random)
        where TListener : struct, IListener
    {
        if (_calls.Length < Count + events.Length)
        {
            Array.Resize(ref _calls, 2 * (Count + events.Length));
        }

        var (calls, channels, count, ghosts, idle) = (_calls, _channels, Count, 0, 0);
        foreach (var next in events)
        {
            if (next.Kind == EventKind.End)
            {
                var call = calls[next.Subject];
                calls[next.Subject] = calls[--count];
                if (call.IsRefused)
                {
                    (ghosts, idle) = (ghosts - 1, idle + 1);
                    continue;
                }

                channels.Release(call);
            }
            else if (next.Kind == EventKind.Arrival)
            {
                var call = calls[count++] = channels.Admit(next.Subject, isNew: true, ref random);
                ghosts += call.IsRefused ? 1 : 0;
                listener.Arrived(next.Subject, call);
            }
            else if (next.Kind == EventKind.Handover)
            {
                ref var call = ref calls[next.Subject];
                int[] neighbours = _neighbours[call.Path];
                int route = neighbours[random.NextBelow(neighbours.Length)];
                if (call.IsRefused)
                {
                    (call, idle) = (call with { Path = route }, idle + 1);
                    continue;
                }

                channels.Release(call);
                call = channels.Admit(route, isNew: false, ref random);
                ghosts += call.IsRefused ? 1 : 0;
                listener.Moved(route, call.IsRefused);
            }
            else if (next.Kind == EventKind.Probe)
            {
                listener.Attempted(next.Subject, IsBlocked(next.Subject, ref random));
            }
            else
            {
                Count = count;
                listener.Pause(next.Kind, this);
            }
        }

        for (Count = count; ghosts > 0 && !KeepsGhosts; count--)
        {
            if (calls[count - 1].IsRefused)
            {
                (calls[count - 1], ghosts) = (calls[--Count], ghosts - 1);
            }
        }

        return events.Length - idle;
    }

    /// <summary>Connects a new call on the route if it fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Offer(int route, ref RandomStream random)
    {
        var call = _channels.Choose(route, isNew: true, ref random);
        if (call.IsRefused)
        {
            return false;
        }

        Connect(call);
        return true;
    }

    /// <summary>Ends a call, and returns its route. The last call takes its index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int index)
    {
        var call = _calls[index];
        _calls[index] = _calls[--Count];
        _channels.Release(call);
        return _channels.RouteOf(call);
    }

    // Waits for memory overlap here, as they cannot while each event waits for the last. Few calls move before their end comes.
    [MethodImpl(CallLayout.HotLoop)]
    private void Fetch<TListener>(ReadOnlySpan<CallEvent> events, TListener listener)
        where TListener : struct, IListener
    {
        var (channels, calls) = (_layout.Channels, _calls);
        Span<int> paths = stackalloc int[FetchedBatch];
        for (int i = 0; i < events.Length; i++)
        {
            int subject = events[i].Subject;
            int ending = calls[Math.Min(subject, calls.Length - 1)].Path;
            bool isOfCall = events[i].Kind is EventKind.End or EventKind.Handover;
            paths[i] = isOfCall ? ending : subject;
            Cache.Fetch(ref channels.Paths[paths[i]]);
            listener.Expect(isOfCall ? 0 : subject);
        }

        foreach (int path in paths[..events.Length])
        {
            channels.FetchLegs(path);
        }
    }

    // Probes are few, so this stays out of the loops that inline a step.
    [MethodImpl(CallLayout.HotLoop)]
    private bool IsBlocked(int route, ref RandomStream random) => _channels.Choose(route, isNew: true, ref random).IsRefused;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Connect(Call call)
    {
        if (Count == _calls.Length)
        {
            Array.Resize(ref _calls, 2 * Count);
        }

        _calls[Count++] = call;
        if (!call.IsRefused)
        {
            _channels.Take(call);
        }
    }
}
