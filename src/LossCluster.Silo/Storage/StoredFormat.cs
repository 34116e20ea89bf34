using static System.FormattableString;

namespace LossCluster.Silo.Storage;

/// <summary>The version of what is stored, and the way to it from each earlier one. Messages have a version of their own.</summary>
internal static class StoredFormat
{
    public const int Current = 3;

    /// <summary>Why a format cannot be read; null if it can.</summary>
    public static string? Objection(long format) => format is >= 1 and <= Current
        ? null
        : Invariant($"the stored state has format version {format}, but this release reads format versions 1 to {Current}");

    /// <summary>A record's bytes in the current format. It is migrated each time it is read, until it is next written.</summary>
    /// <exception cref="InvalidDataException">The format is a later release's.</exception>
    public static byte[] Migrate(string record, int format, byte[] bytes) => Objection(format) is { } objection
        ? throw new InvalidDataException(objection)
        : Enumerable.Range(format, Current - format).Aggregate(bytes, (migrated, from) => Step(record, from, migrated));

    // From one format to the next. A record that is not named is the same in both.
    private static byte[] Step(string record, int from, byte[] bytes) => (record, from) switch
    {
        // From format 2, a checkpoint starts by saying which format's layouts its method wrote, and ends with a block for its fingerprint.
        ("checkpoint", 1) => [1, 0, 0, 0, .. bytes, 0, 0, 0, 0],
        ("search", 1) => Format1SearchLog.Migrate(bytes),
        _ => bytes,
    };
}
