using Microsoft.Extensions.Hosting;

namespace LossCluster.Silo.Workers;

/// <summary>A silo's sampling threads. They are its own, since long jobs on the thread pool would hold up probes and calls.</summary>
internal sealed class WorkerPool : IDisposable
{
    private readonly FairQueue<Action> _jobs = new();
    private readonly CancellationToken _stopping;
    private bool _disposed;

    public WorkerPool(EngineOptions options, IHostApplicationLifetime lifetime)
    {
        _stopping = lifetime.ApplicationStopping;
        for (int i = 0; i < options.Workers; i++)
        {
            // Exact methods recurse as deep as a network is long.
            new Thread(Serve, maxStackSize: 16 << 20) { IsBackground = true, Name = "worker" }.Start();
        }
    }

    /// <summary>Runs a job in its study's turn, and returns its value and the processor seconds that it took.</summary>
    public async Task<(T Value, double CpuSeconds)> RunAsync<T>(
        string study, Func<CancellationToken, T> job, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _stopping);
        var done = new TaskCompletionSource<(T, double)>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_jobs)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            _jobs.Enqueue(study, () => Run(study, job, done, stop.Token));
            Monitor.Pulse(_jobs);
        }

        return await done.Task;
    }

    public void Dispose()
    {
        lock (_jobs)
        {
            _disposed = true;
            Monitor.PulseAll(_jobs);
        }
    }

    private void Run<T>(string study, Func<CancellationToken, T> job, TaskCompletionSource<(T, double)> done, CancellationToken stop)
    {
        double start = ThreadClock.Seconds;
        try
        {
            stop.ThrowIfCancellationRequested();
            var value = job(stop);
            done.SetResult((value, ThreadClock.Seconds - start));
        }
        catch (Exception error)
        {
            done.SetException(error);
        }

        lock (_jobs)
        {
            _jobs.Charge(study, ThreadClock.Seconds - start);
        }
    }

    private void Serve()
    {
        while (Next() is { } job)
        {
            job();
        }
    }

    private Action? Next()
    {
        lock (_jobs)
        {
            Action? job;
            while (!_jobs.TryDequeue(out job) && !_disposed)
            {
                Monitor.Wait(_jobs);
            }

            return job;
        }
    }
}
