using Microsoft.Extensions.Hosting;

namespace LossCluster.Client.Connection;

/// <summary>A host lifetime that leaves Ctrl-C and SIGTERM to the program that owns the process.</summary>
internal sealed class QuietLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
