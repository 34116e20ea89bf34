namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>
/// The calls that a rib adds to those of its window. They all outlast it, and come at a rate that grows like exp(t). With them the
/// number on a route is at every moment Poisson, with a mean that has grown by a factor: by θ at the peak. So the likelihood ratio
/// is then Π θ^(−calls) × exp(Σ (θ − 1) × mean), whatever the network does with the calls.
/// </summary>
internal sealed class Crowd
{
    public Crowd(Sites sites, int number, Aim aim, double[] tilts, Rivals rivals)
    {
        var site = Site = sites.All[number];
        (Rivals, Place, Probes) = (rivals, Array.BinarySearch(rivals.Members, number), new Probes(site, aim.Interest));
        var (network, window, share) = (sites.Network, site.Window, aim.Shares[number]);
        var (rates, means) = (new double[tilts.Length], new double[tilts.Length]);
        (Tilts, Extras) = (new double[tilts.Length], new double[tilts.Length]);
        double calls = 0, rate = 0;
        for (int i = 0; i < tilts.Length; i++)
        {
            // The window may already give a quiet route more calls than the tilt asks for.
            int route = site.Tilted[i], near = sites.IsLocal(site) ? i : route;
            means[i] = window.Means[near] / (1 - Math.Exp(-window.Length));
            Tilts[i] = means[i] > 0 ? Math.Max(0, tilts[i] + Math.Min(0, Math.Log(sites.Means[route] / means[i]))) : 0;
            Extras[i] = Math.Exp(Tilts[i]) - 1;
            rates[i] = Extras[i] * (network.HandoverRate > 0
                ? window.MostLoadPerBorder * network.Routes[route].Neighbours.Length
                : window.Loads[near]);
            (calls, rate) = (calls + (Extras[i] * means[i]), rate + rates[i]);
        }

        double spread = Math.Min(sites.Spread(means, Extras), window.Length / 4), peak = Timetable.Peak(spread);
        double Size(double left) => Math.Exp(peak - left);
        double LogRatio(double left) => (calls * (Size(left) - Size(window.Length))) + (window.LogRatio * (1 - (left / window.Length)));
        (Arrivals, FirstSize) = (new RouteChoice(rates, site.Tilted), Size(window.Length));
        LogWorth = Math.Log(Math.Max(site.Own.Sum(route => aim.Worths[route]), double.Epsilon) / share) + LogRatio(peak);
        Stages = Array.ConvertAll(Timetable.Of(window.Length, spread, (1 + network.HandoverRate) * calls), stage => stage with
        {
            Rate = rate * Size(stage.Until),
            Surplus = Size(stage.Until) - 1,
            LogFactor = Math.Log(stage.Weight / share) + LogRatio(stage.Until),
            Promise = aim.Forecasts[site.Cut.Kind].At(stage.Phase),
        });
    }

    public Site Site { get; }

    /// <summary>The sites that score some of the same routes.</summary>
    public Rivals Rivals { get; }

    /// <summary>Its own place among them.</summary>
    public int Place { get; }

    /// <summary>ln θ for each of the site's tilted routes.</summary>
    public double[] Tilts { get; }

    /// <summary>θ − 1 for each of them.</summary>
    public double[] Extras { get; }

    /// <summary>The route that a call is on at the window's end.</summary>
    public RouteChoice Arrivals { get; }

    /// <summary>Its size when the window begins, over that at the peak.</summary>
    public double FirstSize { get; }

    public Stage[] Stages { get; }

    /// <summary>The logarithm of what a rib would be worth if all its own routes were blocked at the peak, with no calls counted.</summary>
    public double LogWorth { get; }

    public Probes Probes { get; }
}
