using System.Numerics;
using System.Runtime.CompilerServices;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Loss.Calls.Channels;

/// <summary>
/// First fit on a <see cref="NarrowSpectrum"/>, with fixed and short paths and no reserves. One stretch of code admits a call or
/// ends it, so a loop over events that were drawn ahead has no branch to mispredict. Immutable.
/// </summary>
internal sealed unsafe class FirstFitSwitch
{
    public const int MostLegs = 8;

    // For each path: the words that it reads, padded with its last, and then those that it flips, padded with spare words.
    private readonly AlignedWords _table;

    /// <summary>A switch for paths that all have the same even number of legs, in a state that has a spare word for each.</summary>
    public FirstFitSwitch(CallPath[] paths, int spareWords)
    {
        (_table, Legs) = (new AlignedWords(2 * MostLegs * paths.Length), paths[0].LegCount);
        foreach (var (number, path) in paths.Index())
        {
            for (int leg = 0, at = 2 * MostLegs * number; leg < Legs; leg++, at++)
            {
                bool isPadding = leg > 0 && path.Legs[leg] == path.Legs[leg - 1];
                (_table[at], _table[at + MostLegs]) = (path.Legs[leg].Word, isPadding ? spareWords + leg : path.Legs[leg].Word);
            }
        }
    }

    public int Legs { get; }

    /// <summary>It is valid for as long as this object is kept alive.</summary>
    public uint* Table => (uint*)_table.Pointer;

    /// <summary>Admits a call on a path if the mask is 0. If it is all ones, ends the one that has the channel, or a ghost.</summary>
    /// <returns>The call's channel, or <see cref="IAssignmentRule.Blocked"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Apply(uint* table, int legs, ulong* words, int path, int channel, int ends)
    {
        uint* at = table + (2 * MostLegs * (nuint)(uint)path);
        ulong free = words[at[0]] & words[at[1]] & (words[at[2]] & words[at[3]]);
        if (legs > 4)
        {
            free &= words[at[4]] & words[at[5]];
            free = legs > 6 ? free & (words[at[6]] & words[at[7]]) : free;
        }

        // A blocked call has no bit. The next event waits for this one's, so it takes as few steps as it can from the free channels.
        ulong held = ((ulong)((uint)(~channel & ends) >> 31)) << channel;
        ulong bit = (free & (0 - free) & ~(ulong)(long)ends) | held;
        words[at[8]] ^= bit;
        words[at[9]] ^= bit;
        words[at[10]] ^= bit;
        words[at[11]] ^= bit;
        if (legs > 4)
        {
            words[at[12]] ^= bit;
            words[at[13]] ^= bit;
            if (legs > 6)
            {
                words[at[14]] ^= bit;
                words[at[15]] ^= bit;
            }
        }

        return 63 - BitOperations.LeadingZeroCount(bit);
    }
}
