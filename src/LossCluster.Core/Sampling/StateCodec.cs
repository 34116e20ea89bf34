using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LossCluster.Core.Sampling;

/// <summary>Packs a replication's state into bytes. Counts take one byte per seven bits, which keeps checkpoints small.</summary>
internal sealed class StateWriter(int expectedBytes = 256)
{
    private readonly ArrayBufferWriter<byte> _bytes = new(Math.Max(expectedBytes, 16));

    public StateWriter Write<T>(T value)
        where T : unmanaged => WriteAll(new ReadOnlySpan<T>(in value));

    /// <summary>Writes the values as they lie in memory, without their number.</summary>
    public StateWriter WriteAll<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        _bytes.Write(MemoryMarshal.AsBytes(values));
        return this;
    }

    /// <summary>Writes numbers, without their number. Small ones that are not negative take the least room.</summary>
    public StateWriter WriteCounts(ReadOnlySpan<int> counts)
    {
        var target = _bytes.GetSpan(5 * counts.Length);
        int at = 0;
        foreach (int count in counts)
        {
            uint rest = (uint)count;
            for (; rest >= 0x80; rest >>= 7)
            {
                target[at++] = (byte)(rest | 0x80);
            }

            target[at++] = (byte)rest;
        }

        _bytes.Advance(at);
        return this;
    }

    public byte[] ToArray() => _bytes.WrittenSpan.ToArray();
}

/// <summary>Reads what a <see cref="StateWriter"/> wrote, in the same order.</summary>
internal ref struct StateReader(ReadOnlySpan<byte> state)
{
    private ReadOnlySpan<byte> _rest = state;

    public T Read<T>()
        where T : unmanaged
    {
        T value = default;
        ReadAll(new Span<T>(ref value));
        return value;
    }

    public void ReadAll<T>(scoped Span<T> values)
        where T : unmanaged
    {
        int length = values.Length * Unsafe.SizeOf<T>();
        _rest[..length].CopyTo(MemoryMarshal.AsBytes(values));
        _rest = _rest[length..];
    }

    public void ReadCounts(scoped Span<int> counts)
    {
        var bytes = _rest;
        int at = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            int count = 0, shift = 0;
            for (; bytes[at] >= 0x80; shift += 7)
            {
                count |= (bytes[at++] & 0x7F) << shift;
            }

            counts[i] = count | (bytes[at++] << shift);
        }

        _rest = bytes[at..];
    }
}
