using LossCluster.Studies.Documents;
using LossCluster.Studies.Sweeps;

namespace LossCluster.Studies.Tests.Sweeps;

public sealed class SweepTests
{
    [Theory]
    [InlineData("{from: 8, to: 16, step: 2}", "8 10 12 14 16")]
    [InlineData("{from: 1, to: 3}", "1 2 3")]
    [InlineData("{from: 0.1, to: 0.35, step: 0.1}", "0.1 0.2 0.3")]
    [InlineData("{from: 0.3, to: 0, step: -0.1}", "0.3 0.2 0.1 0")]
    [InlineData("{from: 0, to: 1, count: 5}", "0 0.25 0.5 0.75 1")]
    [InlineData("{from: 1e-3, to: 100, count: 6, scale: log}", "0.001 0.01 0.1 1 10 100")]
    [InlineData("{from: 4, to: 4096, count: 6, scale: log}", "4 16 64 256 1024 4096")]
    [InlineData("{from: 5, to: 9, count: 1}", "5")]
    [InlineData("{from: 9007199254740000, to: 9007199254740001}", "9007199254740000 9007199254740001")]
    [InlineData("7", "7")]
    public void ARangeGivesRoundValues(string range, string values) => Assert.Equal(values, Points($"{{x: {range}}}"));

    [Fact]
    public void TheLastKeyChangesFastest() => Assert.Equal("1,x 1,y 1,z 2,x 2,y 2,z", Points("{a: [1, 2], b: [x, y, z]}"));

    [Fact]
    public void EveryPointIsCheckedOnce() =>
        Assert.Equal(Enumerable.Range(0, 24), SweepOf("{a: [1, 2], b: [1, 2, 3], c: [1, 2, 3, 4]}").InCheckingOrder().Order());

    private static Sweep SweepOf(string sweep) => Study.Parse($"sweep: {sweep}").Sweep;

    private static string Points(string text)
    {
        var sweep = SweepOf(text);
        var points = Enumerable.Range(0, sweep.Count).Select(point => sweep.At(point).Select(parameter => ((Scalar)parameter.Value).Text));
        return string.Join(' ', points.Select(values => string.Join(',', values)));
    }
}
