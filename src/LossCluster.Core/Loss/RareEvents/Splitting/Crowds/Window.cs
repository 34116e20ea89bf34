using LossCluster.Core.Models;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>The stretch of time that a rib covers, and the ordinary calls that it draws afresh in it. Immutable.</summary>
internal sealed class Window
{
    /// <summary>A window of so many holding times, on the given routes.</summary>
    public Window(LossNetwork network, double[] loads, int[] routes, double length)
    {
        (Routes, Length) = (routes, length);
        Links = [.. routes.SelectMany(route => network.Routes[route].Paths).SelectMany(path => path, (_, hop) => hop.Link).Distinct()];

        // Where a rule remembers, a call that came and went can decide whether others block. So that ribs meet such calls even in
        // very light traffic, quiet routes share about one more arrival.
        double least = network.HasProductForm ? 0 : 1 / (length * routes.Length);
        Loads = Array.ConvertAll(routes, route => loads[route] > 0 ? Math.Max(loads[route], least) : 0);
        LogRatios = [.. routes.Select((route, i) => loads[route] > 0 ? Math.Log(loads[route] / Loads[i]) : 0)];
        Rate = Loads.Sum();
        LogRatio = routes.Select((route, i) => Loads[i] - loads[route]).Sum() * length;
        Arrivals = new RouteChoice(Loads, routes);
        Means = network.HandoverRate > 0
            ? OfferedCalls.Means(network, Loads, length)
            : Array.ConvertAll(Loads, load => load * (1 - Math.Exp(-length)));
        MostLoadPerBorder = routes.Select((route, i) => Loads[i] / Math.Max(1, network.Routes[route].Neighbours.Length)).Max();
    }

    /// <summary>The near routes, in their order: those whose calls a rib draws. With handovers they are all routes.</summary>
    public int[] Routes { get; }

    /// <summary>The links of all their paths.</summary>
    public int[] Links { get; }

    public double Length { get; }

    /// <summary>The rate at which a rib draws each route's arrivals.</summary>
    public double[] Loads { get; }

    /// <summary>The sum of those rates.</summary>
    public double Rate { get; }

    public RouteChoice Arrivals { get; }

    /// <summary>What each arrival adds to the logarithm of the likelihood ratio.</summary>
    public double[] LogRatios { get; }

    /// <summary>That logarithm before any arrival.</summary>
    public double LogRatio { get; }

    /// <summary>The mean number of the window's calls that are on each route at its end.</summary>
    public double[] Means { get; }

    /// <summary>The greatest load of a cell over the number of its neighbours.</summary>
    public double MostLoadPerBorder { get; }
}
