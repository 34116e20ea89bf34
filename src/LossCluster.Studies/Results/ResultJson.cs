using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LossCluster.Studies.Results;

/// <summary>The part of a result that every format version has.</summary>
internal sealed record ResultHeader(int Format);

/// <summary>The JSON form of results, generated at build time to keep start-up short.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true)]
[JsonSerializable(typeof(ResultHeader))]
[JsonSerializable(typeof(StudyResult))]
internal sealed partial class ResultJson : JsonSerializerContext
{
    /// <summary>Indented, and with names left in their own alphabet.</summary>
    public static ResultJson Readable => field ??= new(new JsonSerializerOptions(Default.Options)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });
}
