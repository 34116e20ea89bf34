using System.Globalization;
using System.Text;
using LossCluster.Reports.Html;
using LossCluster.Testing;

namespace LossCluster.Benchmarks;

internal sealed class ReportSuite : Suite
{
    public override string Name => "report";

    public override string Description => "the time and size of the HTML report, beside those of the same result as JSON";

    public override void Run()
    {
        const string Sampled = "method: filtered-gibbs, stop: {samples: 1e7}, seed: 1";
        const string Sweep = "sweep: {model.channels: {from: 1, to: 100}, model.load: {from: 1, to: 100}}";
        Table.Header("Result", "Page, CPU s", "Page, kB", "Time over JSON's", "Size over JSON's");
        foreach (var (name, study) in new[]
        {
            ("37 cells (with start-up)", $"{{model: {LossModels.Cells(3, 64, 16)}, {Sampled}}}"),
            ("40,000 cells", $"{{model: {LossModels.Grid(200, 200, 32, 6)}, {Sampled}}}"),
            ("21×21 torus, 97,020 routes", $"{{model: {LossModels.Torus(21, 64, 0.04)}, method: reduced-load}}"),
            ("10,000 points", $"{{model: {LossModels.Cells(0, 1, 1)}, method: exact, {Sweep}}}"),
        })
        {
            var result = TrialResult.Of(study);
            using var page = new StringWriter(CultureInfo.InvariantCulture);
            using var json = new MemoryStream();
            double seconds = Time(() => HtmlReport.Write(result, page)), jsonSeconds = Time(() => result.WriteJson(json));
            double bytes = Encoding.UTF8.GetByteCount(page.ToString());
            Table.Row(name, seconds, bytes / 1000, seconds / jsonSeconds, bytes / json.Length);
        }
    }

    private static double Time(Action action)
    {
        GC.Collect();
        double start = Speed.ProcessSeconds;
        action();
        return Speed.ProcessSeconds - start;
    }
}
