namespace LossCluster.Studies.Documents;

/// <summary>A mapping whose keys are all known. A key with a blank value counts as left out.</summary>
internal readonly record struct Fields(string Label, Mapping Mapping)
{
    public Place Place => Mapping.Place;

    public Setting? Optional(string key) => Mapping[key] is { } node and not Scalar { IsNull: true } ? new Setting(key, node) : null;

    public Setting Required(string key) =>
        Mapping[key] is { } node ? new Setting(key, node) : throw new StudyException(Place, $"{Label} needs '{key}'");

    /// <summary>The one of these keys that is given, or null if none is. Two of them are refused.</summary>
    public Setting? AtMostOne(params string[] keys)
    {
        var self = this;
        var given = keys.Select(key => self.Optional(key)).OfType<Setting>().Take(2).ToList();
        return given.Count switch
        {
            0 => null,
            1 => given[0],
            _ => throw given[1].Error($"{Label} takes either '{given[0].Label}' or '{given[1].Label}', not both"),
        };
    }

    public Setting ExactlyOne(params string[] keys) =>
        AtMostOne(keys) ?? throw new StudyException(Place, $"{Label} needs one of {string.Join(", ", keys.Select(key => $"'{key}'"))}");
}
