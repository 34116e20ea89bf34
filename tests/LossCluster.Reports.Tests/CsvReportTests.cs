using LossCluster.Core;
using LossCluster.Reports.Tests.Support;
using LossCluster.Studies.Results;

namespace LossCluster.Reports.Tests;

public sealed class CsvReportTests
{
    [Fact]
    public void ARowHoldsAPointsSettingsAndOneEstimateInFull()
    {
        string[] lines = Lines(Samples.Swept([(8, -0.5, Samples.Blocking(1.0 / 3, 0.25, 0.5))]));

        Assert.Equal(
            "point,model.channels,model.load,method,status,samples,measure,route,link,class,station,"
                + "value,standardError,low,high,reliable,conservativeHigh",
            lines[0]);
        Assert.Equal(["1,8,-0.5,exact,exact,0,blocking,,,,,0.3333333333333333,0.0625,0.25,0.5,true,"], lines[1..]);
    }

    [Fact]
    public void PointsWithNoEstimatesAndSearchesHaveRowsOfTheSameWidth()
    {
        string[] troubled = Lines(Samples.Troubled), searches = Lines(Samples.Searches);

        Assert.StartsWith("5,12,0.25,exact,failed,0,,", troubled[5], StringComparison.Ordinal);
        Assert.StartsWith(",0.5,,search,resolved,,model.channels,", searches[^3], StringComparison.Ordinal);
        Assert.Single(troubled.Concat(searches).Select(line => line.Count(',')).Distinct());
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-a", "'-a")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\t=1", "'\t=1")]
    [InlineData("a;=1", "a;=1")]
    [InlineData("a,\"b\"", "a,\"\"b\"\"")]
    public void ANameStaysTextInASpreadsheet(string name, string written)
    {
        var result = Samples.Cells.Change(point => point with { Estimates = [Estimate.Exact(Measures.Blocking, 1) with { Route = name }] });
        string[] forms = name.AsSpan().ContainsAny(",;\t") ? [$"\"{written}\""] : [written, $"\"{written}\""];

        Assert.Contains(Lines(result)[1], forms.Select(cell => $"1,exact,exact,0,blocking,{cell},,,,1,0,1,1,true,"));
        Assert.Contains(Samples.Written(output => CsvReport.WriteStates([name], [[3]], output)), forms.Select(cell => $"{cell}\n3\n"));
    }

    private static string[] Lines(StudyResult result) => Samples.Written(output => CsvReport.Write(result, output)).TrimEnd().Split('\n');
}
