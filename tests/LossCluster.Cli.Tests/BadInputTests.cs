using LossCluster.Testing.Processes;

namespace LossCluster.Cli.Tests;

public sealed class BadInputTests : IDisposable
{
    // It would run for ever, so each refusal must come before the run.
    private const string Endless =
        "model: {kind: cellular, rings: 1, channels: 4, load: 0.5}\nmethod: gibbs\nstop: {precision: 1e-12, time: none}\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("run missing.yaml", "missing.yaml: there is no such file")]
    [InlineData("run typo.yaml", "typo.yaml:4:3: unknown key 'chanels' in a cellular model; did you mean 'channels'?")]
    [InlineData("run s.yaml --set model.load=-1", "--set model.load: load must not be negative")]
    [InlineData("run s.yaml --set model.load", "must be path=value")]
    [InlineData("run s.yaml --set model.assignment=first-fit", "s.yaml:2:9: the method gibbs does not apply: calls keep their channels")]
    [InlineData("run s.yaml --method gibs", "--method: unknown method 'gibs'; did you mean 'gibbs'?")]
    [InlineData("run s.yaml --time soon", "--time: time must be a time such as")]
    [InlineData("run s.yaml --workers 0", "--workers: workers must be at least 1")]
    [InlineData("run s.yaml --format xml", "unknown format 'xml'")]
    [InlineData("run s.yaml --outptu x", "--outptu")]
    [InlineData("run s.yaml --output nowhere/r.json", "its folder does not exist")]
    [InlineData("run s.yaml --output .", "it is a folder")]
    [InlineData("run s.yaml --output s.yaml", "already reads or writes that file")]
    [InlineData("run s.yaml --report nowhere/r.html", "its folder does not exist")]
    [InlineData("run s.yaml --state s.yaml", "cannot keep state here")]
    [InlineData("run s.yaml --state damaged", "the file is damaged")]
    [InlineData("run s.yaml --cluster c.json --workers 2", "do not go with it")]
    [InlineData("sample s.yaml", "--count")]
    [InlineData("init celular", "did you mean 'cellular'?")]
    [InlineData("report s.yaml --output r.html", "this is not a result")]
    [InlineData("report null.json", "holds a null")]
    [InlineData("run s.yaml --output r --report r", "already reads or writes that file")]
    [InlineData("list --cluster secret.json", "secret.json:1:11: redis must be just host:port")]
    [InlineData("list --cluster typo.json", "did you mean 'trustedNetwork'?")]
    [InlineData("silo --cluster open.json", "needs mutual TLS")]
    [InlineData("silo --cluster dashboard.json", "the dashboard has no login")]
    public async Task ItExitsTwoWithTheCauseAndLosesNothing(string arguments, string message)
    {
        Directory.CreateDirectory(_scratch.At("damaged"));
        Dictionary<string, string> files = new()
        {
            ["s.yaml"] = Endless,
            ["typo.yaml"] = "model:\n  kind: cellular\n  rings: 1\n  chanels: 4\n",
            ["damaged/losscluster.db"] = new string('x', 4096),
            ["null.json"] = """{"format": 1, "name": "", "seed": 1, "points": [null], "searches": [], "study": {}}""",
            ["secret.json"] = """{"redis": "127.0.0.1:1,password=hunter2"}""",
            ["typo.json"] = """{"redis": "127.0.0.1:1", "trustedNetwrok": true}""",

            // These are refused before anything is bound or sent. The address is one reserved for documentation.
            ["open.json"] = """{"redis": "127.0.0.1:1", "address": "192.0.2.1"}""",
            ["dashboard.json"] = """{"redis": "127.0.0.1:1", "dashboard": {"port": 8080, "address": "192.0.2.1"}}""",
        };
        files.ToList().ForEach(file => _scratch.Write(file.Key, file.Value));
        var exit = await _scratch.RunAsync(arguments.Split(' '));

        Assert.Contains(message, exit.Error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (exit.Status, exit.Output));
        Assert.DoesNotMatch("\n|hunter2", exit.Error);
        Assert.All(files, file => Assert.Equal(file.Value, File.ReadAllText(_scratch.At(file.Key))));
    }
}
