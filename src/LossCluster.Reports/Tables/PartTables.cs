using LossCluster.Core;
using LossCluster.Studies.Results;
using static System.FormattableString;

namespace LossCluster.Reports.Tables;

/// <summary>One point's tables: a row for each route, link, class or station, and a column for each measure.</summary>
internal static class PartTables
{
    /// <summary>A table for each subject. One of more than the most rows is cut to the worst few.</summary>
    public static IEnumerable<(Subject Subject, Table Table)> Of(PointResult point, string confidence, int most, int few) =>
        from estimate in point.Estimates
        group estimate by estimate.About() into parts
        where parts.Key != Subject.Network
        select (parts.Key, Build(parts, confidence, most, few));

    // The first measure gets its interval too, and ranks the rows.
    private static Table Build(IGrouping<Subject, Estimate> parts, string confidence, int most, int few)
    {
        string[] measures = [.. parts.Select(estimate => estimate.Measure).Distinct()];
        var rows = parts.GroupBy(estimate => (estimate.Route ?? estimate.Link ?? estimate.Class, estimate.Station)).ToList();
        double? Badness(IEnumerable<Estimate> row) => row.FirstOrDefault(estimate => estimate.Measure == measures[0])?.Badness();
        var shown = rows.Count <= most ? rows : [.. rows.OrderByDescending(Badness).Take(few)];
        string order = measures[0] == Measures.Throughput ? "lowest" : "highest";
        return new Table(
            [Names.Title(parts.Key.Noun()), Names.Measure(measures[0]), $"{confidence} interval", .. measures[1..].Select(Names.Measure)],
            [.. shown.Select(row => Row(row, measures))],
            shown == rows ? null : Invariant($"The {shown.Count} of {rows.Count:N0} with the {order} {Figures.Words(measures[0])}"));
    }

    private static string[] Row(IEnumerable<Estimate> row, string[] measures)
    {
        var cells = Array.ConvertAll(measures, measure => row.FirstOrDefault(estimate => estimate.Measure == measure));
        string interval = cells[0] is { StandardError: > 0 } first ? Figures.Interval(first) : "";
        return [Names.Part(row.First()), Figures.Cell(cells[0]), interval, .. cells[1..].Select(Figures.Cell)];
    }
}
