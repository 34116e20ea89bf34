using LossCluster.Testing;

namespace LossCluster.Benchmarks;

/// <summary>Counts how often 95% intervals hold a known answer, over 200 seeds with the stopping rule on.</summary>
internal abstract class CoverageSuite : Suite
{
    private const int Seeds = 200;

    protected abstract IEnumerable<CoverageCase> Cases { get; }

    public override void Run()
    {
        Table.Header("Study", "Method", "True value", "Covered", "Called reliable", "Reliable and wrong");
        foreach (var study in Cases)
        {
            var coverage = Coverage.Measure(study, Seeds);
            string Share(int runs) => $"{100.0 * runs / Seeds:0.0}%";
            Table.Row(
                study.Name, study.Method, study.Truth, Share(coverage.Covered), Share(coverage.Reliable), Share(coverage.ReliableAndWrong));
        }
    }
}
