using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Files;

/// <summary>The one place where users' bytes become text.</summary>
internal static partial class TextDecoder
{
    // Western words have at most three accented letters in a row. Cyrillic, Greek and East Asian text has more.
    private const int LongestWesternRun = 3;
    private const int DeclarationBytes = 200;

    /// <summary>
    /// Decodes by the byte-order mark. Without one: as UTF-16 if it looks so, as UTF-8 if that is valid, as an XML
    /// declaration says, or else as Windows-1252.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var encoding = bytes switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..] =>
                throw new StudyException(new Place(name), "this is a workbook or an archive; save the sheet as CSV, or unpack the file"),
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) || bytes.TrimEnd((byte)0).Contains((byte)0) => Encoding.UTF8,
            _ => Declared(bytes) ?? Western(bytes, name),
        };
        string text = Tidy(encoding.GetString(bytes));
        return text.IndexOf('\0') is >= 0 and var nul
            ? throw new StudyException(new Place(name, text.AsSpan(0, nul).Count('\n') + 1), "this is not text: it holds a NUL character")
            : text;
    }

    /// <summary>The text with <c>\n</c> for every line end, and with no byte-order mark, padding or Markdown fence around it.</summary>
    public static string Tidy(string text)
    {
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return text.AsSpan().TrimEnd() is ['`', '`', '`', .. var fenced, '\n', '`', '`', '`'] && fenced.IndexOf('\n') is >= 0 and var start
            ? fenced[start..].ToString()
            : text;
    }

    private static Encoding? Declared(ReadOnlySpan<byte> bytes)
    {
        var match = XmlEncoding().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, DeclarationBytes)]));
        return match.Success ? CodePagesEncodingProvider.Instance.GetEncoding(match.Groups[1].Value) : null;
    }

    // Windows-1252, unless the bytes are mostly UTF-8 or look like another alphabet, either of which it would garble.
    private static Encoding Western(ReadOnlySpan<byte> bytes, string name)
    {
        int valid = 0, invalid = 0, firstInvalid = 0, run = 0, longestRun = 0;
        for (int i = 0, length; i < bytes.Length; i += length)
        {
            if (Rune.DecodeFromUtf8(bytes[i..], out _, out length) != OperationStatus.Done)
            {
                firstInvalid = invalid++ == 0 ? i : firstInvalid;
            }
            else if (length > 1)
            {
                valid++;
            }

            run = bytes[i] < 0x80 ? 0 : run + (i > 0 && bytes[i] == bytes[i - 1] ? 0 : length);
            longestRun = Math.Max(longestRun, run);
        }

        return valid < invalid && longestRun <= LongestWesternRun && !bytes.StartsWith(Encoding.UTF8.Preamble)
            ? CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1
            : throw new StudyException(
                new Place(name, bytes[..firstInvalid].Count((byte)'\n') + 1),
                "the file's encoding is mixed, or is none of UTF-8, UTF-16 and Windows-1252; save it as UTF-8");
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex XmlEncoding();
}
