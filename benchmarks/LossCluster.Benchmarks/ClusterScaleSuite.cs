using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using LossCluster.Studies.Results;
using LossCluster.Testing;
using LossCluster.Testing.Processes;

namespace LossCluster.Benchmarks;

internal sealed partial class ClusterScaleSuite : Suite
{
    public override string Name => "cluster-scale";

    public override string Description => "two silos against one, and a sweep of 10,000 points";

    public override void Run()
    {
        ThroughputAsync().GetAwaiter().GetResult();
        SweepAsync().GetAwaiter().GetResult();
    }

    private static async Task<StudyResult> ResultAsync(LocalCluster cluster, params string[] command)
    {
        _ = (await cluster.RunAsync([.. command, "--output", "result.json"])).Checked;
        return StudyResult.Load(cluster.Scratch.At("result.json"));
    }

    private static async Task ThroughputAsync()
    {
        using var cluster = new LocalCluster(logLevel: "information");
        await cluster.StartRedisAsync();
        string study = $"{{model: {LossModels.Torus(5, 64, 4)}, method: filtered-gibbs, seed: 1, stop: {{precision: 0, time: 30s}}}}";
        cluster.Scratch.Write("study.yaml", study);
        Table.Header("Silos of one worker", "Updates per second", "Over one silo");
        for (double silos = 1, first = 0; silos <= 2; silos++)
        {
            await cluster.AddSiloAsync();
            await ResultAsync(cluster, "run", "study.yaml", "--time", "4s");
            var point = (await ResultAsync(cluster, "run", "study.yaml")).Points[0];
            first = silos == 1 ? point.Samples / point.WallSeconds : first;
            Table.Row(silos, point.Samples / point.WallSeconds, point.Samples / point.WallSeconds / first);
        }
    }

    private static async Task SweepAsync()
    {
        const int Points = 10_000, Stage = 2000;
        using var cluster = new LocalCluster(logLevel: "information");
        await cluster.StartRedisAsync();
        var silo = await cluster.AddSiloAsync(workers: 2);
        string study = $"{{model: {LossModels.Cells(1, 4, 1)}, method: filtered-gibbs, seed: 1, "
            + $"sweep: {{model.load: {{from: 0.5, to: 2, count: {Points}}}}}}}";
        string id = (await cluster.RunAsync("submit", cluster.Scratch.Write("study.yaml", study))).Checked.Trim();
        async Task<double> BytesWritten() =>
            double.Parse(InputBytes().Match(await cluster.RedisAsync("INFO", "stats")).Value, CultureInfo.InvariantCulture);

        Table.Header("Points done", "Silo's memory, MB", "Points per second", "kB sent to Redis per point");
        var clock = Stopwatch.StartNew();
        double written = await BytesWritten();
        for (int done = Stage; done <= Points; done += Stage)
        {
            await silo.LogsAsync("ended as", done);
            double total = await BytesWritten();
            Table.Row($"{done:N0}", silo.Usage.Megabytes, Stage / clock.Elapsed.TotalSeconds, (total - written) / Stage / 1e3);
            written = total;
            clock.Restart();
        }

        int converged = (await ResultAsync(cluster, "watch", id)).Points.Count(point => point.Status == PointStatus.Converged);
        Console.WriteLine($"\n{converged:N0} points converged; fetching their results took {clock.Elapsed.TotalSeconds:0.0} s.");
    }

    [GeneratedRegex(@"(?<=total_net_input_bytes:)\d+")]
    private static partial Regex InputBytes();
}
