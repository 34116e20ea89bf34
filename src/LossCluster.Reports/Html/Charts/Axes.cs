using OxyPlot;
using OxyPlot.Axes;

namespace LossCluster.Reports.Html.Charts;

/// <summary>OxyPlot's axes in the page's style, with a scale's own ticks: its logarithmic ones crowd over tens of decades.</summary>
internal static class Axes
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1b2733"), Soft = OxyColor.Parse("#586675");

    private const int LongestTitle = 44;

    public static Axis Of(Scale scale, AxisPosition position, string title, bool whole = false)
    {
        // Labels such as 2.905×10⁻⁵ need more room side by side.
        var ticks = scale.Ticks(7);
        ticks = position == AxisPosition.Bottom && ticks.Sum(tick => scale.Label(tick).Length + 2) > 34 ? scale.Ticks(4) : ticks;
        ticks = whole && ticks.Exists(double.IsInteger) ? ticks.FindAll(double.IsInteger) : ticks;
        Axis axis = scale.IsLogarithmic ? new Logarithmic(ticks) : new Linear(ticks);
        (axis.Minimum, axis.Maximum, axis.LabelFormatter) = (scale.Least, scale.Most, scale.Label);
        (axis.Title, axis.TitleColor, axis.AxisTitleDistance, axis.ClipTitle) = (Literal(title, LongestTitle), Soft, 8, false);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#e6eaef"));
        return Styled(axis, position);
    }

    /// <summary>An axis that names the rows of a chart, from the top down.</summary>
    public static Axis Of(IReadOnlyList<string> rows, AxisPosition position, int longest) => Styled(
        new Linear([.. rows.Select((_, row) => (double)row)])
        {
            Minimum = -0.6,
            Maximum = rows.Count - 0.4,
            StartPosition = 1,
            EndPosition = 0,
            LabelFormatter = row => Literal(rows[(int)row], longest),
        },
        position);

    // OxyPlot would set what follows _{ or ^{ as a subscript or a superscript, so a word joiner goes between.
    private static string Literal(string text, int longest) => Names.Fit(text, longest)
        .Replace("_{", "_\u2060{", StringComparison.Ordinal).Replace("^{", "^\u2060{", StringComparison.Ordinal);

    private static Axis Styled(Axis axis, AxisPosition position)
    {
        (axis.Position, axis.TickStyle, axis.AxisTickToLabelDistance) = (position, TickStyle.None, 6);
        return axis;
    }

    private sealed class Linear(List<double> ticks) : LinearAxis
    {
        public override void GetTickValues(out IList<double> labels, out IList<double> major, out IList<double> minor) =>
            (labels, major, minor) = (ticks, ticks, []);
    }

    private sealed class Logarithmic(List<double> ticks) : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> labels, out IList<double> major, out IList<double> minor) =>
            (labels, major, minor) = (ticks, ticks, []);
    }
}
