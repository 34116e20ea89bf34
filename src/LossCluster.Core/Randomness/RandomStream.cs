using System.Numerics;
using System.Runtime.CompilerServices;

namespace LossCluster.Core.Randomness;

/// <summary>
/// xoshiro256++ (Blackman and Vigna, "Scrambled linear pseudorandom number generators"). It is a mutable value:
/// pass it by reference to draw from it, and copy or store it to keep its position.
/// </summary>
internal struct RandomStream(StreamKey key)
{
    private ulong _a = key.Word(0), _b = key.Word(1), _c = key.Word(2), _d = key.Word(3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextWord()
    {
        ulong word = BitOperations.RotateLeft(_a + _d, 23) + _a, shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return word;
    }

    /// <summary>A uniform number strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextWord() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>A whole number from 0 up to, but not including, the count. Its bias is below count / 2⁶⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextBelow(int count) => (int)Math.BigMul(NextWord(), (ulong)count, out _);
}
