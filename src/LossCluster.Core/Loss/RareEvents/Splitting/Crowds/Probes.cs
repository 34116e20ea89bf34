using System.Runtime.CompilerServices;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>The routes that a site's ribs ask for room: a few at every look, and a sample of the rest, each standing for many.</summary>
internal sealed class Probes
{
    /// <summary>Asking a route costs about half an event, so this many cost about as much as a stage between looks.</summary>
    public const int Usual = 16;

    // Where a site has more routes than that, this many tell how a path stands.
    private const int FewSentinels = 6;

    // A route that a site seldom finds blocked is still asked this often, against an even share.
    private const double EvenInterest = 0.15;

    // The routes that miss the cut are asked this often, against those that cross it.
    private const double SideInterest = 0.4;

    private readonly (int Route, double Weight)[] _others;
    private readonly AliasTable? _table;

    /// <summary>The probes of a site, given how often each of the network's routes is worth asking.</summary>
    public Probes(Site site, double[] interest)
    {
        int[] side = [.. site.Scored.Except(site.Own)], routes = [.. site.Own, .. side];
        double[] chances = [.. Chances(site.Own, interest, 1), .. Chances(side, interest, SideInterest)];
        var places = Enumerable.Range(0, routes.Length).ToLookup(i => routes.Length <= Usual || chances[i] * Usual >= 1);
        Certain = [.. places[true].Select(i => routes[i])];
        double rest = places[false].Sum(i => chances[i]);
        Draws = (int)Math.Ceiling(rest * Usual);
        _others = [.. places[false].Select(i => (routes[i], rest / (Draws * chances[i])))];
        _table = Draws > 0 ? new AliasTable([.. places[false].Select(i => chances[i])]) : null;
        Sentinels = Draws == 0 ? routes : [.. site.Own.OrderByDescending(route => interest[route]).Take(FewSentinels)];
    }

    /// <summary>The routes whose room shows how near a path is to scoring.</summary>
    public int[] Sentinels { get; }

    public int[] Certain { get; }

    /// <summary>The number of other routes that a look asks. If it is 0, all routes are sentinels.</summary>
    public int Draws { get; }

    /// <summary>One of the other routes, and the weight that it gets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Route, double Weight) Draw(ref RandomStream random) => _others[_table!.At(random.NextUniform() * _others.Length)];

    private static double[] Chances(int[] routes, double[] interest, double total)
    {
        double sum = routes.Sum(route => interest[route]), even = 1.0 / routes.Length;
        return Array.ConvertAll(
            routes, route => total * (sum > 0 ? ((1 - EvenInterest) * interest[route] / sum) + (EvenInterest * even) : even));
    }
}
