using System.Runtime.InteropServices;

namespace LossCluster.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a request to wind up. A second one, a moment later, ends the process at once.</summary>
internal sealed class Interrupt : IDisposable
{
    // A terminal signals the whole process group, and a wrapper script may pass the same signal on again.
    private const int EchoMilliseconds = 500;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _handlers;
    private long? _first;

    public Interrupt() => _handlers =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
    ];

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        Array.ForEach(_handlers, handler => handler.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        _first ??= Environment.TickCount64;
        signal.Cancel = Environment.TickCount64 - _first < EchoMilliseconds;
        _ = _source.CancelAsync();
    }
}
