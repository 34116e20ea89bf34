namespace LossCluster.Silo.Workers;

/// <summary>
/// How long a point's slices take, from which a late one is told. Thread-safe enough: a lost update only moves a deadline.
/// </summary>
internal sealed class Pace
{
    // With nothing to go by, as for a pilot, a job is late after this long.
    private const double UnknownSeconds = 5;

    private double _seconds = double.NaN;

    /// <summary>The age at which a job is sent to a second silo: time to wait behind another, to run, and as much again.</summary>
    public double LateSeconds => double.IsNaN(_seconds) ? UnknownSeconds : 0.25 + (3 * _seconds);

    /// <summary>Follows longer slices at once, and shorter ones slowly.</summary>
    public void Observe(double seconds) =>
        _seconds = double.IsNaN(_seconds) ? seconds : Math.Max(seconds, double.Lerp(_seconds, seconds, 0.2));
}
