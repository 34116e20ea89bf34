using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace LossCluster.Testing.Processes;

/// <summary>How a process ended.</summary>
internal sealed record Exit(int Status, string Output, string Error)
{
    /// <summary>The output of a process that must have succeeded.</summary>
    public string Checked => Status == 0 ? Output : throw new InvalidOperationException($"Exit status {Status}:\n{Output}\n{Error}");
}

/// <summary>A process started by a test or a benchmark, whose output is collected. Disposing kills it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly ConcurrentQueue<(DateTime Time, string Text)> _log = new();

    public Child(string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string? Value)[] environment)
    {
        ProcessStartInfo start = new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, RedirectStandardInput = true, WorkingDirectory = folder };
        start.Environment.Remove("LOSSCLUSTER_REDIS_PASSWORD");
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        _process.StandardInput.Close();
        _process.ErrorDataReceived += (_, line) => _log.Enqueue((DateTime.UtcNow, line.Data ?? ""));
        _process.BeginErrorReadLine();
        _output = Task.Factory.StartNew(_process.StandardOutput.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>The lines of standard error so far, with when each came.</summary>
    public IEnumerable<(DateTime Time, string Text)> Log => _log;

    public string Error => string.Join('\n', _log.Select(line => line.Text)).Trim();

    /// <summary>The processor seconds and the memory of a process that is still running.</summary>
    public (double CpuSeconds, double Megabytes, double PeakMegabytes) Usage
    {
        get
        {
            _process.Refresh();
            return (_process.TotalProcessorTime.TotalSeconds, _process.WorkingSet64 / 1e6, _process.PeakWorkingSet64 / 1e6);
        }
    }

    /// <summary>The built <c>losscluster</c> command, from beside this program's own build.</summary>
    public static Child LossCluster(IEnumerable<string> arguments, string? folder = null, params (string Name, string? Value)[] environment) =>
        new("dotnet", [Path.Combine(Checkout.Root, "artifacts", "bin", "LossCluster.Cli", Checkout.Configuration, "losscluster.dll"), .. arguments], folder, environment);

    public static async Task<Exit> RunAsync(string program, IEnumerable<string> arguments, string? folder = null, params (string Name, string? Value)[] environment)
    {
        using var child = new Child(program, arguments, folder, environment);
        return await child.WaitAsync();
    }

    public async Task<Exit> WaitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Patience);
        return new Exit(_process.ExitCode, await _output, Error);
    }

    public Task LogsAsync(string text) => Wait.UntilAsync(
        () => _log.Any(line => line.Text.Contains(text, StringComparison.Ordinal)) || (HasExited ? throw new InvalidOperationException($"It ended before logging '{text}':\n{Error}") : false));

    /// <summary>Sends a signal by its name, such as INT or STOP.</summary>
    public async Task SignalAsync(string signal) => _ = (await RunAsync("sh", ["-c", "kill -s $0 $1", signal, Id.ToString(CultureInfo.InvariantCulture)])).Checked;

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(10_000);
        _process.Dispose();
    }
}
