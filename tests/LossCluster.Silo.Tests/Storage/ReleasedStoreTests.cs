using System.IO.Compression;
using System.Text.Json;
using LossCluster.Client;
using LossCluster.Client.Connection;
using LossCluster.Client.Grains;
using LossCluster.Core;
using LossCluster.Core.Models;
using LossCluster.Engine.Points;
using LossCluster.Silo.Hosting;
using LossCluster.Silo.Storage;
using LossCluster.Studies;
using LossCluster.Studies.Results;
using LossCluster.Testing.Processes;

namespace LossCluster.Silo.Tests.Storage;

/// <summary>Opens what was stored in each earlier format, as its folder's <c>make.sh</c> describes, and carries it on.</summary>
public sealed class ReleasedStoreTests
{
    // With 16 replications, each of the thousand or so estimates strays this far once in 100,000 times.
    private const double MostErrors = 6.5;

    private static readonly Amendment[] Further = [new("stop.precision", "0.05"), new("stop.samples", "none"), new("stop.time", "none")];

    [Theory]
    [InlineData(1, 10)]
    [InlineData(2, 2)]
    public async Task AStateFolderOpensWithItsDigitsAndCarriesOn(int format, int studies)
    {
        using var scratch = new Scratch();
        File.Copy(Fixture(SqliteStorage.FileName, format), scratch.At(SqliteStorage.FileName));
        await using var client = await EmbeddedSilo.StartAsync(workers: 2, scratch.Folder);
        await AssertOpensAndCarriesOnAsync(client, Fixture("sqlite.json.gz", format), studies);
    }

    [Fact]
    public async Task AClustersRedisOpensWithItsDigitsAndCarriesOn()
    {
        using var cluster = new LocalCluster(logLevel: "error");
        File.Copy(Fixture("dump.rdb"), cluster.Scratch.At("dump.rdb"));
        await cluster.StartRedisAsync("--appendonly", "no");
        var file = ClusterFile.Load(cluster.File);
        using var stop = new CancellationTokenSource();
        var silo = ClusterSilo.RunAsync(file, SiloEndpoints.Choose(file, null, null, null, null), workers: 2, stop.Token);
        try
        {
            Task<StudyClient> connecting = null;
            await Wait.UntilAsync(async () =>
            {
                connecting = StudyClient.ConnectAsync(cluster.File);
                await Task.WhenAny(connecting);
                return connecting.IsCompletedSuccessfully || silo.IsCompleted;
            });
            await using var client = await connecting;
            await AssertOpensAndCarriesOnAsync(client, Fixture("redis.json.gz"), studies: 10);
        }
        finally
        {
            await stop.CancelAsync();
            await silo;
        }
    }

    [Fact]
    public async Task TheStoreHoldsEverySamplerOfTheReleaseAndRoundsThatAreHalfDone()
    {
        using var scratch = new Scratch();
        File.Copy(Fixture(SqliteStorage.FileName), scratch.At(SqliteStorage.FileName));
        using var store = new SqliteStorage(scratch.Folder);
        var records = new Records(store);
        List<Checkpoint> checkpoints = [];
        foreach (string id in Wire.Unpack(await records.Catalogue().ReadAsync(), StoredJson.Default.ListString))
        {
            int points = Wire.Unpack(await records.Cursor(id).ReadAsync(), StoredJson.Default.Cursor).Points;
            var stored = await Task.WhenAll(Enumerable.Range(0, points).Select(i => records.Checkpoint(new PointId(id, i)).ReadAsync()));
            checkpoints.AddRange(stored.OfType<byte[]>().Select(CheckpointForm.Read));
        }

        Assert.All(checkpoints, checkpoint => Assert.Equal(1, checkpoint.EarlierFormat));
        Assert.Equal(
            "a-cycles dynamic-issc filtered-gibbs gibbs integration link-ribs rejection setwise-gibbs simulation splitting static-issc "
                + "summation summation-open uniform-gibbs",
            string.Join(' ', checkpoints.Select(checkpoint => checkpoint.Plan.Method).Distinct().Order(StringComparer.Ordinal)));
        var replications = checkpoints.SelectMany(checkpoint => checkpoint.Progress.Replications).ToList();
        Assert.Contains(replications, replication => replication.Batch is not null);
        Assert.Contains(replications, replication => replication.Parts.Count > 0);
    }

