using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// Runs ribs one after another in the same memory. A rib is a tree of paths. Most of a score's variance arises late in the
/// window, so stages grow shorter and paths more, and those that promise most are copied most. Not thread-safe.
/// </summary>
/// <param name="layout">The network.</param>
/// <param name="sites">Its sites.</param>
/// <param name="paths">The paths that would reach a window's end were they all alike; null for the usual number.</param>
/// <param name="variates">What the calls are drawn from.</param>
internal sealed class Rib<TRule>(CallLayout layout, Sites sites, int? paths, Variates variates)
    where TRule : struct, IAssignmentRule
{
    // Steps of the golden ratio spread the ribs over the sites more evenly than chance would.
    private const double SiteStep = 0.6180339887498949;

    // However promising a path is, it gets at most so many copies, and a stage at most so many times its usual paths.
    private const double MostCopies = 32, MostPromise = 200;

    // However hopeless it seems, it goes on with this chance, so that one wrong forecast cannot undo all earlier splitting.
    private const double LeastCopies = 0.35;

    // Nanoseconds to draw a cue, to look at one of the script's, to apply one by a switch, to start a stage, and to copy a call.
    private const double DrawCost = 12, SiftCost = 2.5, SwitchCost = 5, StageCost = 160, CallCopyCost = 0.1;

    // Asking whether a call would fit costs this share of an event, and this share of the stages begin by copying a path.
    private const double ProbeShare = 0.5, CopyShare = 0.25;

    private readonly double _playCost = layout.Channels.Switch is null ? layout.EventCost : SwitchCost;
    private readonly Traffic<TRule> _traffic = new(layout.Channels, sites, variates);
    private readonly PathScorer<TRule> _scorer = new(sites.Network);
    private readonly List<RibPath<TRule>> _paths = [];

    // For each stage of the present rib, its usual number of paths and the counted nanoseconds of one.
    private readonly (double Breadth, double Cost)[] _stages = new (double, double)[Timetable.MostStages];

    // For each stage, the fraction of a copy that its forks so far have left over, so that their roundings cancel. It begins at random,
    // so each fork still gets the right number on average.
    private readonly double[] _owed = [.. Enumerable.Range(0, Timetable.MostStages).Select(_ => variates.NextUniform())];

    private double _sitePoint = variates.NextUniform();

    /// <summary>The counted nanoseconds of all its ribs so far.</summary>
    public double Cost { get; private set; }

    /// <summary>Runs so many ribs from one start, which it leaves unchanged, and hands over what each found.</summary>
    public void Run(CallState<TRule> start, Mixture mixture, int ribs, RibScores scores, Action<RibScores> take, ref RandomStream random)
    {
        _traffic.StartAt(start);
        for (int rib = 0; rib < ribs; rib++)
        {
            _sitePoint += _sitePoint + SiteStep < 1 ? SiteStep : SiteStep - 1;
            scores.Begin(mixture.SiteAt(_sitePoint));
            var crowd = mixture.CrowdOf(scores.Site);
            while (_paths.Count < crowd.Stages.Length)
            {
                _paths.Add(new RibPath<TRule>(layout.Channels));
            }

            _traffic.Begin(_paths[0], start.Channels, crowd);
            PlanStages(crowd, start.Count + _traffic.SiftedCues);
            Grow(crowd, scores, _paths[0], 0, 1, ref random);
            take(scores);
        }
    }

    // The usual branching suits a rib that draws all its calls. A wide network makes the early stages dearer, and each stage's paths are
    // then put in inverse proportion to the root of that.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlanStages(Crowd crowd, int sifted)
    {
        var (window, last) = (crowd.Site.Window, crowd.Stages.Length - 1);
        int asked = _scorer.MustAsk(crowd) ? crowd.Probes.Certain.Length + crowd.Probes.Draws : 0;
        double firstDearness = 1;
        for (int stage = 0; stage <= last; stage++)
        {
            var (left, until, weight, breadth, _) = crowd.Stages[stage];
            double events = (left - until) * ((2 * window.Rate) + crowd.Stages[stage].Rate) * (1 + (sites.Network.HandoverRate / 2));
            int probes = crowd.Probes.Sentinels.Length + (weight > 0 ? asked : 0);
            double own = StageCost + (CallCopyCost * window.Rate) + ((DrawCost + _playCost) * events)
                + (ProbeShare * layout.EventCost * probes);
            double shared = (CopyShare * layout.CopyCost) + (_playCost * _traffic.FarCues(stage))
                + (stage > 0 ? 0 : (SiftCost * sifted) + sites.Loads.Length);
            double dearness = 1 + (shared / own);
            firstDearness = stage == 0 ? dearness : firstDearness;
            _stages[stage] = (paths is null ? breadth * Math.Sqrt(firstDearness / dearness) : Math.Pow(paths.Value, stage / (double)last),
                own + shared);
        }
    }

    // Takes a path through a stage and all later ones, and returns the worth of its scores. Its copies use the memory of later
    // stages, and it goes on last itself. Its weight is the share of the rib that it stands for.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Grow(Crowd crowd, RibScores scores, RibPath<TRule> path, int stage, double weight, ref RandomStream random)
    {
        _traffic.Run(path, stage, ref random);
        Cost += _stages[stage].Cost;
        var own = crowd.Stages[stage];
        var (outlook, isTight) = PathScorer<TRule>.Survey(path, crowd, _traffic);
        double found = own.HasLook && (isTight || _scorer.MustAsk(crowd))
            ? _scorer.Score(path, crowd, own, _traffic, weight, scores, ref random)
            : 0;
        if (stage == crowd.Stages.Length - 1)
        {
            return found;
        }

        double promise = double.MinNative(own.Promise.Of(outlook), MostPromise);
        double wanted = double.ClampNative(promise * weight * _stages[stage + 1].Breadth, LeastCopies, MostCopies), worth = 0;
        int copies = double.ConvertToIntegerNative<int>(_owed[stage] + wanted);
        for (_owed[stage] += wanted - copies; copies > 0; copies--)
        {
            var next = copies > 1 ? _paths[stage + 1] : path;
            if (copies > 1)
            {
                next.CopyFrom(path);
            }

            worth += Grow(crowd, scores, next, stage + 1, weight / wanted, ref random);
        }

        scores.Forks?.Add(new Fork(crowd.Site.Cut.Kind, own.Phase, outlook, weight, worth));
        return found + worth;
    }
}
