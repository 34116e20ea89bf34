using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Randomness;

/// <summary>
/// Pairs of an exponential wait with mean 1 and 32 random bits, for loops over events. They are drawn ahead in vector lanes, which
/// costs far less and leaves those loops their registers. A wait has single precision, and so stays under 17. Not thread-safe.
/// </summary>
internal sealed unsafe class Variates
{
    /// <summary>So many are drawn at once. A wait's bits lie this many places after it.</summary>
    public const int Batch = 512;

    private readonly AlignedWords _memory = new(2 * Batch);
    private readonly float* _waits;
    private LaneRandom _random;
    private int _used = Batch;

    public Variates(StreamKey key)
    {
        _random = new LaneRandom(key);
        _waits = (float*)_memory.Pointer;
    }

    /// <summary>A uniform number strictly between 0 and 1, from a pair's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Uniform(uint bits) => (bits + 0.5) * (1.0 / (1L << 32));

    /// <summary>The first wait that has not been used, and how many there are: at least two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Ahead(out int count)
    {
        if (_used > Batch - 2)
        {
            Refill();
        }

        count = Batch - _used;
        return _waits + _used;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Use(int count) => _used += count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Wait, uint Bits) Next()
    {
        float* wait = Ahead(out _);
        _used++;
        return (*wait, ((uint*)wait)[Batch]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => Uniform(Next().Bits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Refill()
    {
        var random = _random;
        for (float* wait = _waits, last = wait + Batch; wait < last; wait += Vector512<float>.Count)
        {
            // An odd number of 24 bits is exact in a float, and lies in the middle of its share of the range.
            var odd = (Vector512.Create(random.NextWords(), random.NextWords()) >>> 8) | Vector512<int>.One;
            (-LaneMath.Log(Vector512.ConvertToSingle(odd) * (1f / (1 << 24)))).Store(wait);
            random.NextWords().Store((int*)wait + Batch);
            random.NextWords().Store((int*)wait + Batch + Vector256<int>.Count);
        }

        (_random, _used) = (random, 0);
    }
}
