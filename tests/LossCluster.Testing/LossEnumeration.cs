using LossCluster.Core.Models;

namespace LossCluster.Testing;

/// <summary>A small product-form loss network solved by visiting every state: the slow, obvious answer.</summary>
internal sealed class LossEnumeration
{
    private readonly LossNetwork _network;
    private readonly int[] _spare;
    private double _total;

    public LossEnumeration(LossNetwork network)
    {
        _network = network;
        _spare = [.. network.Links.Select(link => link.Capacity)];
        Blocking = new double[network.Routes.Length];
        Utilization = new double[network.Links.Length];
        Visit(0, 1);
        Blocking = [.. Blocking.Select(weight => weight / _total)];
        Utilization = [.. Utilization.Select(weight => weight / _total)];
    }

    public double[] Blocking { get; }

    public double[] Utilization { get; }

    public double NetworkBlocking => Blocking.Select((blocking, route) => _network.Share(route) * blocking).Sum();

    private bool Fits(Route route) => Array.TrueForAll(route.Hops, hop => _spare[hop.Link] >= hop.Bandwidth);

    private void Visit(int index, double weight)
    {
        if (index == _network.Routes.Length)
        {
            _total += weight;
            for (int r = 0; r < Blocking.Length; r++)
            {
                Blocking[r] += Fits(_network.Routes[r]) ? 0 : weight;
            }

            for (int j = 0; j < _spare.Length; j++)
            {
                Utilization[j] += weight * (_network.Links[j].Capacity - _spare[j]) / Math.Max(1, _network.Links[j].Capacity);
            }

            return;
        }

        var route = _network.Routes[index];
        int calls = 0;
        Visit(index + 1, weight);
        while (route.Load > 0 && Fits(route))
        {
            Array.ForEach(route.Hops, hop => _spare[hop.Link] -= hop.Bandwidth);
            Visit(index + 1, weight *= route.Load / ++calls);
        }

        Array.ForEach(route.Hops, hop => _spare[hop.Link] += calls * hop.Bandwidth);
    }
}
