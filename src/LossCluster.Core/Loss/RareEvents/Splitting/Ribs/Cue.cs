using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// An arrival, an end or a handover that was drawn ahead. The calls that are offered do not depend on what the network does with
/// them, since one that is refused or dropped stays on as a ghost.
/// </summary>
/// <param name="Left">The time that is left until the window's end. A list of cues is closed by one that has none.</param>
/// <param name="Slot">The call's slot; its complement for an end.</param>
/// <param name="Route">The call's route; for a handover, the complement of the one that it moves to.</param>
internal record struct Cue(double Left, int Slot, int Route = 0) : IComparable<Cue>
{
    public int Slot = Slot, Route = Route;

    public readonly int CompareTo(Cue other) => other.Left > Left ? 1 : other.Left < Left ? -1 : 0;
}

/// <summary>Loops over closed lists of cues, in the order of time. Where that order has no pattern, they do not branch on it.</summary>
internal static unsafe class Cues
{
    /// <summary>The number of the cues of one list that come while more than so much time is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Before(ReadOnlySpan<Cue> cues, double left)
    {
        long bits = BitConverter.DoubleToInt64Bits(left);
        int first = 0;
        for (int count = cues.Length; count > 1; count -= count / 2)
        {
            first += (count / 2) & (int)((bits - BitConverter.DoubleToInt64Bits(cues[first + (count / 2) - 1].Left)) >> 63);
        }

        return first;
    }

    /// <summary>Puts so many of the earliest cues into one list.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public static void Merge(ReadOnlySpan<Cue> some, ReadOnlySpan<Cue> others, Span<Cue> merged)
    {
        fixed (Cue* first = some, second = others)
        {
            Cue* a = first, b = second;
            foreach (ref var cue in merged)
            {
                cue = *Next(ref a, ref b);
            }
        }
    }

    /// <summary>Applies so many of the earliest cues to a network's channels.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public static void Play<TRule>(
        in Occupancy<TRule> links, ReadOnlySpan<Cue> some, ReadOnlySpan<Cue> others, int count, Offered[] slots, ref RandomStream random)
        where TRule : struct, IAssignmentRule
    {
        var channels = links;
        fixed (Cue* first = some, second = others)
        {
            for (Cue* a = first, b = second; count > 0; count--)
            {
                var cue = Next(ref a, ref b);
                int ends = cue->Slot >> 31;
                ref var call = ref slots[cue->Slot ^ ends].Call;
                if ((ends | cue->Route) >= 0)
                {
                    call = channels.Admit(cue->Route, isNew: true, ref random);
                }
                else if (!call.IsRefused)
                {
                    channels.Release(call);
                    if (cue->Route < 0)
                    {
                        call = channels.Admit(~cue->Route, isNew: false, ref random);
                    }
                }
            }
        }
    }

    /// <summary>The same, by the rule's switch.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public static void Play(FirstFitSwitch rule, ulong* words, ReadOnlySpan<Cue> some, ReadOnlySpan<Cue> others, int count, Offered[] slots)
    {
        uint* table = rule.Table;
        int legs = rule.Legs;
        fixed (Cue* first = some, second = others)
        fixed (Offered* calls = slots)
        {
            for (Cue* a = first, b = second; count > 0; count--)
            {
                Apply(table, legs, words, calls, Next(ref a, ref b));
            }
        }
    }

    /// <summary>The same where the second list has many cues for each of the first, so that branching between them costs less.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public static void PlayInRuns(
        FirstFitSwitch rule, ulong* words, ReadOnlySpan<Cue> few, ReadOnlySpan<Cue> many, int count, Offered[] slots)
    {
        uint* table = rule.Table;
        int legs = rule.Legs;
        fixed (Cue* first = few, second = many)
        fixed (Offered* calls = slots)
        {
            for (Cue* a = first, b = second; count > 0; count--)
            {
                Apply(table, legs, words, calls, *(long*)b >= *(long*)a ? b++ : a++);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(uint* table, int legs, ulong* words, Offered* calls, Cue* cue)
    {
        nint slot = cue->Slot, ends = slot >> 31;
        int* channel = (int*)&calls[slot ^ ends].Call + 1;
        *channel = FirstFitSwitch.Apply(table, legs, words, cue->Route, *channel, (int)ends);
    }

    // The lists change places if the second is earlier. Positive doubles are ordered as their bits are, and time is a cue's first field.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Cue* Next(ref Cue* a, ref Cue* b)
    {
        long swap = ((long)a ^ (long)b) & ((*(long*)a - *(long*)b) >> 63);
        a = (Cue*)((long)a ^ swap);
        b = (Cue*)((long)b ^ swap);
        return a++;
    }
}
