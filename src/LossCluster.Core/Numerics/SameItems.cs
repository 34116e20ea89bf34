using System.Runtime.InteropServices;

namespace LossCluster.Core.Numerics;

/// <summary>Compares arrays of plain values by their contents, so that they can be keys. The values must hold no padding.</summary>
internal static class SameItems<T>
    where T : unmanaged
{
    public static EqualityComparer<T[]> Comparer { get; } = EqualityComparer<T[]>.Create(
        (a, b) => MemoryMarshal.AsBytes(a.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(b.AsSpan())),
        items =>
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(items.AsSpan()));
            return hash.ToHashCode();
        });
}
