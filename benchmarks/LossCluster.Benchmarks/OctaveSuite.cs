using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using LossCluster.Testing;
using static System.FormattableString;

namespace LossCluster.Benchmarks;

/// <summary>Runs Moreno Marzolla's queueing package for GNU Octave beside <c>exact</c>. Neither side is charged its start-up.</summary>
internal sealed class OctaveSuite : Suite
{
    // A quick job is repeated for this long on both sides, since processor clocks are coarse.
    private const double LeastSeconds = 0.3;

    public override string Name => "octave";

    public override string Description => "exact methods against GNU Octave's queueing package";

    public override void Run()
    {
        if (InOctave("answer = 0;") is null)
        {
            Console.WriteLine("\nThis suite needs octave-cli and its queueing package. On Debian or Ubuntu:");
            Console.WriteLine("\n    sudo apt-get install --no-install-recommends octave-queueing");
            return;
        }

        Table.Header("Job", "LossCluster", "Octave", "Relative difference", "CPU seconds", "Octave's CPU seconds", "Times as fast");
        foreach (var (name, model, script) in new[] { Multiclass(3, 10), Multiclass(5, 7) }.Concat(MultiServer()).Concat(Erlang()))
        {
            var (ours, theirs) = (InProcess(model), InOctave(script) ?? (double.NaN, double.NaN));
            Table.Row(
                name, $"{ours.Answer:G10}", $"{theirs.Answer:G10}", Math.Abs((theirs.Answer / ours.Answer) - 1),
                ours.Seconds, theirs.Seconds, theirs.Seconds / ours.Seconds);
        }
    }

    private static (string Name, string Model, string Script) Multiclass(int count, int population)
    {
        var classes = ClosedSuite.Uneven(count, population, 7);
        string demands = string.Join("; ", classes.Select(customers => string.Join(" ", customers.Demands.Select(d => Invariant($"{d}")))));
        return (
            $"MVA, {count} classes of {population} at 7 queues",
            ClosedModels.Demands(classes),
            $"D = [{demands}]; N = {population} * ones(1, {count}); "
            + $"[U, R, Q, X] = qncmmva(N, D(:, 2:end), ones({count}, 7), ones(1, 7), D(:, 1)'); answer = X(1, 1);");
    }

    private static IEnumerable<(string Name, string Model, string Script)> MultiServer() =>
        from job in new[] { (Customers: 20, Servers: 4), (Customers: 100, Servers: 16) }
        from solver in new[] { (Name: "MVA", Function: "qncsmva"), (Name: "convolution", Function: "qncsconv") }
        select (
            $"{job.Customers} customers on {job.Servers} servers, Octave by {solver.Name}",
            ClosedModels.Closed(
                [$"name: a, servers: {job.Servers}", "name: b"], [$"population: {job.Customers}, demands: {{a: 1, b: 0.05}}"]),
            $"[U, R, Q, X] = {solver.Function}({job.Customers}, [1 0.05], [1 1], [{job.Servers} 1]); answer = X(1);");

    private static IEnumerable<(string Name, string Model, string Script)> Erlang() =>
        from job in new[] { (Channels: 100, Load: 80), (Channels: 100_000, Load: 99_000) }
        select (
            $"Erlang B, {job.Channels} channels, {job.Load} Erlangs",
            LossModels.OneLink(job.Channels, job.Load),
            $"answer = erlangb({job.Load}, {job.Channels});");

    private static (double Answer, double Seconds) InProcess(string model)
    {
        var point = Trial.Point(model, "exact");
        double answer = point.Answer().Estimates[0].Value, start = Speed.ProcessSeconds;
        int runs = 0;
        for (; Speed.ProcessSeconds - start < LeastSeconds; runs++)
        {
            point.Answer();
        }

        return (answer, (Speed.ProcessSeconds - start) / runs);
    }

    // Runs a script that sets `answer`. It gives null if Octave or the package is missing, or the script fails.
    private static (double Answer, double Seconds)? InOctave(string script)
    {
        string program = "pkg load queueing; start = cputime; runs = 0; "
            + Invariant($"do {script} runs++; until cputime - start > {LeastSeconds}; ")
            + "printf('%.17g %.17g', answer, (cputime - start) / runs);";
        try
        {
            using var octave = Process.Start(new ProcessStartInfo("octave-cli", ["--quiet", "--norc", "--no-history", "--eval", program])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            });
            octave?.BeginErrorReadLine();
            return octave?.StandardOutput.ReadToEnd().Split(' ') is [var answer, var seconds] ? (Number(answer), Number(seconds)) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}
