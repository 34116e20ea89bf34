using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LossCluster.Core.Estimators.Gibbs;

/// <summary>Four lanes at a time, on any processor.</summary>
internal readonly unsafe struct PortableVectors : IVectors<Vector128<int>>
{
    public static int Width => Vector128<int>.Count;

    public static Vector128<int> Load(int* words) => Vector128.Load(words);

    public static void Store(Vector128<int> value, int* words) => value.Store(words);

    public static Vector128<int> Splat(int value) => Vector128.Create(value);

    public static Vector128<int> Add(Vector128<int> a, Vector128<int> b) => a + b;

    public static Vector128<int> Subtract(Vector128<int> a, Vector128<int> b) => a - b;

    public static Vector128<int> Multiply(Vector128<int> a, int b) => a * b;

    public static Vector128<int> Min(Vector128<int> a, Vector128<int> b) => Vector128.Min(a, b);

    public static Vector128<int> Max(Vector128<int> a, Vector128<int> b) => Vector128.Max(a, b);

    public static Vector128<int> And(Vector128<int> a, Vector128<int> b) => a & b;

    public static Vector128<int> Or(Vector128<int> a, Vector128<int> b) => a | b;

    public static Vector128<int> Xor(Vector128<int> a, Vector128<int> b) => a ^ b;

    public static Vector128<int> ShiftLeft(Vector128<int> a, int bits) => a << bits;

    public static Vector128<int> ShiftRight(Vector128<int> a, int bits) => a >>> bits;

    public static Vector128<int> Equal(Vector128<int> a, Vector128<int> b) => Vector128.Equals(a, b);

    public static uint Negative(Vector128<int> a) => a.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> AddFloats(Vector128<int> a, Vector128<int> b) => (a.AsSingle() + b.AsSingle()).AsInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Scale(Vector128<int> whole, Vector128<int> floats) =>
        Vector128.ConvertToInt32Native(Vector128.ConvertToSingle(whole) * floats.AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Divide(Vector128<int> whole, float reciprocal) =>
        Vector128.ConvertToInt32Native((Vector128.ConvertToSingle(whole) + Vector128.Create(0.5f)) * reciprocal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Gather(int* table, Vector128<int> indices) =>
        Vector128.Create(table[indices[0]], table[indices[1]], table[indices[2]], table[indices[3]]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Gather(int* tables, int length, Vector128<int> indices, out Vector128<int> second)
    {
        second = Gather(tables + length, indices);
        return Gather(tables, indices);
    }
}
