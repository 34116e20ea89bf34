using System.Text.Json;
using LossCluster.Core;
using LossCluster.Core.Estimators;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Results;
using static System.FormattableString;

namespace LossCluster.Reports.Text;

/// <summary>A result as tables for a terminal: the answer first, then the parts, then what to beware of.</summary>
internal static class TextReport
{
    // Longer tables are cut, since JSON and CSV hold everything.
    private const int MostParts = 20, PartsWhenCut = 10, MostPoints = 200, MostRemarks = 12, MostSweptMeasures = 4;

    private const string Everything = "--format csv or json gives them all";

    public static void Write(StudyResult result, TextWriter output)
    {
        output.WriteLine(Invariant($"{Quote.Printable(result.Name)} (seed {result.Seed})"));
        foreach (var search in result.Searches)
        {
            output.WriteLine(Quote.Printable($"{Prefix(search.Parameters)}{search.Summary}"));
        }

        output.WriteLine();
        if (result.Points is [{ Parameters.Count: 0 } only])
        {
            WritePoint(only, Figures.Confidence(result), output);
        }
        else if (result.Points.Count > 0)
        {
            WriteSweep(result.Points, Figures.Confidence(result), output);
        }
        else
        {
            output.WriteLine("No point has started yet.");
        }

        WriteRemarks(result.Points, output);
    }

    private static string Prefix(IReadOnlyDictionary<string, JsonElement> parameters) =>
        parameters.Count == 0 ? "" : string.Join(", ", parameters.Select(setting => $"{setting.Key} = {Figures.Text(setting.Value)}")) + ": ";

    private static bool IsDoubted(Estimate estimate) => !estimate.Reliable && estimate.StandardError is not null;

    private static string Cell(Estimate? estimate) => estimate is null ? ""
        : IsDoubted(estimate) ? $"{Figures.Value(estimate)} (unreliable)"
        : estimate.StandardError > 0 ? $"{Figures.Value(estimate)} {Figures.Precision(estimate.Precision)}"
        : Figures.Value(estimate);

    private static string Title(string words) => char.ToUpperInvariant(words[0]) + words[1..];

    private static string Name(Estimate estimate) => estimate switch
    {
        { Class: { } name } => $"{Title(Figures.Words(estimate.Measure))} of {name}",
        { Measure: Measures.Blocking } => "Network blocking",
        _ => Title(Figures.Words(estimate.Measure)),
    };

    private static bool IsAboutNetwork(Estimate estimate) => estimate is { Route: null, Link: null, Class: null, Station: null };

    private static void WritePoint(PointResult point, string confidence, TextWriter output)
    {
        foreach (var estimate in point.Estimates.Where(IsAboutNetwork))
        {
            string interval = estimate.StandardError > 0 ? $"{confidence} interval {Figures.Interval(estimate)}" : Figures.Interval(estimate);
            string bound = estimate.ConservativeHigh is { } high ? $"; conservative bound {Figures.Number(high)}" : "";
            output.WriteLine($"{Name(estimate)}: {Cell(estimate)}  ({interval}{bound})");
        }

        string samples = point.Samples > 0 ? $"{Figures.Count(point.Samples)} samples in " : "";
        output.WriteLine(
            $"Method {Quote.Printable(point.Method)}, status {Figures.Status(point.Status)}: {samples}{Figures.Duration(point.WallSeconds)} ({Figures.Duration(point.CpuSeconds)} of CPU)");
        foreach (var table in point.Estimates.Where(estimate => !IsAboutNetwork(estimate)).GroupBy(Subject))
        {
            WriteParts(table.Key, [.. table], confidence, output);
        }
    }

    private static string Subject(Estimate estimate) => estimate switch
    {
        { Route: not null } => "route",
        { Link: not null } => "link",
        { Station: null } => "class",
        { Class: null } => "station",
        _ => "class at station",
    };

