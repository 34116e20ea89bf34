namespace LossCluster.Testing;

/// <summary>The coverage studies of the product-form methods, which the tests run on a few seeds and the benchmarks on many.</summary>
internal static class ProductFormCases
{
    public static IReadOnlyList<string> Samplers { get; } =
        ["link-ribs", "uniform-gibbs", "{name: uniform-gibbs, filtered: false}", "rejection", "summation"];

    /// <summary>A quiet link that shares one route with a link offered five times what it holds.</summary>
    public static string Mixed { get; } = LossModels.Loss([10, 40], [(30, "[l1]"), (20, "[l1, l2]"), (5, "[l2]")]);

    /// <summary>Every sampler on a light, a heavy and a multirate network.</summary>
    public static IEnumerable<CoverageCase> Common =>
        from method in Samplers
        from network in new (string Name, string Model)[]
        {
            ("7 cells, light", LossModels.Cells(1, 6, 0.4)),
            ("7 cells, heavy", LossModels.Cells(1, 6, 2.5)),
            ("two links, multirate", LossModels.TwoLinks),
        }
        select Solved(network.Name, network.Model, method, "{precision: 0.02}");

    /// <summary>Networks that only some methods can take, and runs that are far too short.</summary>
    public static IEnumerable<CoverageCase> Hard =>
    [
        Solved("7 cells, rare", LossModels.Cells(1, 40, 4), "link-ribs"),
        Solved("7 cells, almost idle", LossModels.Cells(1, 2, 0.0001), "link-ribs"),
        Solved("7 cells, overloaded", LossModels.Cells(1, 20, 30), "link-ribs"),
        Solved("overloaded and quiet links", Mixed, "link-ribs"),
        new("star, rare", LossModels.Star(4, 0.5), "link-ribs", 2.113735283e-11),
        new("star, heavy", LossModels.Star(15, 3), "link-ribs", 0.05535885418),
        new("star, rare", LossModels.Star(4, 0.5), "auto", 2.113735283e-11),
        new("star, heavy", LossModels.Star(15, 3), "auto", 0.05535885418),
        new("star, heavy, too few samples", LossModels.Star(15, 3), "uniform-gibbs", 0.05535885418, "{precision: 0.05, samples: 2e5}"),
        Solved("7 cells, rare, too few samples", LossModels.Cells(1, 40, 4), "rejection", "{precision: 0.05, samples: 2e5}"),
    ];

    private static CoverageCase Solved(string name, string model, string method, string stop = "{precision: 0.01}") =>
        new(name, model, method, Trial.Answer(model, "exact").Estimates[0].Value, stop);
}
