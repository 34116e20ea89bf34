using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace LossCluster.Core.Estimators.Gibbs;

/// <summary>All sixteen lanes in one AVX-512 register.</summary>
internal readonly unsafe struct Avx512Vectors : IVectors<Vector512<int>>
{
    // Up to this many entries, permuting every block of a table is quicker than gathering from it.
    private const int MostPermuted = 8 * LaneTable.Block;

    public static int Width => Vector512<int>.Count;

    public static Vector512<int> Load(int* words) => Vector512.Load(words);

    public static void Store(Vector512<int> value, int* words) => value.Store(words);

    public static Vector512<int> Splat(int value) => Vector512.Create(value);

    public static Vector512<int> Add(Vector512<int> a, Vector512<int> b) => a + b;

    public static Vector512<int> Subtract(Vector512<int> a, Vector512<int> b) => a - b;

    public static Vector512<int> Multiply(Vector512<int> a, int b) => a * b;

    public static Vector512<int> Min(Vector512<int> a, Vector512<int> b) => Vector512.Min(a, b);

    public static Vector512<int> Max(Vector512<int> a, Vector512<int> b) => Vector512.Max(a, b);

    public static Vector512<int> And(Vector512<int> a, Vector512<int> b) => a & b;

    public static Vector512<int> Or(Vector512<int> a, Vector512<int> b) => a | b;

    public static Vector512<int> Xor(Vector512<int> a, Vector512<int> b) => a ^ b;

    public static Vector512<int> ShiftLeft(Vector512<int> a, int bits) => a << bits;

    public static Vector512<int> ShiftRight(Vector512<int> a, int bits) => a >>> bits;

    public static Vector512<int> Equal(Vector512<int> a, Vector512<int> b) => Vector512.Equals(a, b);

    public static uint Negative(Vector512<int> a) => (uint)a.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> AddFloats(Vector512<int> a, Vector512<int> b) => (a.AsSingle() + b.AsSingle()).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Scale(Vector512<int> whole, Vector512<int> floats) =>
        Vector512.ConvertToInt32Native(Vector512.ConvertToSingle(whole) * floats.AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Divide(Vector512<int> whole, float reciprocal) =>
        Vector512.ConvertToInt32Native((Vector512.ConvertToSingle(whole) + Vector512.Create(0.5f)) * reciprocal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Gather(int* table, Vector512<int> indices) =>
        Vector512.Create(Avx2.GatherVector256(table, indices.GetLower(), 4), Avx2.GatherVector256(table, indices.GetUpper(), 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Gather(int* tables, int length, Vector512<int> indices, out Vector512<int> second)
    {
        if (length > MostPermuted)
        {
            second = Gather(tables + length, indices);
            return Gather(tables, indices);
        }

        var first = Permute(tables, indices);
        second = Permute(tables + length, indices);
        for (int block = LaneTable.Block; block < length; block += LaneTable.Block)
        {
            var reached = Vector512.GreaterThanOrEqual(indices, Vector512.Create(block));
            first = Vector512.ConditionalSelect(reached, Permute(tables + block, indices), first);
            second = Vector512.ConditionalSelect(reached, Permute(tables + length + block, indices), second);
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Permute(int* block, Vector512<int> indices) =>
        Avx512F.PermuteVar16x32x2(Load(block), indices, Load(block + Width));
}
