using LossCluster.Studies.Results;
using static System.FormattableString;

namespace LossCluster.Reports;

/// <summary>The sentences that go with a result's figures.</summary>
internal static class Remarks
{
    // A swept setting may be a whole model.
    private const int LongestSettings = 200;

    /// <summary>A search's answer, after the swept settings that it is for.</summary>
    public static string Of(SearchResult search) => At(Names.Settings(search.Parameters), search.Summary);

    /// <summary>Every warning, those of failed and unreliable points first. One that many points share is given once.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<PointResult> points) =>
        from point in points.OrderBy(point => (point.Status != PointStatus.Failed, point.Estimates is [{ Reliable: true }, ..]))
        from text in point.Error is { } error ? point.Warnings.Union([error]) : point.Warnings
        group point by text into same
        select At(same.Count() > 1 ? Invariant($"at {same.Count():N0} points") : Names.Settings(same.First().Parameters), same.Key);

    private static string At(string place, string text) => place.Length == 0 ? text : $"{Names.Fit(place, LongestSettings)}: {text}";
}
