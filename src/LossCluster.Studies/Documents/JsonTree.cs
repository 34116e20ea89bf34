using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace LossCluster.Studies.Documents;

/// <summary>Turns JSON into <see cref="Node"/>s and back. Comments and trailing commas are accepted.</summary>
internal sealed partial class JsonTree
{
    private readonly byte[] _bytes;
    private readonly string _source;
    private int _scanned, _line = 1, _lineStart, _values;

    private JsonTree(string text, string source) => (_bytes, _source) = (Encoding.UTF8.GetBytes(text), source);

    public static Node Parse(string text, string source)
    {
        var tree = new JsonTree(text, source);
        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = 2 * Limits.Nesting,
        };
        var reader = new Utf8JsonReader(tree._bytes, options);
        try
        {
            reader.Read();
            var root = tree.Read(ref reader);
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            var place = new Place(source, (int)(error.LineNumber ?? 0) + 1, (int)(error.BytePositionInLine ?? 0) + 1);
            throw new StudyException(
                place, $"this is not valid JSON: {Quote.Printable(error.Message.Split(" LineNumber:")[0].TrimEnd('.'))}");
        }
        catch (InvalidOperationException)
        {
            throw new StudyException(
                tree.PlaceOf(reader.TokenStartIndex), "this is not valid JSON: the text holds half of a surrogate pair");
        }
    }

    public static string ToText(Node node)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            Write(writer, node);
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public static JsonElement ToElement(Node node) => JsonElement.Parse(ToText(node));

    private static void Write(Utf8JsonWriter writer, Node node)
    {
        switch (node)
        {
            case Mapping mapping:
                writer.WriteStartObject();
                foreach (var (key, value) in mapping.Entries)
                {
                    writer.WritePropertyName(key.Text);
                    Write(writer, value);
                }

                writer.WriteEndObject();
                break;
            case Sequence sequence:
                writer.WriteStartArray();
                foreach (var item in sequence.Items)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            case Scalar { Quoted: false } scalar when Literal().IsMatch(scalar.Text):
                writer.WriteRawValue(scalar.Text, skipInputValidation: true);
                break;
            case Scalar { IsNull: true, Text: not "~" }:
                writer.WriteNullValue();
                break;
            case Scalar scalar:
                writer.WriteStringValue(scalar.Text);
                break;
        }
    }

    [GeneratedRegex(@"\A(true|false|-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?)\z")]
    private static partial Regex Literal();

    private Node Read(ref Utf8JsonReader reader)
    {
        var place = PlaceOf(reader.TokenStartIndex);
        Limits.CheckDocument(place, ++_values, reader.CurrentDepth + 1);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                List<Entry> entries = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    var key = (Scalar)Read(ref reader);
                    reader.Read();
                    entries.Add(new Entry(key, Read(ref reader)));
                }

                return Mapping.Checked(place, entries);
            case JsonTokenType.StartArray:
                List<Node> items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(Read(ref reader));
                }

                return new Sequence(place, items);
            case JsonTokenType.String or JsonTokenType.PropertyName:
                return new Scalar(place, reader.GetString() ?? "", Quoted: true);
            default:
                return new Scalar(place, Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    private Place PlaceOf(long offset)
    {
        for (; _scanned < offset; _scanned++)
        {
            if (_bytes[_scanned] == '\n')
            {
                (_line, _lineStart) = (_line + 1, _scanned + 1);
            }
        }

        return new Place(_source, _line, (int)offset - _lineStart + 1);
    }
}
