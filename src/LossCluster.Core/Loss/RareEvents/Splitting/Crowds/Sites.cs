using System.Runtime.CompilerServices;
using LossCluster.Core.Models;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>The site of each of a network's cuts. Immutable.</summary>
internal sealed class Sites
{
    // Beyond this share of the load, taking the far calls from a script saves less than it costs.
    private const double MostNearShare = 0.6;

    // A window is long enough when the calls older than it add about e^(−2 × this) to a rib's relative variance,
    private const double WindowMargin = 1.25;

    // or when they bring about e^(−this) of the blocking, which in very light traffic comes first.
    private const double OldCallsExponent = 9;

    // A tilt may make a route's calls this many times as many as it could ever hold, and no more, whatever a pilot found.
    private const double MostOverfill = 4;

    // In very light traffic a tilt fits one way to block, and all but leaves out the calls of another: narrow ones in place of wide
    // ones, or those that overflow. So a site's routes share at least so many calls where widths differ, or where there are other paths.
    private const double LeastForWidths = 0.5, LeastForPaths = 2;

    // With handovers a crowd is drawn as if every cell had the greatest load, and thinned. A cell that would need more tries than
    // this for each call gets a smaller crowd.
    private const double MostTries = 300;

    // A cut whose rough chance has a logarithm below this gets no crowd, since no double could hold what it found.
    private const double LeastLogChance = -2000;

    // A crowd bears on a link from the side if its cut's routes bring this share of the link's load.
    private const double LeastSharedLoad = 1.0 / 3;

    // A pilot and the samplers that follow it share one set.
    private static readonly ConditionalWeakTable<LossNetwork, Sites> Known = [];

    private readonly Dictionary<double, Window> _wholeWindows = [];
    private readonly Cuts _cuts;
    private readonly double _leastMean;
    private readonly int[] _everyRoute;
    private readonly int[][] _scorers;

    private Sites(LossNetwork network)
    {
        (Network, Amounts, Loads) = (network, new Amounts(network), OfferedCalls.Loads(network));
        Means = network.HandoverRate > 0 ? OfferedCalls.Means(network, Loads, OfferedCalls.Forever) : Loads;
        _leastMean = network.HandoverRate > 0 ? Loads.Max() / MostTries : 0;
        _cuts = new Cuts(network, Amounts, Means);
        _everyRoute = [.. Enumerable.Range(0, network.Routes.Length)];
        var plans = Array.ConvertAll(_cuts.All, Plan);

        // Calls that move, and a rule that looks at every link, bring the whole network to bear at once.
        bool isWide = network is { HandoverRate: 0, Assignment: not Assignment.MostUsed } && 2 * plans.Count(IsSmall) > plans.Length;
        ScriptLength = isWide ? plans.Where(IsSmall).Max(plan => plan.Length) : 0;
        double longest = plans.Max(plan => plan.Length);
        All = Array.ConvertAll(plans, plan => new Site(plan.Cut, plan.Own, Scored(plan), plan.Tilted, plan.Shapes, isWide && IsSmall(plan)
            ? new Window(network, Loads, plan.Tilted, ScriptLength)
            : WholeWindow(network.HandoverRate > 0 ? longest : plan.Length)));
        var scorers = All.SelectMany((site, k) => site.Scored.Select(route => (route, k))).ToLookup(pair => pair.route, pair => pair.k);
        _scorers = Array.ConvertAll(_everyRoute, route => scorers[route].ToArray());
    }

    public LossNetwork Network { get; }

    public Amounts Amounts { get; }

    /// <summary>The load of each route whose calls can fit.</summary>
    public double[] Loads { get; }

    /// <summary>The mean calls that each route would hold if none were refused.</summary>
    public double[] Means { get; }

    public Site[] All { get; }

    /// <summary>The length of every local window, since their ribs share scripts.</summary>
    public double ScriptLength { get; }

    /// <summary>Whether a rib has just one look. A crowd of calls that move gathers in its cells only at the window's end.</summary>
    public bool LooksOnce => Network.HandoverRate > 0;

