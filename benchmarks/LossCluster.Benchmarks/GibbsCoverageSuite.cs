using LossCluster.Testing;

namespace LossCluster.Benchmarks;

internal sealed class GibbsCoverageSuite : CoverageSuite
{
    public override string Name => "coverage-gibbs";

    public override string Description => "how often the Gibbs samplers' intervals hold the exact value";

    protected override IEnumerable<CoverageCase> Cases
    {
        get
        {
            (string Name, string Model)[] studies =
            [
                ("Light: 7 cells, 12 channels, 1 Erlang", LossModels.Cells(1, 12, 1)),
                ("Heavy: 7 cells, 16 channels, 8 Erlangs", LossModels.Cells(1, 16, 8)),
                ("Overloaded: 200 channels, 400 Erlangs", LossModels.OneLink(200, 180, 220)),
                ("Multirate: two links", LossModels.TwoLinks),
            ];
            foreach (var (name, model) in studies)
            {
                yield return Case(name, model, "gibbs");
                yield return Case(name, model, "filtered-gibbs");
            }

            yield return Case("Very light: 7 cells, 20 channels, 2 Erlangs", LossModels.Cells(1, 20, 2), "filtered-gibbs");
            yield return Case("Far too few samples: 7 cells, 40 channels, 4 Erlangs", LossModels.Cells(1, 40, 4), "filtered-gibbs") with
            {
                Stop = "{precision: 0.05, samples: 5e6}",
            };
        }
    }

    private static CoverageCase Case(string name, string model, string method) =>
        new(name, model, method, Trial.Answer(model, "exact").Estimates[0].Value);
}
