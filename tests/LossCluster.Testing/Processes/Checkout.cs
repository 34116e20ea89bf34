namespace LossCluster.Testing.Processes;

/// <summary>The repository that this program was built in, under <c>artifacts/bin/PROJECT/CONFIGURATION</c>.</summary>
internal static class Checkout
{
    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    /// <summary>The <c>losscluster</c> command, as built in this program's configuration.</summary>
    public static string Command { get; } =
        At($"artifacts/bin/LossCluster.Cli/{new DirectoryInfo(AppContext.BaseDirectory).Name}/losscluster.dll");

    public static string At(string path) => Path.Combine(Root, path);
}
