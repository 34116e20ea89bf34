using LossCluster.Core.Models;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Jmva;

namespace LossCluster.Studies.Models;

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
