using System.Diagnostics;
using LossCluster.Studies.Results;
using LossCluster.Testing;
using LossCluster.Testing.Processes;

namespace LossCluster.Benchmarks;

internal sealed class CommandSuite : Suite
{
    public override string Name => "command";

    public override string Description => "whole runs of losscluster, from start to exit";

    public override void Run()
    {
        const string Search = "{vary: model.channels, from: 1, to: 500, blockingAtMost: 3e-10}";
        Table.Header("Study", "Method", "Status", "Seconds", "Over the first", "Peak MB");
        double first = 0;
        foreach (var (name, study) in new[]
        {
            ("7 cells, 4 channels, to 1%", $"model: {LossModels.Cells(1, 4, 0.5)}, method: filtered-gibbs"),
            ("200×200 cells, 32 channels, 8 Erlangs, to 1%", $"model: {LossModels.Grid(200, 200, 32, 8)}, method: filtered-gibbs"),
            ("The same at 2 Erlangs, with auto", $"model: {LossModels.Grid(200, 200, 32, 2)}"),
            ("Search: 7 cells at 4 Erlangs for 3e-10", $"model: {LossModels.Cells(1, 1, 4)}, search: {Search}"),
        })
        {
            var (result, seconds, megabytes) = Measure(study);
            first = first == 0 ? seconds : first;
            Table.Row(name, result.Points[^1].Method, result.Points[^1].Status, seconds, seconds / first, megabytes);
        }

        Table.Header("Ribs per second, first fit", "Method", "1 worker", "2 workers", "Ratio", "Peak MB");
        foreach (var (name, model) in new[]
        {
            ("7 cells, 40 channels, 4 Erlangs", LossModels.Cells(1, 40, 4, "first-fit")),
            ("37 cells, 32 channels, 3 Erlangs", LossModels.Cells(3, 32, 3, "first-fit")),
            ("5×5 torus, 16 channels, 0.15 Erlangs", LossModels.Torus(5, 16, 0.15, "first-fit")),
        })
        {
            foreach (string method in (string[])["dynamic-issc", "splitting"])
            {
                string study = $"model: {model}, method: {method}, stop: {{precision: 0, time: 8s}}";
                var runs = Enumerable.Range(1, 2)
                    .Select(workers => Measure(study, "--workers", $"{workers}"))
                    .Select(run => (Rate: run.Result.Points[0].Samples / run.Result.Points[0].WallSeconds, run.Megabytes))
                    .ToList();
                Table.Row(name, method, runs[0].Rate, runs[1].Rate, runs[1].Rate / runs[0].Rate, runs[1].Megabytes);
            }
        }
    }

    private static (StudyResult Result, double Seconds, double Megabytes) Measure(string study, params string[] options)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("study.yaml", $"{{{study}, seed: 1}}");
        var clock = Stopwatch.StartNew();
        using var run = scratch.Start(["run", path, "--output", "result.json", .. options]);
        double megabytes = 0;
        for (var exit = run.WaitAsync(); !exit.Wait(20);)
        {
            megabytes = Math.Max(megabytes, run.Usage.PeakMegabytes);
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return (StudyResult.Load(scratch.At("result.json")), seconds, megabytes);
    }
}
