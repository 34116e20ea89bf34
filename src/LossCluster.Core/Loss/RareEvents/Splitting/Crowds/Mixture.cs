using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>The crowds of all sites under one aim. Each is built when a rib first needs it, on any thread, to the same figures.</summary>
internal sealed class Mixture
{
    // Where a site has this share of all sites as rivals, one table for all is smaller than a table each.
    private const double SharedTableShare = 0.125;

    private readonly AliasTable _choice;
    private readonly double[]?[] _tilts;
    private readonly Crowd?[] _crowds;
    private readonly Lazy<Rivals> _everyone;

    public Mixture(Sites sites, Aim aim)
    {
        (Sites, Aim, _choice) = (sites, aim, new AliasTable(aim.Shares));
        (_tilts, _crowds) = (new double[sites.All.Length][], new Crowd[sites.All.Length]);
        _everyone = new(() => new Rivals(sites, [.. Enumerable.Range(0, sites.All.Length)], aim.Shares, TiltsOf));
    }

    public Sites Sites { get; }

    public Aim Aim { get; }

    /// <summary>The number of the site at a point between 0 and 1. Each has its share of those points.</summary>
    public int SiteAt(double point) => _choice.At(point * _crowds.Length);

    public Crowd CrowdOf(int site) => _crowds[site] ??= Build(site);

    /// <summary>The logarithm of the factor on the calls of each of a site's tilted routes.</summary>
    public double[] TiltsOf(int site) => _tilts[site] ??=
        [.. Sites.All[site].Tilted.Zip(Aim.Tilts(Sites, site), (route, tilt) => Sites.Bounded(tilt, site, route))];

    private Crowd Build(int site)
    {
        int[] members = [.. Sites.All[site].Scored.SelectMany(Sites.Scorers).Distinct().Order()];
        var rivals = members.Length >= SharedTableShare * _crowds.Length
            ? _everyone.Value
            : new Rivals(Sites, members, Aim.Shares, TiltsOf);
        return new Crowd(Sites, site, Aim, TiltsOf(site), rivals);
    }
}