    private static string Fixture(string name, int format = 1) =>
        Checkout.At($"tests/LossCluster.Silo.Tests/Storage/Format{format}/{name}");

    private static async Task AssertOpensAndCarriesOnAsync(StudyClient client, string printedFile, int studies)
    {
        var ids = (await client.ListAsync()).ToDictionary(study => study.Name, study => study.Id);
        using var text = new GZipStream(File.OpenRead(printedFile), CompressionMode.Decompress);
        var printed = await JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(text, topLevelValues: true).ToListAsync();
        Assert.Equal((studies, studies), (ids.Count, printed.Count));
        foreach (var json in printed)
        {
            var before = json.Deserialize(ResultJson.Default.StudyResult);
            string id = ids[before.Name];
            var opened = await client.GetResultsAsync(id);
            if (before.Points is [var ended, { Status: PointStatus.Running }])
            {
                // Its silo was killed, so it has gone on by itself since this one started.
                Assert.Equal(ended.Estimates, opened.Points[0].Estimates);
            }
            else
            {
                Assert.Equal(Digits.Of(json.GetRawText()), Digits.Of(opened));
                await client.ResumeAsync(id, before.Name.StartsWith("half", StringComparison.Ordinal) ? [] : Further, retry: true);
            }

            AssertCarriedOn(before, await client.WatchAsync(id).WaitAsync(Wait.Patience));
        }
    }

    private static void AssertCarriedOn(StudyResult before, StudyResult after)
    {
        static string Name(PointResult point) => JsonSerializer.Serialize(point.Parameters);
        Assert.All(before.Points, stored =>
        {
            var point = after.Points.Single(point => Name(point) == Name(stored));
            bool wasLeftAlone = before.Name.StartsWith("half", StringComparison.Ordinal)
                && stored.Status is PointStatus.Converged or PointStatus.Limit;
            Assert.Equal(stored.Convergence, point.Convergence.Take(stored.Convergence.Count));
            Assert.True(wasLeftAlone ? point.Samples == stored.Samples : point.Samples > stored.Samples, $"{before.Name} {Name(point)}");
        });
        if (before.Searches is [var search])
        {
            Assert.Equal((false, true, 40), (search.Resolved, after.Searches[0].Resolved, after.Searches[0].Value));
            return;
        }

        Assert.Equal(Study.Parse(after.Study.GetRawText()).Sweep.Count, after.Points.Count);
        var truths = Truths(after.Study).ToList();
        Assert.All(after.Points, point =>
        {
            Assert.Equal(before.Name == "half-sweep" ? PointStatus.Limit : PointStatus.Converged, point.Status);
            Assert.All(truths, truth =>
            {
                var found = point.Estimates.Find(truth.Measure, truth.Route, truth.Link, truth.Class, truth.Station);
                Assert.True(
                    found.Reliable ? found.ErrorsFrom(truth.Value) < MostErrors : !found.IsHeadline,
                    $"{before.Name} {Name(point)}: {found}, against {truth.Value}");
            });
        });
    }

    // Blocking by enumeration or by the balance equations; a closed network's measures by its exact method.
    private static IEnumerable<Estimate> Truths(JsonElement study)
    {
        string model = study.GetProperty("model").GetRawText().ReplaceLineEndings(" ");
        if (Trial.Network<Network>(model) is not LossNetwork network)
        {
            return Trial.Answer(model, "exact").Estimates;
        }

        return CallCases.Truths(model).Select((blocking, i) =>
            new Estimate { Measure = Measures.Blocking, Route = i == 0 ? null : network.Routes[i - 1].Name, Value = blocking });
    }
}
