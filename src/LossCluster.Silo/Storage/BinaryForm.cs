using System.Runtime.InteropServices;

namespace LossCluster.Silo.Storage;

/// <summary>Arrays in binary records: a count, then the items as they lie in memory (little-endian on every supported processor).</summary>
internal static class BinaryForm
{
    public static ReadOnlyMemory<byte> Write(Action<BinaryWriter> write, int expectedBytes = 0)
    {
        using var bytes = new MemoryStream(expectedBytes);
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    public static void WriteBlock<T>(this BinaryWriter writer, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items));
    }

    public static T[] ReadBlock<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var items = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
