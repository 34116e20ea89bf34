using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace LossCluster.Core.Loss.Calls.Channels;

/// <summary>
/// Links as bit sets of free channels, for the rules under which a call keeps its channels. A place is a channel from which
/// every link of a path has the call's bandwidth on that link free.
/// </summary>
internal interface ISpectrum
{
    /// <summary>The words that hold the channels which all of the path's links have.</summary>
    static abstract int Words(in CallPath path);

    /// <summary>The channels of one word that are free on all of the path's links.</summary>
    static abstract ulong Free(in CallPath path, ref ulong words, int word);

    /// <summary>The path's places among the channels of one word.</summary>
    static abstract ulong Places(in CallPath path, ref ulong words, int word);

    /// <summary>Marks a call's channels busy or free. Marking a leg twice does no harm.</summary>
    static abstract void Mark(in CallPath path, ref ulong words, int channel, bool busy);
}

/// <summary>
/// Any number of channels, and calls that take several adjacent ones. A link has at least one clear bit after its last
/// channel, and the state a word after its last link.
/// </summary>
internal readonly struct Spectrum : ISpectrum
{
    public const int WordBits = 64;

    public static int Words(in CallPath path) => path.Words;

    public static void Clear(Span<ulong> link, int capacity)
    {
        for (int word = 0; word < link.Length; word++)
        {
            link[word] = LowBits(Math.Max(0, capacity - (word * WordBits)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Spare(ReadOnlySpan<ulong> link)
    {
        int spare = 0;
        foreach (ulong word in link)
        {
            spare += BitOperations.PopCount(word);
        }

        return spare;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Free(in CallPath path, ref ulong words, int word)
    {
        ulong free = ulong.MaxValue;
        foreach (var leg in path.Legs)
        {
            free &= Unsafe.Add(ref words, leg.Word + word);
        }

        return free;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Places(in CallPath path, ref ulong words, int word)
    {
        if (!path.IsEven)
        {
            return UnevenPlaces(path, ref words, word);
        }

        ulong low = ulong.MaxValue, high = ulong.MaxValue;
        foreach (var leg in path.Legs)
        {
            ref ulong link = ref Unsafe.Add(ref words, leg.Word + word);
            (low, high) = (low & link, high & Unsafe.Add(ref link, 1));
        }

        // Each pass doubles the length of the run that a set bit vouches for.
        for (int known = 1; known < path.Width && low != 0; known *= 2)
        {
            int shift = Math.Min(known, path.Width - known);
            (low, high) = (low & ((low >> shift) | (high << (WordBits - shift))), high & (high >> shift));
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mark(in CallPath path, ref ulong words, int channel, bool busy)
    {
        foreach (var (start, bandwidth) in path.Legs)
        {
            int word = start + (int)((uint)channel / WordBits), bit = (int)((uint)channel % WordBits);
            for (int length = bandwidth; length > 0; length -= WordBits - bit, bit = 0)
            {
                Set(ref Unsafe.Add(ref words, word++), LowBits(length) << bit, busy);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(ref ulong word, ulong channels, bool busy) => word = busy ? word & ~channels : word | channels;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountFree<TSpectrum>(in CallPath path, ref ulong words)
        where TSpectrum : struct, ISpectrum
    {
        int count = 0;
        for (int word = 0; word < TSpectrum.Words(path); word++)
        {
            count += BitOperations.PopCount(TSpectrum.Free(path, ref words, word));
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountPlaces<TSpectrum>(in CallPath path, ref ulong words)
        where TSpectrum : struct, ISpectrum
    {
        int count = 0;
        for (int word = 0; word < TSpectrum.Words(path); word++)
        {
            count += BitOperations.PopCount(TSpectrum.Places(path, ref words, word));
        }

        return count;
    }

    /// <summary>The runs of adjacent places.</summary>
    public static int CountRuns<TSpectrum>(in CallPath path, ref ulong words)
        where TSpectrum : struct, ISpectrum
    {
        int count = 0;
        ulong below = 0;
        for (int word = 0; word < TSpectrum.Words(path); word++)
        {
            ulong places = TSpectrum.Places(path, ref words, word);
            count += BitOperations.PopCount(places & ~((places << 1) | below));
            below = places >> (WordBits - 1);
        }

        return count;
    }

    /// <summary>About how many calls fit: one in each run of places, and one more for each further width of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Calls(int places, int runs, int width) => runs + ((float)(places - runs) / width);

    /// <summary>How many of the channels that a call at this place would span are free on the whole path.</summary>
    public static int FreeAmong(in CallPath path, ref ulong words, int place)
    {
        int count = 0, word = place / WordBits, bit = place % WordBits;
        for (int length = path.Width; length > 0 && word < path.Words; length -= WordBits - bit, bit = 0)
        {
            count += BitOperations.PopCount(Free(path, ref words, word++) & (LowBits(length) << bit));
        }

        return count;
    }

    /// <summary>The place that has the given number of places below it. It must exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlaceAt<TSpectrum>(in CallPath path, ref ulong words, int rank)
        where TSpectrum : struct, ISpectrum
    {
        for (int word = 0; ; word++)
        {
            ulong places = TSpectrum.Places(path, ref words, word);
            int count = BitOperations.PopCount(places);
            if (rank < count)
            {
                return (word * WordBits) + BitOperations.TrailingZeroCount(DropLowest(places, rank));
            }

            rank -= count;
        }
    }

    private static ulong UnevenPlaces(in CallPath path, ref ulong words, int word)
    {
        ulong places = ulong.MaxValue;
        foreach (var (start, bandwidth) in path.Legs)
        {
            places &= RunStarts(ref Unsafe.Add(ref words, start + word), bandwidth);
        }

        return places;
    }

    // The bits of a word at which a run of free channels of the given length begins.
    private static ulong RunStarts(ref ulong word, int length)
    {
        ulong free = word, inside = length <= WordBits ? free : 0;
        for (int known = 1; known < length && inside != 0; known *= 2)
        {
            inside &= inside >> Math.Min(known, length - known);
        }

        int top = BitOperations.LeadingZeroCount(~free);
        if (top == 0)
        {
            return inside;
        }

        // The run at the top goes on into later words. The clear bit after the link's last channel stops the scan.
        int beyond = 0;
        for (int run = WordBits, later = 1; run == WordBits && beyond < length; beyond += run)
        {
            run = BitOperations.TrailingZeroCount(~Unsafe.Add(ref word, later++));
        }

        return inside | (~LowBits(WordBits - top) & LowBits(Math.Max(0, WordBits + beyond - length + 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DropLowest(ulong bits, int count)
    {
        if (Bmi2.X64.IsSupported)
        {
            return Bmi2.X64.ParallelBitDeposit(ulong.MaxValue << count, bits);
        }

        for (; count > 0; count--)
        {
            bits &= bits - 1;
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong LowBits(int count) => count >= WordBits ? ulong.MaxValue : (1UL << count) - 1;
}
