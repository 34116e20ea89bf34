using LossCluster.Testing;

namespace LossCluster.Benchmarks;

internal sealed class CallsCoverageSuite : CoverageSuite
{
    public override string Name => "coverage-calls";

    public override string Description => "how often the intervals of the methods that follow calls hold the exact answer";

    protected override IEnumerable<CoverageCase> Cases => CallCases.CoverageCases();
}
