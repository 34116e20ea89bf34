using System.Text;
using System.Text.Unicode;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Files;

/// <summary>The one place where users' bytes become text.</summary>
internal static class TextDecoder
{
    /// <summary>Decodes by the byte-order mark; without one, as UTF-16 if it looks so, as UTF-8 if that is valid, else as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.Contains('\0')
            ? throw new StudyException(new Place(name), "this is not a text file; save it as YAML, JSON or CSV text")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
