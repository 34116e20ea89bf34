using LossCluster.Core.Models;

namespace LossCluster.Testing;

/// <summary>
/// A small network under first-fit or random assignment, solved from the balance equations of every arrangement of its calls.
/// It shares no code with the product's assignment rules.
/// </summary>
internal sealed class ChannelChain
{
    // Gauss-Seidel sweeps only add positive terms, so even a state of probability 1e-30 settles to this relative change.
    private const double Tolerance = 1e-11;

    private readonly LossNetwork _network;
    private readonly List<(int Route, int Channel)[]> _states = [];
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<List<(int From, double Rate)>> _inflows = [];
    private readonly List<double> _outflows = [];

    public ChannelChain(LossNetwork network)
    {
        _network = network;
        Number([]);
        for (int state = 0; state < _states.Count; state++)
        {
            Explore(state);
        }

        double[] law = Solve();
        Blocking = [.. network.Routes.Select((_, r) => law.Where((_, state) => Places(network, _states[state], r).Count == 0).Sum())];
    }

    public double[] Blocking { get; }

    /// <summary>The channels, from the lowest, at which a new call of the route could begin.</summary>
    public static List<int> Places(LossNetwork network, IEnumerable<(int Route, int Channel)> calls, int route)
    {
        IEnumerable<(int Link, int Channel)> Taken((int Route, int Channel) call) =>
            from hop in network.Routes[call.Route].Hops
            from channel in Enumerable.Range(call.Channel, hop.Bandwidth)
            select (hop.Link, channel);
        var busy = calls.SelectMany(Taken).ToHashSet();
        bool IsFree((int Link, int Channel) slot) => slot.Channel < network.Links[slot.Link].Capacity && !busy.Contains(slot);
        return [.. Enumerable.Range(0, network.Links.Max(link => link.Capacity)).Where(first => Taken((route, first)).All(IsFree))];
    }

    private void Explore(int state)
    {
        var calls = _states[state];
        void Move(IEnumerable<(int, int)> next, double rate)
        {
            _inflows[Number(next)].Add((state, rate));
            _outflows[state] += rate;
        }

        Array.ForEach(calls, call => Move(calls.Except([call]), 1));
        foreach (var (r, route) in _network.Routes.Index().Where(route => route.Item.Load > 0))
        {
            List<int> places = [.. Places(_network, calls, r).Take(_network.Assignment == Assignment.FirstFit ? 1 : int.MaxValue)];
            places.ForEach(place => Move(calls.Append((r, place)), route.Load / places.Count));
        }
    }

    private int Number(IEnumerable<(int, int)> calls)
    {
        (int, int)[] sorted = [.. calls.Order()];
        string key = string.Concat(sorted);
        if (_numbers.TryAdd(key, _states.Count))
        {
            _states.Add(sorted);
            _inflows.Add([]);
            _outflows.Add(0);
        }

        return _numbers[key];
    }

    private double[] Solve()
    {
        var law = new double[_states.Count];
        law[0] = 1;
        for (double change = law.Length - 1; change > Tolerance;)
        {
            change = 0;
            for (int step = 1; step <= law.Length; step++)
            {
                int state = step % law.Length;
                double balanced = _inflows[state].Sum(flow => law[flow.From] * flow.Rate) / _outflows[state];
                change = Math.Max(change, Math.Abs(1 - (law[state] / balanced)));
                law[state] = balanced;
            }
        }

        double total = law.Sum();
        return Array.ConvertAll(law, weight => weight / total);
    }
}
