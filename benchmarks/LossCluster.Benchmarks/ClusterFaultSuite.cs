using LossCluster.Testing;
using LossCluster.Testing.Processes;

namespace LossCluster.Benchmarks;

/// <summary>One endless study on two one-worker silos, with default checkpoints and probes, through fault after fault.</summary>
internal sealed class ClusterFaultSuite : Suite
{
    public override string Name => "cluster-faults";

    public override string Description => "how long work stands still after a fault, and how much is done twice";

    public override void Run() => RunAsync().GetAwaiter().GetResult();

    private static async Task RunAsync()
    {
        using var cluster = new LocalCluster();
        await cluster.StartRedisAsync();
        await cluster.AddSiloAsync();
        string study = $"{{model: {LossModels.Torus(5, 64, 4)}, method: filtered-gibbs, stop: {{precision: 0, time: 1d}}}}";
        string id = (await cluster.RunAsync("submit", cluster.Scratch.Write("study.yaml", study))).Checked.Trim();
        Child Coordinator() => cluster.Coordinator(id) ?? throw new InvalidOperationException("No silo has taken up the study.");
        Child Worker() => cluster.Silos.Last(silo => !silo.HasExited && silo != Coordinator());
        List<LoggedSlice> Slices() => [.. cluster.Silos.SelectMany(LocalCluster.Slices).OrderBy(slice => slice.Time)];

        Table.Header("Fault", "Longest pause, s", "Done twice, s per worker");
        foreach (var (name, fault) in new (string, Func<Task<Child?>>)[]
        {
            ("kill -9 of a worker's silo", () => Signal(Worker(), "KILL")),
            ("kill -9 of the coordinator's silo", () => Signal(Coordinator(), "KILL")),
            ("A worker's silo frozen", () => Signal(Worker(), "STOP")),
            ("The coordinator's silo frozen", () => Signal(Coordinator(), "STOP")),
            ("SIGTERM to the coordinator's silo", () => Signal(Coordinator(), "TERM")),
            ("Redis killed, and restarted 5 s later", () => Restart(cluster, silos: false)),
            ("Everything killed and restarted on new ports", () => Restart(cluster, silos: true)),
        })
        {
            while (cluster.Silos.Count(silo => !silo.HasExited) < 2)
            {
                await cluster.AddSiloAsync();
            }

            await Task.Delay(TimeSpan.FromSeconds(12));
            var before = Slices();
            var victim = await fault();

            // Work goes on for a while around a dead silo, so watch until well after it is evicted and the study has moved.
            await Task.Delay(TimeSpan.FromSeconds(15));
            await Wait.UntilAsync(() => Slices()[^1].Order.Round >= before[^1].Order.Round + 2);
            var after = Slices().Skip(before.Count - 1).ToList();
            var done = before.Select(slice => slice.Order).ToHashSet();
            double pause = after.Zip(after.Skip(1), (earlier, later) => (later.Time - earlier.Time).TotalSeconds).Max();
            Table.Row(name, pause, after.Skip(1).Where(slice => !done.Add(slice.Order)).Sum(slice => slice.CpuSeconds) / 2);
            victim?.Kill();
        }
    }

    private static async Task<Child?> Signal(Child silo, string signal)
    {
        await silo.SignalAsync(signal);
        return silo;
    }

    private static async Task<Child?> Restart(LocalCluster cluster, bool silos)
    {
        cluster.Silos.Where(_ => silos).ToList().ForEach(silo => silo.Kill());
        cluster.KillRedis();
        await Task.Delay(TimeSpan.FromSeconds(silos ? 0 : 5));
        await cluster.StartRedisAsync();
        await Task.WhenAll(Enumerable.Range(0, silos ? 2 : 0).Select(_ => cluster.AddSiloAsync()));
        return null;
    }
}
