using System.Globalization;
using LossCluster.Studies;
using LossCluster.Studies.Sweeps;
using static System.FormattableString;

namespace LossCluster.Silo.Points;

/// <summary>One run of one method on one network.</summary>
/// <param name="Study">The study's id.</param>
/// <param name="Index">The place in its sweep.</param>
/// <param name="Probe">The value that its search is trying there, if it has a search.</param>
[GenerateSerializer, Immutable, Alias("point")]
internal sealed record PointId(string Study, int Index, double? Probe = null)
{
    /// <summary>The key of its coordinator, and of its records.</summary>
    public string Key => Probe is null ? Invariant($"{Study}/{Index}") : Invariant($"{Study}/{Index}/{Probe:R}");

    public static PointId Parse(string key)
    {
        string[] parts = key.Split('/');
        var culture = CultureInfo.InvariantCulture;
        return new PointId(parts[0], int.Parse(parts[1], culture), parts.Length > 2 ? double.Parse(parts[2], culture) : null);
    }

    public Parameter[] Parameters(Study study) =>
        Probe is { } value && study.Search is { } search ? [.. study.Sweep.At(Index), search.At(value)] : study.Sweep.At(Index);
}
