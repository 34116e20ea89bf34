using LossCluster.Core.Models;
using LossCluster.Core.Numerics;
using LossCluster.Core.Randomness;

namespace LossCluster.Benchmarks;

/// <summary>
/// The plain way to write <c>link-ribs</c>, as a yardstick: one chain, and one call drawn at a time. It takes only networks
/// whose links are all alike, whose routes have one load and one channel, and whose draws mostly fit.
/// </summary>
internal sealed class ScalarLinkRibs(LossNetwork network)
{
    private readonly int[] _calls = new int[network.Routes.Length];
    private readonly int[] _spare = [.. network.Links.Select(link => link.Capacity)];
    private readonly int[] _drawn = new int[network.Through(0).Length];
    private readonly double[] _law =
        LinkOccupancy.Law(network.Links[0].Capacity, [new Offer(1, network.Through(0).Length * network.Routes[0].Load)]);
    private RandomStream _random = new(new StreamKey(1));

    /// <summary>Updates every link once, and returns that sweep's estimate of network blocking.</summary>
    public double Sweep()
    {
        double blocking = 0;
        for (int link = 0; link < _spare.Length; link++)
        {
            double score = Redraw(link, _law.Length - 1) ? Score(link) : 0;
            do
            {
                blocking += _law[^1] * score / _calls.Length;
            }
            while (!Redraw(link, Occupancy()));
        }

        return blocking;
    }

    private int Occupancy()
    {
        int busy = 0;
        for (double left = _random.NextUniform() - _law[0]; left > 0 && busy < _law.Length - 1; left -= _law[busy])
        {
            busy++;
        }

        return busy;
    }

    // Replaces the calls through the link, and says whether the new ones fit.
    private bool Redraw(int link, int busy)
    {
        var crossings = network.Through(link);
        Array.Clear(_drawn);
        for (int call = 0; call < busy; call++)
        {
            _drawn[_random.NextBelow(_drawn.Length)]++;
        }

        for (int i = 0; i < _drawn.Length; i++)
        {
            foreach (var hop in network.Routes[crossings[i].Route].Hops)
            {
                _spare[hop.Link] += _calls[crossings[i].Route] - _drawn[i];
            }

            _calls[crossings[i].Route] = _drawn[i];
        }

        foreach (var crossing in crossings)
        {
            foreach (var hop in network.Routes[crossing.Route].Hops)
            {
                if (_spare[hop.Link] < 0)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private double Score(int link)
    {
        double score = 0;
        foreach (var crossing in network.Through(link))
        {
            int blockers = 0;
            foreach (var hop in network.Routes[crossing.Route].Hops)
            {
                blockers += _spare[hop.Link] == 0 ? 1 : 0;
            }

            score += 1.0 / blockers;
        }

        return score;
    }
}
