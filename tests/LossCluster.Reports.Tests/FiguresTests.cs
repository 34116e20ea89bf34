using System.Text.Json;
using LossCluster.Core;
using LossCluster.Reports.Tests.Support;

namespace LossCluster.Reports.Tests;

public sealed class FiguresTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(2.90712e-5, "2.907e-5")]
    [InlineData(0.001, "0.001000")]
    [InlineData(0.07416931, "0.07417")]
    [InlineData(-12.3456, "-12.35")]
    [InlineData(123456.7, "123457")]
    [InlineData(9.99996e9, "1.000e10")]
    [InlineData(1e-300, "1.000e-300")]
    public void ANumberHasFourDigits(double value, string text) => Assert.Equal(text, Figures.Number(value));

    [Fact]
    public void AnEstimateHasTheDigitsThatItsIntervalBearsOut()
    {
        Assert.Equal("0.123 ±20%", Figures.Cell(Samples.Blocking(0.1234567, 0.0987654, 0.148148)));
        Assert.Equal("0.12346 ±0.081%", Figures.Cell(Samples.Blocking(0.1234567, 0.1233567, 0.1235567)));
        Assert.Equal("0 (unreliable)", Figures.Cell(Samples.Blocking(0, 0, 1e-6, reliable: false)));
        Assert.Equal("0.1234567", Figures.Cell(Estimate.Exact(Measures.Blocking, 0.1234567)));
    }

    [Fact]
    public void BoundsSayWhatKindOfAnswerItIs()
    {
        Assert.Equal("exact", Figures.Bounds(Estimate.Exact(Measures.Blocking, 0.1), "95%"));
        Assert.Equal("approximate", Figures.Bounds(Estimate.Approximate(Measures.Blocking, 0.1), "95%"));
        Assert.Equal(
            "95% interval 0.0900 to 0.110; conservative bound 0.2000",
            Figures.Bounds(Samples.Blocking(0.1, 0.09, 0.11) with { ConservativeHigh = 0.2 }, "95%"));
    }

    [Theory]
    [InlineData(0.256, "0.26 s")]
    [InlineData(90, "90 s")]
    [InlineData(600, "10 min")]
    [InlineData(9000, "2.5 h")]
    [InlineData(259200, "3 days")]
    public void ADurationIsInAFittingUnit(double seconds, string text) => Assert.Equal(text, Figures.Duration(seconds));

    [Theory]
    [InlineData("stop: {confidence: 0.999}", "99.9%")]
    [InlineData("seed: 1", "95%")]
    [InlineData("sweep: {stop.confidence: [0.9, 0.99]}", "confidence")]
    public void TheConfidenceLevelIsTheStudysOwn(string setting, string text) =>
        Assert.Equal(text, Figures.Confidence(Samples.Exact(LossModels.OneLink(2, 1), setting)));

    [Fact]
    public void ASweptValueReadsAsItWasWritten() =>
        Assert.Equal("{name: Köln, sizes: [1e-3, 2]}", Figures.Text(JsonElement.Parse("""{"name": "Köln", "sizes": [1e-3, 2]}""")));

    [Fact]
    public void ALongNameLosesItsMiddleButNoHalfOfACharacter()
    {
        Assert.Equal("Ams…rs", Names.Fit("Amsterdam-Algiers", 6));
        Assert.Equal("😀…😀", Names.Fit("😀😀😀😀😀😀", 7));
    }
}
