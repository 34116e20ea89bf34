namespace LossCluster.Studies.Models;

/// <summary>The kinds of model that build a queueing network.</summary>
internal static class ClosedKinds
{
    public static IReadOnlyList<ModelKind> All { get; } = [ClosedReader.Kind, WindowReader.Kind];
}
