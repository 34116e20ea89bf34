using LossCluster.Core.Estimators.Ribs;
using LossCluster.Core.Models;

namespace LossCluster.Core.Estimators.Splitting;

/// <summary>
/// The sets of calls that splitting drives: the links, in their order, and then clusters. A link's level is its busy channels,
/// and a cluster's the most places that its calls can be taking from its route. Immutable.
/// </summary>
internal sealed class CallSets
{
    private readonly LossNetwork _network;
    private readonly List<Crossing[]> _clusters = [];
    private readonly int?[] _clusterOf;
    private readonly Rise[][] _rises;

    public CallSets(LossNetwork network)
    {
        _network = network;
        _clusterOf = new int?[network.Routes.Length];

        // Under packing only a full link blocks, and the cluster of a narrow route of one hop is its link again.
        var clusters = network.Assignment == Assignment.Packing ? null : Clusters.Of(network);
        for (int r = 0; clusters is not null && r < clusters.Length; r++)
        {
            if (network.KnownBlocking(r) is null && network.Routes[r].Hops is not [{ Bandwidth: 1 }])
            {
                _clusterOf[r] = Count;
                _clusters.Add(clusters[r]);
            }
        }

        _rises =
        [
            .. network.Routes.Select((route, r) => route.Hops.Select(hop => new Rise(hop.Link, hop.Bandwidth))
                .Concat(from other in clusters?[r] ?? [] where _clusterOf[other.Route] is not null
                        select new Rise(_clusterOf[other.Route].GetValueOrDefault(), other.Bandwidth))
                .ToArray()),
        ];
    }

    public int Count => _network.Links.Length + _clusters.Count;

    public bool IsCluster(int set) => set >= _network.Links.Length;

    public int? ClusterOf(int route) => _clusterOf[route];

    /// <summary>The set's routes, each with what one of its calls adds to the level.</summary>
    public ReadOnlySpan<Crossing> Members(int set) => IsCluster(set) ? _clusters[set - _network.Links.Length] : _network.Through(set);

    public Rise[] Rises(int route) => _rises[route];

    /// <summary>A level that the set cannot pass.</summary>
    public int MostLevel(int set) => IsCluster(set)
        ? (int)Math.Min(int.MaxValue / 2, Members(set).ToArray().Sum(member => (double)_network.MostCalls(member.Route) * member.Bandwidth))
        : _network.Links[set].Capacity;
}
