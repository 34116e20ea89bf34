using LossCluster.Core.Models;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using LossCluster.Studies.Jmva;
using LossCluster.Studies.Tables;

namespace LossCluster.Studies.Models;

/// <summary>What a reader of a model kind is given, and where it says what it made of things.</summary>
internal sealed class ModelContext(StudyFiles files)
{
    public StudyFiles Files => files;

    /// <summary>Sentences for <c>check</c>: what was understood, and the meaning given to anything odd.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>Draws up the model's map, if its kind has one.</summary>
    public Func<ModelMap>? Map { get; set; }

    /// <summary>The list that a setting holds, or the rows of the CSV file that it names.</summary>
    public Setting List(Setting setting, params Column[] columns)
    {
        if (!setting.IsFile)
        {
            return setting;
        }

        var table = files.Parse(setting, file => CsvTable.Read(file, columns));
        Remarks.Add($"{setting.Name()} has {table.Remark}");
        return setting with { Node = table.Rows };
    }
}

/// <summary>A <c>kind</c> of model: the keys that it takes beside <c>kind</c>, and the builder of its network.</summary>
internal sealed record ModelKind(string Name, IReadOnlyList<string> Keys, Func<Fields, ModelContext, Network> Build);

/// <summary>The register of model kinds.</summary>
internal static class ModelReader
{
    public static IReadOnlyList<ModelKind> Kinds { get; } =
    [
        LossReader.Kind,
        CellularReader.Kind,
        TopologyReader.Kind,
        ClosedReader.Kind with { Keys = [.. ClosedReader.Kind.Keys, .. JmvaModel.Keys] },
        WindowReader.Kind,
    ];

    public static Network Read(Setting model, ModelContext context)
    {
        string[] names = [.. Kinds.Select(kind => kind.Name)];

        // With no kind, the likeliest cause is a misspelt key, which is the better thing to report.
        var fields = model.AsMapping()["kind"] is null
            ? model.Fields(["kind", .. Kinds.SelectMany(kind => kind.Keys).Distinct()])
            : new(model.Label, model.AsMapping());
        var kind = Kinds[Array.IndexOf(names, fields.Required("kind").Word(names))];
        return kind.Build((model with { Label = $"a {kind.Name} model" }).Fields(["kind", .. kind.Keys]), context);
    }
}