    // A row for each route, link, class or station, and a column for each measure. The first measure gets its interval too.
    private static void WriteParts(string subject, List<Estimate> estimates, string confidence, TextWriter output)
    {
        string[] measures = [.. estimates.Select(estimate => estimate.Measure).Distinct()];
        var rows = estimates.GroupBy(e => (e.Route ?? e.Link ?? e.Class ?? e.Station ?? "", e.Class is null ? null : e.Station)).ToList();
        double Rank(IEnumerable<Estimate> row) => row.First() is var first && first.Measure == Measures.Throughput ? -first.Value : first.Value;
        var shown = rows.Count <= MostParts ? rows : [.. rows.OrderByDescending(Rank).Take(PartsWhenCut)];
        output.WriteLine();
        Columns.Write(
            output,
            [Title(subject), Title(Figures.Words(measures[0])), $"{confidence} interval", .. measures.Skip(1).Select(measure => Title(Figures.Words(measure)))],
            shown.Select(row =>
            {
                var cells = Array.ConvertAll(measures, measure => row.FirstOrDefault(estimate => estimate.Measure == measure));
                string interval = cells[0] is { StandardError: > 0 } first ? Figures.Interval(first) : "";
                return (string[])[row.Key.Item2 is { } station ? $"{row.Key.Item1} at {station}" : row.Key.Item1, Cell(cells[0]), interval, .. cells.Skip(1).Select(Cell)];
            }));
        if (shown.Count < rows.Count)
        {
            string order = measures[0] == Measures.Throughput ? "lowest" : "highest";
            output.WriteLine(Invariant($"The {shown.Count} of {rows.Count:N0} with the {order} {Figures.Words(measures[0])}; {Everything}."));
        }
    }

    private static void WriteSweep(IReadOnlyList<PointResult> points, string confidence, TextWriter output)
    {
        var shown = points.Take(MostPoints).ToList();
        string[] paths = [.. shown.SelectMany(point => point.Parameters.Keys).Distinct()];
        bool comparing = shown.Exists(point => point.Diagnostics?.ContainsKey(Diagnostic.RelativeEfficiency) == true);
        IEnumerable<Estimate> Chief(PointResult point) => point.Headline.Take(comparing ? 1 : MostSweptMeasures - 1).Union(point.Estimates.Where(e => IsAboutNetwork(e) && !comparing));
        string[] names = [.. shown.SelectMany(Chief).Select(Name).Distinct().Take(MostSweptMeasures)];
        string Figure(PointResult point, string key) => comparing && point.Diagnostics?.GetValueOrDefault(key) is > 0 and var figure ? Figures.Number(figure, 3) : "";
        Columns.Write(
            output,
            [.. paths, .. names, $"{confidence} interval", "Method", "Status", "Samples", "CPU", "Efficiency", "Variance inflation", "Effective samples"],
            shown.Select(point => (string[])
            [
                .. paths.Select(path => point.Parameters.TryGetValue(path, out var value) && !(comparing && path == "method") ? Figures.Text(value) : ""),
                .. names.Select(name => Cell(Chief(point).FirstOrDefault(estimate => Name(estimate) == name))),
                names.Length == 1 && point.Headline is [{ StandardError: > 0 } headline, ..] ? Figures.Interval(headline) : "",
                point.Method,
                comparing && point.Status != PointStatus.Failed ? "" : Figures.Status(point.Status),
                point.Samples > 0 ? Figures.Count(point.Samples) : "",
                Figures.Duration(point.CpuSeconds),
                Figure(point, Diagnostic.RelativeEfficiency),
                Figure(point, Diagnostic.VarianceInflation),
                Figure(point, Diagnostic.EffectiveSampleSize),
            ]));
        if (points.Count > shown.Count)
        {
            output.WriteLine(Invariant($"The first {shown.Count} of {points.Count:N0} points; {Everything}."));
        }

        if (comparing)
        {
            output.WriteLine("Efficiency is value² / (variance × CPU seconds): twice as much reaches a precision in half the time.");
        }
    }

    private static void WriteRemarks(IReadOnlyList<PointResult> points, TextWriter output)
    {
        // In a sweep, the table already shows what auto chose, and a warning that many points share is given once.
        var warnings = points.SelectMany(point => point.Warnings.Select(text => (Point: point, Text: text))).GroupBy(warning => warning.Text, warning => warning.Point);
        List<string> lines =
        [
            .. points is [{ Notes: { } notes }] ? notes.Select(note => $"Note: {note}") : [],
            .. warnings.Select(same => Invariant($"Warning: {(same.Count() > 1 ? $"at {same.Count()} points: " : Prefix(same.First().Parameters))}{same.Key}")),
        ];
        if (lines.Count > 0)
        {
            output.WriteLine();
        }

        lines.Take(MostRemarks).ToList().ForEach(line => output.WriteLine(Quote.Printable(line)));
        if (lines.Count > MostRemarks)
        {
            output.WriteLine(Invariant($"There are {lines.Count - MostRemarks:N0} more warnings; --format json gives them all."));
        }
    }
}
