namespace LossCluster.Core.Estimators;

/// <summary>The methods that follow a loss network call by call, and so take any assignment rule.</summary>
internal static class CallMethods
{
    public static IReadOnlyList<Method> All { get; } = [];
}