    public static Sites Of(LossNetwork network) => Known.GetValue(network, some => new Sites(some));

    /// <summary>The sites whose ribs score a route.</summary>
    public int[] Scorers(int route) => _scorers[route];

    public bool IsLocal(Site site) => site.Window.Routes != _everyRoute;

    /// <summary>The spread of a crowd's looks, given the mean calls and the θ − 1 of its routes.</summary>
    public double Spread(double[] means, double[] extras) => LooksOnce ? 0 : Timetable.Spread(means, extras);

    /// <summary>The logarithm of a site's factor on a route's calls, brought within its bounds.</summary>
    public double Bounded(double tilt, int site, int route)
    {
        if (!(Means[route] > 0))
        {
            return 0;
        }

        double most = Math.Log(MostOverfill * Network.MostCalls(route)) - Math.Log(Math.Max(Means[route], _leastMean));
        double calls = Network.HasAlternatePaths ? LeastForPaths : Network.IsMultirate ? LeastForWidths : 0;
        double least = Math.Log(calls / All[site].Tilted.Length) - Math.Log(Means[route]);
        return Math.Max(0, Math.Min(Math.Max(tilt, least), most));
    }

    /// <summary>False if the routes through some link of the cut cannot hold the calls that would fill it.</summary>
    public bool CanFill(Cut cut) => !Network.HasFixedPaths || cut.Links.All(full => Network.MostOccupied(full.Link) >= full.Level);

    /// <summary>
    /// Whether some link of the cut is filled by overflow from paths that miss the cut. It then stays full after the calls that caused
    /// the overflow have ended, and a crowd has no such calls.
    /// </summary>
    public bool OutlastsItsCause(Cut cut)
    {
        bool Misses(int route) => !Network.Routes[route].Hops.Any(hop => Array.Exists(cut.Links, full => full.Link == hop.Link));
        return Network.HasAlternatePaths && Array.Exists(cut.Links, full =>
            Network.Through(full.Link).ToArray().Sum(crossing => Means[crossing.Route])
            < Cuts.Overflow * Amounts.Through(full.Link).Where(Misses).Sum(route => Means[route]));
    }

    private bool IsSmall(SitePlan plan) => plan.Tilted.Sum(route => Loads[route]) < MostNearShare * Network.TotalLoad;

    private Window WholeWindow(double length) =>
        _wholeWindows.TryGetValue(length, out var known) ? known : _wholeWindows[length] = new Window(Network, Loads, _everyRoute, length);

    private SitePlan Plan(Cut cut)
    {
        int[] own =
            [.. cut.Links.SelectMany(full => Amounts.Through(full.Link)).Distinct().Where(r => Network.KnownBlocking(r) is null).Order()];
        int[] tilted = [.. own.SelectMany(Amounts.LinksOf).Distinct().SelectMany(Amounts.Through).Distinct().Order()];
        var shapes = Shapes(cut);
        return new SitePlan(cut, own, tilted, shapes, WindowLength(tilted, Amounts.Sum(shapes[0], tilted)));
    }

    // Where calls keep their channels, a crowd scatters them over the band on the links that it loads from the side. That can block
    // routes which miss the cut, in states that their own sites' ribs very seldom reach.
    private int[] Scored(SitePlan plan)
    {
        if (Network.HasProductForm || plan.Own.Length <= Probes.Usual)
        {
            return plan.Own;
        }

        var shared = from route in plan.Own
                     from hop in Network.Routes[route].Hops
                     group Means[route] by hop.Link into link
                     where link.Sum() >= LeastSharedLoad * Network.Through(link.Key).ToArray().Sum(crossing => Means[crossing.Route])
                     from route in Amounts.Through(link.Key)
                     where Network.KnownBlocking(route) is null
                     select route;
        return [.. plan.Own.Union(shared).Order()];
    }

