using System.Globalization;
using System.Text.Json;
using LossCluster.Core;
using LossCluster.Studies;
using LossCluster.Studies.Results;
using static System.FormattableString;

namespace LossCluster.Reports;

/// <summary>How numbers and measures read in every report.</summary>
internal static class Figures
{
    /// <summary>A number to so many significant digits, with an exponent where it is very small or large.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        string format = size == 0 ? "0"
            : size is < 1e-3 or >= 1e7 ? $"0.{new string('0', digits - 1)}e0"
            : Invariant($"F{Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size) + 1e-12))}");
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>An estimate's value, to the digits that its interval bears out.</summary>
    public static string Value(Estimate estimate) => Number(estimate.Value, Digits(estimate));

    /// <summary>An estimate's interval in words: its ends, or that it is exact or approximate.</summary>
    public static string Interval(Estimate estimate) => (estimate.Low, estimate.High) switch
    {
        _ when estimate.StandardError == 0 => "exact",
        ({ } low, { } high) => $"{Number(low, Digits(estimate))} to {Number(high, Digits(estimate))}",
        _ => "approximate",
    };

    /// <summary>An estimate's value with its precision, or with the word that it is unreliable; empty if there is none.</summary>
    public static string Cell(Estimate? estimate) => estimate is null ? ""
        : estimate.IsDoubted() ? $"{Value(estimate)} (unreliable)"
        : estimate.StandardError > 0 ? $"{Value(estimate)} {Precision(estimate.Precision)}"
        : Value(estimate);

    /// <summary>An estimate's interval after its confidence level, and its conservative bound if it has one.</summary>
    public static string Bounds(Estimate estimate, string confidence) =>
        (estimate.StandardError > 0 ? $"{confidence} interval {Interval(estimate)}" : Interval(estimate))
        + (estimate.ConservativeHigh is { } high ? $"; conservative bound {Number(high)}" : "");

    /// <summary>The samples and the time that a point took.</summary>
    public static string Effort(PointResult point) =>
        (point.Samples > 0 ? $"{Count(point.Samples)} samples in " : "")
        + $"{Duration(point.WallSeconds)} ({Duration(point.CpuSeconds)} of CPU)";

    /// <summary>A relative precision, such as ±0.84%.</summary>
    public static string Precision(double share) => share < 1e-5 ? "±<0.001%" : share < 10 ? $"±{Number(100 * share, 2)}%" : "±>1000%";

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 120 => Invariant($"{seconds:0} s"),
        < 7200 => Invariant($"{seconds / 60:0} min"),
        < 172800 => Invariant($"{seconds / 3600:0.#} h"),
        _ => Invariant($"{seconds / 86400:0.#} days"),
    };

    public static string Count(long count) => count < 10_000_000 ? Invariant($"{count:N0}") : Number(count, 3);

    /// <summary>A measure's name in words: <c>carriedLoad</c> is "carried load".</summary>
    public static string Words(string measure) =>
        string.Concat(measure.Select(c => char.IsAsciiLetterUpper(c) ? $" {char.ToLowerInvariant(c)}" : $"{c}"));

    /// <summary>A swept setting's value as the study wrote it.</summary>
    public static string Text(JsonElement value) => Text(value, text => text);

    /// <summary>A value on one line, in YAML's flow style, with its strings quoted as the caller sees fit.</summary>
    public static string Text(JsonElement value, Func<string, string> quote) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            $"{{{string.Join(", ", value.EnumerateObject().Select(entry => $"{quote(entry.Name)}: {Text(entry.Value, quote)}"))}}}",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(item => Text(item, quote)))}]",
        JsonValueKind.String => quote(value.GetString() ?? ""),
        _ => value.GetRawText(),
    };

    /// <summary>A swept setting's value as a number; null if it is not one.</summary>
    public static double? Numeric(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number) ? number : null;

    public static string Status(PointStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>The study's confidence level, such as 95%; the mere word if it is swept, or can no longer be read.</summary>
    public static string Confidence(StudyResult result)
    {
        const string Unknown = "confidence";
        try
        {
            return result.Points is [var first, ..] && first.Parameters.Keys.Any(path => path is "stop" or "stop.confidence")
                ? Unknown
                : Invariant($"{100 * result.StopAt(null).Rule.Confidence:0.####}%");
        }
        catch (StudyException)
        {
            return Unknown;
        }
    }

    private static int Digits(Estimate estimate) => estimate.StandardError switch
    {
        null => 4,
        0 => 7,
        _ => (int)Math.Clamp(2 - Math.Log10(estimate.Precision), 3, 9),
    };
}
