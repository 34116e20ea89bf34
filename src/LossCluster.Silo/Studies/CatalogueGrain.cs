using LossCluster.Client.Grains;
using LossCluster.Silo.Storage;

namespace LossCluster.Silo.Studies;

/// <summary>It reads its record at every call, which is seldom, and so is never stale.</summary>
[GrainType("catalogue")]
internal sealed class CatalogueGrain(Records records) : Grain, ICatalogueGrain
{
    public Task Add(string id) => ChangeAsync(ids => ids.Union([id]));

    public Task Remove(string id) => ChangeAsync(ids => ids.Except([id]));

    public async Task<string[]> All() => [.. await ReadAsync(records.Catalogue())];

    private static async Task<List<string>> ReadAsync(Record record) =>
        await record.ReadAsync() is { } stored ? Wire.Unpack(stored, StoredJson.Default.ListString) : [];

    private async Task ChangeAsync(Func<List<string>, IEnumerable<string>> change)
    {
        var record = records.Catalogue();
        await record.WriteAsync(Wire.Pack([.. change(await ReadAsync(record))], StoredJson.Default.ListString));
    }
}
