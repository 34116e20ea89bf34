namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>What a pilot settles: how ribs are shared and tilted. Any values give an unbiased estimate.</summary>
/// <param name="Shares">Each site's share of the ribs.</param>
/// <param name="Mix">How much of each of its shapes every site's tilt has.</param>
/// <param name="Corrections">For each site, the coefficients of the terms that its tilt has besides.</param>
/// <param name="Interest">How often each route is worth asking for room, where a site scores too many to ask them all.</param>
/// <param name="Worths">What a unit of each route's blocking is worth to the study.</param>
/// <param name="Forecasts">Which paths are worth splitting, for each <see cref="Cut.Kind"/>.</param>
internal sealed record Aim(
    double[] Shares, double[] Mix, Dictionary<int, double>[] Corrections, double[] Interest, double[] Worths, Forecast[] Forecasts)
{
    public IEnumerable<double> Numbers =>
    [
        .. Shares, .. Mix, .. Interest, .. Worths,
        .. Forecasts.SelectMany(forecast => forecast.Coefficients),
        .. Corrections.SelectMany((terms, site) => terms.SelectMany(term => (double[])[site, term.Key, term.Value])),
    ];

    /// <summary>Reads what <see cref="Numbers"/> gave.</summary>
    public static Aim Read(double[] numbers, Sites sites)
    {
        int at = 0, routes = sites.Network.Routes.Length;
        double[] Next(int count) => numbers[at..(at += count)];
        var (shares, mix, interest, worths) = (Next(sites.All.Length), Next(Site.ShapeCount), Next(routes), Next(routes));
        Forecast[] forecasts = [.. Enumerable.Range(0, Cut.Kinds).Select(_ => new Forecast(Next(Forecast.Length)))];
        var corrections = Array.ConvertAll(sites.All, _ => new Dictionary<int, double>());
        foreach (double[] term in numbers[at..].Chunk(3))
        {
            corrections[(int)term[0]][(int)term[1]] = term[2];
        }

        return new Aim(shares, mix, corrections, interest, worths, forecasts);
    }

    /// <summary>The logarithm of the factor on the calls of each of a site's tilted routes, before it is bounded.</summary>
    public double[] Tilts(Sites sites, int site)
    {
        var coefficients = new Dictionary<int, double>(Corrections[site]);
        foreach (var (shape, amount) in sites.All[site].Shapes.Zip(Mix))
        {
            foreach (var (term, value) in shape)
            {
                coefficients[term] = coefficients.GetValueOrDefault(term) + (amount * value);
            }
        }

        return sites.Amounts.Sum(coefficients, sites.All[site].Tilted);
    }
}
