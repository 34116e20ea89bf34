using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace LossCluster.Testing.Processes;

internal static class Wait
{
    /// <summary>Not a measure of speed: it only turns a hang into a failure, so it is far beyond what anything takes.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        UntilAsync(() => Task.FromResult(condition()), what);

    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(25))
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"Gave up waiting for {what}");
            }
        }
    }
}
