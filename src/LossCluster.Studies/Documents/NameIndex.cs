namespace LossCluster.Studies.Documents;

/// <summary>Numbers the names of one sort of thing from 0, and refuses duplicate and unknown ones.</summary>
/// <param name="noun">What is named, such as <c>link</c>.</param>
internal sealed class NameIndex(string noun)
{
    private readonly Dictionary<string, (int Index, Place Place)> _names = [];

    public string Declare(Setting setting)
    {
        string name = setting.Name();
        return _names.TryAdd(name, (_names.Count, setting.Place))
            ? name
            : throw setting.Error($"duplicate {noun} name {Quote.Text(name)}: it is already used at {_names[name].Place}");
    }

    public int Find(Setting setting)
    {
        string name = setting.Name();
        return _names.TryGetValue(name, out var found)
            ? found.Index
            : throw setting.Error($"unknown {noun} {Quote.Text(name)}{Quote.Suggestion(name, _names.Keys)}");
    }
}
