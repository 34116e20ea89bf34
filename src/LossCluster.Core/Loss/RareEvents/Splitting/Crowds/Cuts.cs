using LossCluster.Core.Models;
using LossCluster.Core.Numerics;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>A link, and the busy channels from which it refuses some call.</summary>
internal readonly record struct FullLink(int Link, int Level);

/// <summary>Links that block some routes when they are all full: one link of each path. On fixed paths a cut is one link.</summary>
/// <param name="Links">Its links, in their order.</param>
internal sealed record Cut(FullLink[] Links)
{
    public const int Kinds = 2;

    /// <summary>The routes for which it was found, each with the logarithm of a rough chance that it blocks them.</summary>
    public List<(int Route, bool IsHandover, double LogChance)> Blocks { get; } = [];

    /// <summary>1 if only handovers need it, since guard channels refuse new calls before it is full; otherwise 0.</summary>
    public int Kind => Blocks[0].IsHandover ? 1 : 0;

    public double LogChance => Blocks.Max(blocked => blocked.LogChance);
}

/// <summary>Finds the likeliest ways in which each route can be blocked, by taking links to be independent.</summary>
internal sealed class Cuts
{
    /// <summary>The part of a route's load that each of its other paths is taken to carry, where no first path loads a link.</summary>
    public const double Overflow = 0.01;

    // A route with several paths has many cuts. The search keeps this many part-made ones, and the route this many whole.
    private const int Beam = 8, PerRoute = 4;

    // Cuts on the same links are one, unless their chances differ by more than this logarithm.
    private const double Alike = 3;

    // The likeliest cuts are kept, up to this many more than the links, and then only those that some route cannot do without.
    private const int Spare = 64;

    private readonly LossNetwork _network;
    private readonly SetTraffic[] _traffic;
    private readonly Dictionary<FullLink, double> _logTails = [];

    public Cuts(LossNetwork network, Amounts amounts, double[] means)
    {
        _network = network;

        // A route brings no more to a link than its tightest link lets through.
        double[] passed = [.. network.Links.Select((link, j) => link.Capacity / Math.Max(link.Capacity, Offered(j)))];
        double Offered(int link) => network.Through(link).ToArray().Sum(crossing => crossing.Bandwidth * means[crossing.Route]);
        double Carried(int route, int link) =>
            means[route] * network.Routes[route].Hops.Where(hop => hop.Link != link).Select(hop => passed[hop.Link]).Append(1).Min();
        _traffic =
        [
            .. network.Links.Select((_, j) => Offered(j) > 0
                ? new SetTraffic(network.Through(j).ToArray().Select(crossing => (crossing.Bandwidth, Carried(crossing.Route, j))))
                : new SetTraffic(
                    from route in amounts.Through(j)
                    from hop in network.Routes[route].Paths.SelectMany(path => path)
                    where hop.Link == j
                    select (hop.Bandwidth, Overflow * means[route]))),
        ];

        Dictionary<int[], List<Cut>> found = new(SameItems<int>.Comparer);
        foreach (int route in Enumerable.Range(0, network.Routes.Length).Where(r => network.KnownBlocking(r) is null))
        {
            foreach (bool isHandover in network.HandoverRate > 0 ? (bool[])[false, true] : [false])
            {
                Of(route, isHandover).ForEach(cut => File(found, cut.Links, (route, isHandover, cut.LogChance)));
            }
        }

        All = Likeliest([.. found.Values.SelectMany(cuts => cuts)]);
    }

    public Cut[] All { get; }

    /// <summary>The calls that load a link.</summary>
    public SetTraffic TrafficOf(int link) => _traffic[link];

    private void File(Dictionary<int[], List<Cut>> found, FullLink[] links, (int, bool IsHandover, double LogChance) blocked)
    {
        int[] key = Array.ConvertAll(links, full => full.Link);
        var alike = found.TryGetValue(key, out var known) ? known : found[key] = [];
        bool IsAlike(Cut other) => Math.Abs(other.Blocks[0].LogChance - blocked.LogChance) <= Alike
            && (other.Blocks[0].IsHandover == blocked.IsHandover || !_network.HasReserves);
        if (alike.Find(IsAlike) is not { } cut)
        {
            alike.Add(cut = new Cut(links));
        }

        cut.Blocks.Add(blocked);
    }

    private Cut[] Likeliest(Cut[] cuts)
    {
        if (!_network.HasAlternatePaths)
        {
            return cuts;
        }

        var isServed = new bool[_network.Links.Length];
        bool IsServed(int route) => _network.Routes[route].Paths.Any(path => path.Any(hop => isServed[hop.Link]));
        List<Cut> kept = [];
        foreach (var cut in cuts.OrderByDescending(cut => cut.LogChance))
        {
            if (kept.Count < _network.Links.Length + Spare || !cut.Blocks.TrueForAll(blocked => IsServed(blocked.Route)))
            {
                kept.Add(cut);
                Array.ForEach(cut.Links, full => isServed[full.Link] = true);
            }
        }

        return [.. kept];
    }

    // Each path that the links so far do not meet adds one of its own.
    private List<(FullLink[] Links, double LogChance)> Of(int route, bool isHandover)
    {
        var paths = _network.Routes[route].Paths;
        List<(FullLink[] Links, double LogChance)> cuts = [([], 0)];
        foreach (var (p, path) in paths.Index().Where(path => _network.MostCalls(path.Item, _network.Reserve(route, path.Index)) > 0))
        {
            int reserve = isHandover ? 0 : _network.Reserve(route, p);
            FullLink[] ways = Array.ConvertAll(path, hop => new FullLink(hop.Link, SetTraffic.BlockingLevel(_network, path, hop, reserve)));
            ways = Array.FindAll(ways, way => _traffic[way.Link].Loads.Length > 0) is [_, ..] loaded ? loaded : ways[..1];
            var grown = cuts.SelectMany(cut => Array.Exists(cut.Links, full => Array.Exists(path, hop => hop.Link == full.Link))
                ? [cut]
                : ways.Select(way => (
                    Links: cut.Links.Append(way).OrderBy(full => full.Link).ToArray(), LogChance: cut.LogChance + LogTail(way))));
            cuts = paths.Length == 1
                ? [.. grown]
                : [.. grown.OrderByDescending(cut => cut.LogChance).DistinctBy(cut => cut.Links, SameItems<FullLink>.Comparer).Take(Beam)];
        }

        return paths.Length == 1 ? cuts : [.. cuts.Take(PerRoute)];
    }

    // A link that no call loads is never full; the least double stands for that.
    private double LogTail(FullLink full) => _logTails.TryGetValue(full, out double known) ? known
        : _logTails[full] = _traffic[full.Link].Loads.Length > 0 ? _traffic[full.Link].LogTail(full.Level) : Math.Log(double.Epsilon);
}
