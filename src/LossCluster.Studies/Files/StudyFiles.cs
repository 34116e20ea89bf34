using System.Collections.Concurrent;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Files;

/// <summary>
/// The files that a study names. A client reads them from beside the study and sends them along under <c>files</c>;
/// a study that came over the wire has no folder, so a silo never opens a path. Thread-safe.
/// </summary>
/// <param name="folder">Where relative paths start; null if the disk is out of bounds.</param>
/// <param name="carried">The files that the study carries within it.</param>
internal sealed class StudyFiles(string? folder, IEnumerable<(string Path, SourceFile File)> carried)
{
    private readonly ConcurrentDictionary<string, SourceFile> _files = new(
        carried.Select(file => KeyValuePair.Create(file.Path, file.File)));
    private readonly ConcurrentDictionary<(string, Type, string), object> _parsed = new();

    public static StudyFiles None => new(null, []);

    /// <summary>The file that a setting names, parsed once however many points of a sweep ask for it under that setting's label.</summary>
    public T Parse<T>(Setting path, Func<SourceFile, T> parse)
        where T : class => (T)_parsed.GetOrAdd((path.Text().Trim(), typeof(T), path.Label), _ => parse(Read(path)));

    public SourceFile Read(Setting path) => _files.GetOrAdd(path.Text().Trim(), name => folder is null
        ? throw path.Error($"the study does not carry the file {Quote.Text(name)}, and has no folder to read it from")
        : SourceFile.Load(Path.Combine(folder, name.Replace('\\', '/')), path.Place));
}