    // The tilt that fills the cut's links; the same on other paths; and two that load the links which share most calls with them.
    private Dictionary<int, double>[] Shapes(Cut cut)
    {
        Dictionary<int, double>[] shapes = [.. Enumerable.Range(0, Site.ShapeCount).Select(_ => new Dictionary<int, double>())];
        void Add(int shape, int term, double value) => shapes[shape][term] = shapes[shape].GetValueOrDefault(term) + value;
        foreach (var (link, level) in cut.Links.Where(full => _cuts.TrafficOf(full.Link).Loads.Length > 0))
        {
            double tilt = Math.Max(0, _cuts.TrafficOf(link).Tilt(level));
            var crossings = Network.Through(link).ToArray();
            double load = crossings.Sum(crossing => Means[crossing.Route]);
            Add(0, load > 0 ? link : Amounts.OtherPaths(link), tilt);
            Add(1, Amounts.OtherPaths(link), tilt);
            var shared = from crossing in crossings
                         where Means[crossing.Route] > 0
                         from hop in Network.Routes[crossing.Route].Hops
                         where !Array.Exists(cut.Links, full => full.Link == hop.Link)
                         group Means[crossing.Route] / load by hop.Link;
            foreach (var (other, share) in shared.Select(group => (group.Key, group.Sum())))
            {
                Add(2, other, tilt * share);
                Add(3, other, tilt * share * share);
            }
        }

        // A handover can fail only if there is a call outside to make it, which in light traffic is rare too.
        int[] inside = Amounts.Through(cut.Links[0].Link);
        int[] outside = cut.Kind == 0 ? [] : [.. inside.SelectMany(cell => Network.Routes[cell].Neighbours).Except(inside)];
        if (outside.Sum(cell => Means[cell]) is > 0 and < 1 and var waiting)
        {
            Array.ForEach(outside, cell => Add(0, Amounts.Own(cell), -Math.Log(waiting)));
        }

        // A call through several of the links helps to fill them all, so together their tilts would overshoot.
        int[] routes = [.. cut.Links.SelectMany(full => Amounts.Through(full.Link)).Distinct()];
        double scale = cut.LogChance < LeastLogChance ? 0
            : cut.Links.Length > 1 ? ScaleToFill(cut, routes, Amounts.Sum(shapes[0], routes))
            : 1;
        return Array.ConvertAll(shapes, shape => shape.ToDictionary(term => term.Key, term => scale * term.Value));
    }

    // The least factor on a tilt, in twentieths, at which the calls that it brings could fill all the cut's links.
    private double ScaleToFill(Cut cut, int[] routes, double[] tilts)
    {
        const int Steps = 20;
        double Asked(int route) => Network.Routes[route].Hops.Where(hop => Array.Exists(cut.Links, full => full.Link == hop.Link))
            .Sum(hop => hop.Bandwidth);
        double[] asked = [.. routes.Select(route => Means[route] * Asked(route))];
        double wanted = cut.Links.Sum(full => (double)full.Level);
        bool Fills(int step) => asked.Select((channels, i) => channels * Math.Exp(tilts[i] * step / Steps)).Sum() >= wanted;
        return (double)Enumerable.Range(1, Steps).FirstOrDefault(Fills, Steps) / Steps;
    }

    // A start that holds m calls, each worth 1 + (θ − 1) exp(−T), gives a mean square of exp(m (θ − 1)² exp(−2T)).
    private double WindowLength(int[] routes, double[] tilts)
    {
        double[] means = Array.ConvertAll(routes, route => Means[route]);
        double[] extras = [.. tilts.Select((tilt, i) => means[i] > 0 ? Math.Exp(tilt) - 1 : 0)];
        double calls = means.Select((mean, i) => mean * extras[i]).Sum();
        double squares = means.Select((mean, i) => mean * extras[i] * extras[i]).Sum();
        double length = Math.Min(WindowMargin + (Math.Log(1 + squares) / 2), OldCallsExponent + Math.Log(1 + calls));

        // Sites with the same length can share a window.
        return Math.Ceiling(4 * (length + Timetable.Peak(Spread(means, extras)))) / 4;
    }

    private sealed record SitePlan(Cut Cut, int[] Own, int[] Tilted, Dictionary<int, double>[] Shapes, double Length);
}
