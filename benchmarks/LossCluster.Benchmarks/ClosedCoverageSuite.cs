using LossCluster.Testing;
using static LossCluster.Testing.ClosedModels;

namespace LossCluster.Benchmarks;

/// <summary>
/// The truths are from convolution, or for Network I from Gauss-Laguerre quadrature and, with four servers, a very long
/// run.
/// </summary>
internal sealed class ClosedCoverageSuite : CoverageSuite
{
    private const string Default = "{precision: 0.01}";
    private const string PlainGibbs = "{name: setwise-gibbs, filtered: false}";
    private const string PaperDensity = "{name: integration, density: exponential}";

    public override string Name => "coverage-closed";

    public override string Description => "how often the intervals of the closed-network samplers hold the first class's throughput";

    protected override IEnumerable<CoverageCase> Cases =>
    [
        .. Each("No delay station", NoDelay, 0.02381028043, "integration", "summation", "setwise-gibbs"),
        new("No delay station, to 5e-5", NoDelay, "integration", 0.02381028043, "{precision: 5e-5}"),
        .. Each("All disciplines", AllDisciplines, 1.03733528, "summation", "summation-open", "setwise-gibbs", PlainGibbs),
        .. Each("Network I, high", NetworkOne(5, 40, 0.33), 1.511116253, "integration", PaperDensity, "setwise-gibbs"),
        .. Each("Network I, four servers", NetworkOne(5, 10, 0.25, servers: 4), 1.106382, "summation"),
        .. Each("Network I, large, high", NetworkOne(100, 200, 0.119), 11.6361998238, "integration"),
        new("Network I, large, high", NetworkOne(100, 200, 0.119), "{name: integration, rate: 1}", 11.6361998238, "{samples: 1e5}"),
    ];

    private static IEnumerable<CoverageCase> Each(string name, string model, double truth, params string[] methods) =>
        methods.Select(method => new CoverageCase(name, model, method, truth, Default));
}
