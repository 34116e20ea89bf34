namespace LossCluster.Testing.Processes;

/// <summary>The repository that this program was built in, under <c>artifacts/bin/PROJECT/CONFIGURATION</c>.</summary>
internal static class Checkout
{
    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "..", "..", "..", ".."));

    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Name;

    public static string At(string path) => Path.Combine(Root, path);
}
