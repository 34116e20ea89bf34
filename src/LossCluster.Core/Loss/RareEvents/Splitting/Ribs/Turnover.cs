using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>Draws the arrivals, ends and handovers of offered calls, with their times. Not thread-safe.</summary>
internal sealed unsafe class Turnover(double handoverRate, Variates variates)
{
    // Rates are whole numbers of 2^−32 calls per holding time, so that one multiplication picks an event.
    private const int RateBits = 32;
    private const double RateUnits = 1L << RateBits;

    private readonly long _perCall = (long)(RateUnits * (1 + handoverRate));
    private Pile<Cue> _cues = new();

    /// <summary>The list that it drew last.</summary>
    public ReadOnlySpan<Cue> Cues => _cues.Span;

    /// <summary>The closed list of cues while the time left falls. They have no routes yet: a handover has −1.</summary>
    /// <param name="rate">The rate of arrivals.</param>
    /// <param name="routes">Their routes.</param>
    /// <param name="calls">The slots of the calls in progress, which it keeps up to date.</param>
    /// <param name="slots">Gets the new calls.</param>
    /// <param name="left">The time left at first.</param>
    /// <param name="until">The time left at last.</param>
    [MethodImpl(CallLayout.HotLoop)]
    public Span<Cue> Draw(double rate, RouteChoice routes, ref Pile<int> calls, ref Pile<Offered> slots, double left, double until)
    {
        var stretch = new Stretch(double.ConvertToIntegerNative<long>(RateUnits * rate), _perCall, until)
        {
            Left = left,
            Calls = calls.Count,
            Slots = slots.Count,
        };
        int count = 0;
        while (stretch.Left > stretch.Until)
        {
            float* wait = variates.Ahead(out int waits);
            fixed (int* present = calls.Reserve(stretch.Calls + waits))
            fixed (Cue* cues = _cues.Reserve(count + waits))
            {
                int drawn = Events(ref stretch, wait, waits, present, cues + count);
                variates.Use(Math.Min(drawn + 1, waits));
                count += drawn;
            }
        }

        for (slots.Reserve(stretch.Slots); slots.Count < stretch.Slots;)
        {
            uint* bits = (uint*)variates.Ahead(out int most) + Variates.Batch;
            var some = slots.Items.AsSpan(slots.Count, Math.Min(most, stretch.Slots - slots.Count));
            Routes(some, routes, bits);
            variates.Use(some.Length);
            slots.Count += some.Length;
        }

        (calls.Count, _cues.Count, _cues.Items[count]) = (stretch.Calls, count + 1, default);
        return _cues.Items.AsSpan(0, count + 1);
    }

    // Draws events until the time or the waits run out, and returns how many.
    [MethodImpl(CallLayout.HotLoop)]
    private static int Events(ref Stretch stretch, float* wait, int waits, int* present, Cue* first)
    {
        var (left, until, steady, perCall, slots) = (stretch.Left, stretch.Until, stretch.Steady, stretch.PerCall, stretch.Slots);
        long calls = stretch.Calls, rate = steady + (calls * perCall);
        var cue = first;
        for (float* last = wait + waits; wait < last; wait++, cue++)
        {
            left -= *wait * RateUnits / rate;
            if (!(left > until))
            {
                break;
            }

            // The rate is laid out as arrivals, ends and handovers, so a point below 0 is an arrival's. It has a mask of all ones.
            long bits = ((uint*)wait)[Variates.Batch];
            long point = (bits * (rate >> RateBits)) + (long)((ulong)(bits * (uint)rate) >> RateBits) - steady;
            long arrives = point >> 63, place = point >> RateBits;
            if (place >= calls)
            {
                *cue = new Cue(left, present[(point - (calls << RateBits)) / (perCall - (1L << RateBits))], Route: -1);
                continue;
            }

            // An arrival adds a call after the last. An end fills its call's place with the last.
            rate += ((2 * perCall) & arrives) - perCall;
            present[calls] = slots;
            place += (calls - place) & arrives;
            *cue = new Cue(left, present[place] ^ ~(int)arrives);
            calls += ~arrives;
            present[place] = present[calls];
            (calls, slots) = (calls - arrives, slots - (int)arrives);
        }

        (stretch.Left, stretch.Calls, stretch.Slots) = (left, (int)calls, slots);
        return (int)(cue - first);
    }

    [MethodImpl(CallLayout.HotLoop)]
    private static void Routes(Span<Offered> calls, RouteChoice routes, uint* bits)
    {
        long columns = routes.Columns;
        fixed (uint* table = routes.Table)
        {
            foreach (ref var call in calls)
            {
                int route = RouteChoice.Draw(table, columns, *bits++);
                call = new Offered(new Call(route, 0), route);
            }
        }
    }

    private record struct Stretch(long Steady, long PerCall, double Until)
    {
        public double Left;
        public int Calls, Slots;
    }
}
