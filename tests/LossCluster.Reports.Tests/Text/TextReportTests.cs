using LossCluster.Reports.Tests.Support;

namespace LossCluster.Reports.Tests.Text;

public sealed class TextReportTests
{
    [Fact]
    public void OnePointGivesItsAnswerAndThenItsParts()
    {
        // Erlang's formula for two channels and one Erlang gives 1/5.
        const string Expected = """
            study (seed 1)

            Network blocking: 0.2000000  (exact)
            Method exact, status exact: 1.0 s (1.0 s of CPU)

            Route  Blocking   Carried load
            -----  ---------  ------------
            r1     0.2000000  0.8000000

            Link  Utilization
            ----  -----------
            l1    0.4000000

            """;

        Assert.Equal(Expected, Samples.Exact(LossModels.OneLink(2, 1)).Text());
    }

    [Fact]
    public void ALongTableIsCutToItsWorstRows()
    {
        string[] lines = Samples.ManyCells.Text().Split('\n');
        var worst = Samples.ManyCells.Points[0].Estimates.OrderByDescending(estimate => estimate.Value).Take(10);

        Assert.Equal(worst.Select(estimate => estimate.Route), lines.Select(line => line.Split(' ')[0]).Where(word => word is ['c', ..]));
        Assert.Contains("The 10 of 40,000 with the highest blocking; --format csv or json gives them all.", lines);
    }

    [Fact]
    public void NothingThatATerminalWouldObeyIsWritten()
    {
        const string Name = "[red]a\u001b[2J\r\u009b\u202Eb";
        var result = Samples.Closed.Change(point => point with
        {
            Method = Name,
            Warnings = [Name],
            Notes = [Name],
            Estimates = [.. point.Estimates.Select(e => e with { Class = e.Class is null ? null : Name, Measure = e.Measure + Name })],
        });
        string text = (result with { Name = Name }).Text();

        Assert.StartsWith("[red]a\uFFFD[2J\uFFFD\uFFFD\uFFFDb (seed 1)", text, StringComparison.Ordinal);
        Assert.DoesNotContain(text, c => c is '\u001b' or '\r' or '\u009b' or '\u202E');
    }

    [Fact]
    public void ASearchsAnswerComesBeforeItsPoints() =>
        Assert.Equal($"model.load = 0.5: {Samples.Searches.Searches[0].Summary}", Samples.Searches.Text().Split('\n')[1]);

    [Fact]
    public void ASweepMarksWhatIsUnreliableAndSaysWhyAPointFailed()
    {
        string text = Samples.Troubled.Text();

        Assert.Matches(@"\n8 +0\.5 +2\.00e-4 \(unreliable\) +0 to 9\.00e-4 +exact +cancelled", text);
        Assert.Contains("Warning: model.channels = 12, model.load = 0.25: The tables do not fit", text, StringComparison.Ordinal);
    }

    [Fact]
    public void AWarningThatPointsShareIsGivenOnce() => Assert.EndsWith(
        "\n\nWarning: at 8 points: Beware.\n",
        Samples.Sweep.Change(point => point with { Warnings = ["Beware."] }).Text(),
        StringComparison.Ordinal);

    [Fact]
    public void AComparisonShowsEfficiency() => Assert.Matches(@"filtered-gibbs +1\.0 s +9\.0e5\n", Samples.Comparison.Text());
}
