using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Loss.RareEvents.Splitting.Ribs;
using LossCluster.Core.Sampling;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Pilot;

/// <summary>What a rib of a pilot found.</summary>
/// <param name="Site">The site that it was aimed at.</param>
/// <param name="Worth">The worth of its scores to the study.</param>
/// <param name="Calls">The mean calls on each of the site's tilted routes, over its looks, weighted by their worth.</param>
internal sealed record Finding(int Site, double Worth, float[] Calls);

/// <summary>
/// Finds an aim by the cross-entropy method (Rubinstein, "Optimization of computer simulation models with rare events"). Each round runs
/// some ribs, and moves the tilts towards the calls that the blocked paths had. The first tilts fill each cut outright.
/// </summary>
internal sealed class AimPilot
{
    private const int LeastRounds = 5, MostRounds = 12;

    // A round has this many ribs, or fewer if they would pass its counted nanoseconds.
    private const int RoundRibs = 300;
    private const double RoundCost = 8e7;

    // From this round on the figures keep their worths, so that forecasts in those units can be made.
    private const int SettlingRounds = 3;

    // The findings of this many rounds are used together, and the forks of this many.
    private const int Memory = 3, ForkMemory = 2;

    // The pilot ends when those are worth this many equal ones.
    private const double EnoughFindings = 120;

    private readonly Sites _sites;
    private readonly CallLayout _layout;
    private readonly CallCounts _counts;
    private readonly Launcher _launcher;
    private readonly Goal _goal;
    private readonly CancellationToken _cancellation;

    public AimPilot(Problem problem, CallLayout layout, int? paths, CancellationToken cancellation)
    {
        (_sites, _layout, _counts, _cancellation) = (Sites.Of(layout.Network), layout, new CallCounts(layout, 0), cancellation);
        _launcher = layout.Channels.Run(new Start(layout, _sites, paths, problem.ForPilot()));
        _goal = new Goal(_sites, problem.Scope);
    }

    /// <summary>The aim, and the counted nanoseconds of a rib.</summary>
    public (Aim Aim, double RibCost) Find()
    {
        var scores = new RibScores(_sites.Network);
        _launcher.Follow(_layout.Clock.WarmUp / 2, _counts, new double[_counts.End], null, scores, _ => { });
        var shares = new SiteShares(_sites, _goal);
        var aim = new Aim(
            shares.ForPilot(), [1, .. new double[Site.ShapeCount - 1]], [.. _sites.All.Select(_ => new Dictionary<int, double>())],
            _goal.Interest(), [], [.. Enumerable.Repeat(Forecast.None, Cut.Kinds)]);
        var fit = new TiltFit(_sites);
        List<List<Finding>> rounds = [];
        List<List<Fork>> forks = [];
        for (int round = 1; ; round++)
        {
            double before = _launcher.RibCost;
            scores.Worths = round <= SettlingRounds ? _goal.Worths() : scores.Worths!;
            scores.Forks = round >= SettlingRounds && _goal.IsNetwork ? [] : null;
            var mixture = new Mixture(_sites, aim with { Worths = scores.Worths[.._sites.Loads.Length] });
            rounds.Add(Round(mixture, scores));
            forks.Add(scores.Forks ?? []);
            shares.Add(rounds[^1], aim.Shares);
            List<Finding> findings = [.. rounds.TakeLast(Math.Min(Memory, (round + 1) / 2)).SelectMany(some => some)];
            bool isLast = round == MostRounds
                || (round >= LeastRounds && TiltFit.EffectiveSize(findings.Select(finding => finding.Worth)) >= EnoughFindings);
            aim = fit.Improve(mixture, findings) with
            {
                Shares = isLast ? shares.ForRun() : shares.ForPilot(),
                Interest = _goal.Interest(),
                Forecasts = ForecastFit.Of(forks.TakeLast(ForkMemory), _sites.LooksOnce),
            };
            if (isLast)
            {
                return (aim, (_launcher.RibCost - before) / rounds[^1].Count);
            }
        }
    }

    private List<Finding> Round(Mixture mixture, RibScores scores)
    {
        List<Finding> findings = [];
        void Take(RibScores rib)
        {
            double worth = rib.Figures.Sum(figure => rib.Worths![figure] * rib[figure]);
            float[] calls = worth > 0 ? Array.ConvertAll(_sites.All[rib.Site].Tilted, route => (float)(rib.Calls[route] / worth)) : [];
            findings.Add(new Finding(rib.Site, double.IsFinite(worth) ? worth : 0, calls));
            _goal.Add(rib);
        }

        var sums = new double[_counts.End];
        for (double end = _launcher.RibCost + RoundCost; findings.Count < RoundRibs && _launcher.RibCost < end;)
        {
            _cancellation.ThrowIfCancellationRequested();
            _launcher.Follow(1 + (long)(_layout.Clock.EventRate / Launcher.LaunchRate), _counts, sums, mixture, scores, Take);
        }

        // The worth of a figure changes from round to round, so each round's findings are made to average 1.
        _goal.CloseRound();
        double mean = findings.Average(finding => finding.Worth);
        return findings.ConvertAll(finding => finding with { Worth = mean > 0 ? finding.Worth / mean : 0 });
    }

    private sealed class Start(CallLayout layout, Sites sites, int? paths, Problem pilot) : IRuleJob<Launcher>
    {
        public Launcher Run<TRule>()
            where TRule : struct, IAssignmentRule => new Launcher<TRule>(layout, sites, paths, Launcher.Start<TRule>(layout, pilot.Key, 0));
    }
}
