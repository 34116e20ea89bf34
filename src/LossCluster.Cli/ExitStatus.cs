using LossCluster.Studies.Results;

namespace LossCluster.Cli;

internal static class ExitStatus
{
    public const int Done = 0, Failure = 1, BadInput = 2, Limit = 3, Interrupted = 130;

    /// <summary>The status for a study that has stopped. With a precision of 0, running to a limit is what was asked for.</summary>
    public static int Of(StudyResult result) =>
        result.Points.Any(point => point.Status == PointStatus.Failed) ? Failure
        : result.Points.Any(point => point.Status == PointStatus.Cancelled) ? Interrupted
        : result.Searches.Count > 0 ? result.Searches.All(search => search.Resolved) ? Done : Limit
        : result.Points.Any(point => point.Status == PointStatus.Limit && (point.Estimates.Count == 0 || result.StopAt(point).Rule.Precision > 0)) ? Limit
        : Done;
}
