using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using LossCluster.Client;
using LossCluster.Client.Connection;
using LossCluster.Client.Grains;
using LossCluster.Silo;
using LossCluster.Studies;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Results;

namespace LossCluster.Cli.Commands;

internal static class RunCommand
{
    public static readonly Option<string> Workers = new("--workers")
    {
        Description = "Threads that sample; by default one for each processor",
        HelpName = "N",
    };

    private static readonly Option<string> Cluster = new("--cluster")
    {
        Description = "Runs on this cluster: submit and watch in one",
        HelpName = "FILE",
    };

    private static readonly Option<string> State = new("--state")
    {
        Description = "Keeps checkpoints here; the same command carries on from them",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("run", "Runs a study and prints its result")
            .WithStudy().With([Workers, State, Cluster, .. ResultOutput.Options]);
        command.SetAction(RunAsync);
        return command;
    }

    /// <summary>Runs a checked study on an embedded silo. An interruption returns what there is.</summary>
    public static async Task<StudyResult> EmbeddedAsync(Study study, int? workers, string? state, CancellationToken interrupt)
    {
        // The silo is left to end with the process: all that matters is stored by then, and a polite stop takes time.
        var client = await EmbeddedSilo.StartAsync(workers, state, CancellationToken.None);
        string id = state is null
            ? await client.SubmitCheckedAsync(study, null, CancellationToken.None)
            : await CarryOnAsync(client, study);
        return await ProgressDisplay.WhileAsync(progress => client.FollowAsync(id, progress, interrupt));
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupt)
    {
        int? workers = parsed.WholeNumber(Workers, 1, ClusterFile.MostWorkers);
        string? state = parsed.SettingOf(State)?.Name(), cluster = parsed.GetValue(Cluster);
        if (cluster is not null && (workers is not null || state is not null))
        {
            throw new StudyException(
                new Place(Cluster.Name), "a cluster has its own workers and state, so --workers and --state do not go with it");
        }

        var study = StudyArguments.Read(parsed);
        study.Validate();
        var output = new ResultOutput(parsed, study);
        if (cluster is not null)
        {
            var client = await StudyClient.ConnectAsync(cluster, interrupt);
            string id = await client.SubmitCheckedAsync(study, null, interrupt);
            await Console.Error.WriteLineAsync($"Submitted as {id}.");
            return await ClusterCommands.WatchAsync(client, id, output, interrupt);
        }

        var result = await EmbeddedAsync(study, workers, state, interrupt);
        output.Write(result);
        if (interrupt.IsCancellationRequested)
        {
            string advice = state is null ? "With --state DIR, a run can be carried on." : "The same command carries on.";
            await Console.Error.WriteLineAsync($"Interrupted. {advice}");
            return ExitStatus.Interrupted;
        }

        return ExitStatus.Of(result);
    }

    // A stored study is known by all but its stopping rule, so a tighter precision keeps the samples and another model starts afresh.
    private static async Task<string> CarryOnAsync(StudyClient client, Study study)
    {
        static string StopOf(Study study) => study.Root["stop"] is { } stop ? JsonTree.ToText(stop) : "{}";
        string identity = study.WithRoot(study.Root.Without("stop")).ToJson();
        string id = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)))[..20];
        if (await client.StudyAsync(id, null, CancellationToken.None) is not { } stored)
        {
            return await client.SubmitCheckedAsync(study, id, CancellationToken.None);
        }

        await Console.Error.WriteLineAsync("Carrying on from the stored state.");
        Amendment[] amendments = StopOf(stored) == StopOf(study) ? [] : [new Amendment("stop", StopOf(study))];
        await client.ResumeAsync(id, amendments, retry: false, CancellationToken.None);
        return id;
    }
}
