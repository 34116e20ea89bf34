using System.Diagnostics;
using LossCluster.Testing;
using LossCluster.Testing.Processes;

namespace LossCluster.Benchmarks;

/// <summary>A silo with no workers coordinates points of 4,096 replications, whose slices are too short to hide its cost.</summary>
internal sealed class ClusterMergeSuite : Suite
{
    // The length of a long study's slices.
    private const double SliceSeconds = 1e-9 * Core.Sampling.Run.LongestSliceCost;

    public override string Name => "cluster-merge";

    public override string Description => "the slices that one coordinator merges, and the cores that it could feed";

    public override void Run() => RunAsync().GetAwaiter().GetResult();

    private static async Task RunAsync()
    {
        const int Replications = 4096, Points = 2;
        using var cluster = new LocalCluster();
        await cluster.StartRedisAsync();
        var coordinator = await cluster.AddSiloAsync(workers: 0);
        string study = $"{{model: {LossModels.Torus(5, 64, 3)}, method: filtered-gibbs, replications: {Replications}, "
            + "stop: {precision: 0, samples: 4e9, time: none}}";
        for (int point = 0; point < Points; point++)
        {
            _ = (await cluster.RunAsync("submit", cluster.Scratch.Write("study.yaml", study))).Checked;
        }

        var worker = await cluster.AddSiloAsync();
        await cluster.SlicesRunAsync(Replications);
        (double cpu, int slices, var clock) = (coordinator.Usage.CpuSeconds, LocalCluster.Slices(worker).Count(), Stopwatch.StartNew());
        await coordinator.LogsAsync("ended as", Points);
        (cpu, slices) = (coordinator.Usage.CpuSeconds - cpu, LocalCluster.Slices(worker).Count() - slices);

        Table.Header("Slices merged", "Per second", "Per CPU second of the coordinator's silo", "Projection: cores that it could feed");
        Table.Row($"{slices:N0}", slices / clock.Elapsed.TotalSeconds, slices / cpu, $"{slices / cpu * SliceSeconds:N0}");
    }
}
