using System.Numerics;
using LossCluster.Core.Models;
using LossCluster.Core.Randomness;

namespace LossCluster.Benchmarks;

/// <summary>The yardstick for call simulation: first fit written the obvious way, for equal loads and up to 64 single channels.</summary>
internal sealed class PlainSimulator(LossNetwork network)
{
    private readonly ulong[] _busy = new ulong[network.Links.Length];
    private readonly List<(Hop[] Hops, ulong Channel)> _calls = [];
    private RandomStream _random = new(new StreamKey(1));

    /// <summary>Runs for so many arrivals, and returns the share that were refused.</summary>
    public double Run(int arrivals)
    {
        int refused = 0;
        for (int seen = 0; seen < arrivals;)
        {
            double point = _random.NextUniform() * (network.TotalLoad + _calls.Count);
            if (point < network.TotalLoad)
            {
                seen++;
                refused += Arrive(network.Routes[(int)(point / network.TotalLoad * network.Routes.Length)].Hops) ? 0 : 1;
            }
            else
            {
                Depart((int)(point - network.TotalLoad));
            }
        }

        return (double)refused / arrivals;
    }

    private bool Arrive(Hop[] hops)
    {
        ulong taken = 0;
        foreach (var hop in hops)
        {
            taken |= _busy[hop.Link];
        }

        int channel = BitOperations.TrailingZeroCount(~taken);
        if (channel >= network.Links[0].Capacity)
        {
            return false;
        }

        _calls.Add((hops, 1UL << channel));
        Flip(_calls[^1]);
        return true;
    }

    private void Depart(int call)
    {
        Flip(_calls[call]);
        _calls[call] = _calls[^1];
        _calls.RemoveAt(_calls.Count - 1);
    }

    private void Flip((Hop[] Hops, ulong Channel) call)
    {
        foreach (var hop in call.Hops)
        {
            _busy[hop.Link] ^= call.Channel;
        }
    }
}
