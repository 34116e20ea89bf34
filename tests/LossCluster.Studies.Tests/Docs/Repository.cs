namespace LossCluster.Studies.Tests.Docs;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string PathTo(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "LossCluster.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside a checkout.");
        }

        return Path.Combine(folder.FullName, name);
    }
}
