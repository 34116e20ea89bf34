using LossCluster.Studies.Documents;
using static System.FormattableString;

namespace LossCluster.Studies.Files;

/// <summary>A user's file, decoded, with <c>\n</c> for every line end.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Text">Its contents.</param>
internal sealed record SourceFile(string Name, string Text)
{
    /// <summary>Reads a file from the disk. If it cannot be opened, the error is put at the place that named it.</summary>
    public static SourceFile Load(string path, Place? namedAt = null, int most = Limits.FileBytes)
    {
        StudyException Refusal(string cause) => namedAt is { } place
            ? new(place, $"cannot read {Quote.Printable(path)}: {cause}")
            : new(new Place(Quote.Printable(path)), cause);
        try
        {
            // A pipe has no length, so the limit is also kept while reading.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            var chunk = new byte[1 << 16];
            for (int count; (count = stream.Read(chunk)) > 0; bytes.Write(chunk, 0, count))
            {
                if ((stream.CanSeek ? Math.Max(stream.Length, bytes.Length + count) : bytes.Length + count) > most)
                {
                    throw Refusal(Invariant($"the file is larger than the limit of {most >> 20} MB"));
                }
            }

            return new SourceFile(path, TextDecoder.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refusal(error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "it is a folder, not a file",
                UnauthorizedAccessException => "permission is denied",
                _ => error.Message,
            });
        }
    }
}
