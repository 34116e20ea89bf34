using System.Collections.Concurrent;
using LossCluster.Client;
using LossCluster.Client.Grains;
using LossCluster.Silo.Storage;
using Orleans.Storage;

namespace LossCluster.Silo.Tests;

/// <summary>A store in memory that notes the state in every cursor that is written to it.</summary>
internal sealed class CursorLog : IGrainStorage
{
    private readonly MemoryStorage _store = new();

    public ConcurrentQueue<StudyState> States { get; } = [];

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        _store.ReadStateAsync(stateName, grainId, grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        if (stateName == "cursor" && grainState.State is StoredBytes stored)
        {
            States.Enqueue(Wire.Unpack(stored.Bytes[sizeof(int)..].ToArray(), StoredJson.Default.Cursor).State);
        }

        return _store.WriteStateAsync(stateName, grainId, grainState);
    }

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        _store.ClearStateAsync(stateName, grainId, grainState);
}
