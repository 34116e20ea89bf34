using LossCluster.Testing;

namespace LossCluster.Benchmarks;

internal sealed class ProductFormCoverageSuite : CoverageSuite
{
    public override string Name => "coverage-product-form";

    public override string Description => "coverage of link-ribs, the weighted samplers and auto on product-form loss networks";

    protected override IEnumerable<CoverageCase> Cases => ProductFormCases.Common.Concat(ProductFormCases.Hard);
}
