namespace LossCluster.Testing.Processes;

/// <summary>A temporary folder, with a space in its name, in which <c>losscluster</c> is run.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("losscluster scratch ").FullName;

    public string At(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file, and returns its whole path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    public Child Start(params string[] arguments) => Child.LossCluster(arguments, Folder);

    public async Task<Exit> RunAsync(params string[] arguments)
    {
        using var child = Start(arguments);
        return await child.WaitAsync();
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
