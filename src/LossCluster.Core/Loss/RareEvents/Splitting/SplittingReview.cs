using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Models;
using LossCluster.Core.Sampling;
using LossCluster.Core.Statistics;

namespace LossCluster.Core.Loss.RareEvents.Splitting;

/// <summary>Turns the totals of backbones and ribs into estimates, and doubts those that may have missed something.</summary>
internal sealed class SplittingReview
{
    // Skewed scores need about this many effective samples before Student's interval covers as it should.
    private const double LeastEffectiveSize = 200;

    // The backbone's own count contradicts the ribs when it is this many standard errors above them.
    private const double MostShortfall = 3;

    private const double FewScores = 20, ManyRefusals = 1e4;

    // A cut has been sampled once this many ribs have found it full.
    private const double LeastFull = 30;

    // With so many refusals of a route, the backbone's count can contradict the ribs.
    private const double SomeRefusals = 100;

    private readonly LossNetwork _network;
    private readonly SplittingTally _tally;
    private readonly Replications _replications;
    private readonly Func<int, RouteBlocking> _counted;
    private readonly double[] _total, _rough, _unsampled;

    // For each route, the rough chance of its likeliest cut, and whether that outlasts its cause.
    private readonly (double Chance, bool Lingers)[] _likeliest;
    private readonly List<string> _warnings = [];

    public SplittingReview(Mixture mixture, SplittingTally tally, Replications replications)
    {
        var sites = mixture.Sites;
        (_network, _tally, _replications, _counted) = (sites.Network, tally, replications, tally.Counts.Blocking(replications));
        (_total, _rough, _unsampled) = (new double[tally.Scores.End], new double[tally.Blocking], new double[tally.Blocking + 1]);
        foreach (var total in replications.Totals)
        {
            tally.Scores.Merge(_total, total.Sums);
        }

        _likeliest = new (double, bool)[Routes];
        foreach (var (k, site) in sites.All.Index())
        {
            bool lingers = sites.OutlastsItsCause(site.Cut);

            // A cut that few ribs have found full may bring about its rough chance, with the error of so few samples.
            double full = _total[tally.Full(k)], ribs = _total[tally.Ribs] * mixture.Aim.Shares[k], whole = 0;
            double error = full < LeastFull && sites.CanFill(site.Cut) ? Math.Sqrt((ribs + 1) / Math.Max(ribs, 1e-9) / (full + 0.5)) : 0;
            foreach (var (route, _, logChance) in site.Cut.Blocks.Where(blocked => !blocked.IsHandover))
            {
                double chance = Math.Exp(logChance);
                (_rough[route], _unsampled[route]) = (_rough[route] + chance, double.Hypot(_unsampled[route], error * chance));
                _likeliest[route] = chance > _likeliest[route].Chance ? (chance, lingers) : _likeliest[route];
                whole += _network.Share(route) * chance;
            }

            _unsampled[^1] = double.Hypot(_unsampled[^1], error * whole);
        }
    }

    private int Routes => _network.Routes.Length;

    public Assessment Assess(Detail detail)
    {
        // Where ribs fail on a blocking that is common, the backbone's plain count is the better answer.
        if (ScoresOf(_tally.Blocking).EffectiveSize < FewScores && _tally.Counts.Headline(_total).Top >= ManyRefusals)
        {
            return _tally.Counts.Assess(_replications, detail);
        }

        var assessment = LossEstimates.Sampled(_network, _replications, detail, Blocking, ReviewBlocking, _tally.Counts.Census.IfTaken);
        assessment = _warnings.Count > 0 ? assessment with { Warnings = [.. _warnings] } : assessment;
        if (_network.HandoverRate > 0)
        {
            var admitted = _replications.Accumulator();
            foreach (int cell in Enumerable.Range(0, Routes).Where(_network.IsActive))
            {
                admitted.Add(_network.Routes[cell].Load, 1 - Scored(cell));
            }

            assessment = HandoverEstimates.Sampled(_network, _replications, detail, assessment, admitted.Result, Into, ReviewFailures);
        }

        var scores = ScoresOf(_tally.Blocking);
        return assessment with
        {
            Diagnostics = new Dictionary<string, double>
            {
                [Diagnostic.EffectiveSampleSize] = scores.EffectiveSize,
                [Diagnostic.LargestWeightShare] = scores.LargestShare,
            },
        };
    }

    private Scores ScoresOf(int figure) => _tally.Scores.Of(_total, figure);

    private Linearized Scored(int figure) => _replications.Ratio(_tally.Scores.Start + figure, _tally.Ribs);

    // A figure with no score yet is bounded by what the backbone saw of it.
    private double Samples(int figure, RouteBlocking counted) =>
        ScoresOf(figure) is { Sum: > 0 } scores ? scores.EffectiveSize : counted.Samples / (1 + (counted.Samples * counted.Value.Value));

    private RouteBlocking Blocking(int route) => new(Scored(route), Samples(route, _counted(route)));

    private CellHandovers Into(int cell)
    {
        var moves = _replications.Accumulator();
        foreach (int from in _network.Routes[cell].Neighbours)
        {
            moves.Add(_network.HandoverRate / _network.Routes[from].Neighbours.Length, _tally.Counts.Census.Calls(_replications, from));
        }

        var counted = _tally.Counts.Handovers(_replications, cell);
        double samples = Samples(Routes + cell, new RouteBlocking(counted.Failures / counted.Moves, counted.Samples));
        return new CellHandovers(moves.Result, Scored(Routes + cell), samples);
    }

    private Estimate ReviewBlocking(int? route, Estimate estimate)
    {
        var scores = ScoresOf(route ?? _tally.Blocking);
        int[] routes = route is { } one ? [one] : [.. Enumerable.Range(0, Routes).Where(_network.IsActive)];
        double Weight(int r) => route is null ? _network.Share(r) : 1;
        Estimate Doubted(Estimate doubted, string reason)
        {
            _warnings.AddRange(route is null ? [$"Network blocking is unreliable: {reason}"] : []);
            double counted = routes.Sum(r => Weight(r) * _counted(r).Value.Value);
            return doubted with { High = Math.Max(doubted.High.GetValueOrDefault(), Math.Min(1, counted)), Reliable = false };
        }

        if (scores.Sum == 0)
        {
            var vanishing = estimate with { StandardError = Scores.LeastBlocking, High = Scores.LeastBlocking };
            bool underflows = _total[_tally.Ribs] >= LeastFull && _network.HasFixedPaths
                && routes.Sum(r => Weight(r) * _rough[r]) < Scores.LeastBlocking;
            return underflows ? Doubted(vanishing, "it seems too small for a floating-point number.") : estimate;
        }

        // What the ribs may have missed is no more than the backbone's own count could hide.
        RouteBlocking[] counts = Array.ConvertAll(routes, r => _counted(r));
        double unseen = Math.Sqrt(1 + counts.Sum(count => count.Samples * count.Value.Value)) / counts.Sum(count => count.Samples);
        var widened = _replications.WithLeastError(Widened(estimate, scores), Math.Min(_unsampled[route ?? _tally.Blocking], unseen));
        double lingering = routes.Where((r, i) => _likeliest[r].Lingers && counts[i].Samples * counts[i].Value.Value < SomeRefusals)
            .Sum(r => Weight(r) * Scored(r).Value);
        return scores.Doubt(LeastEffectiveSize) is { } heavy ? Doubted(widened, heavy)
            : lingering > widened.StandardError ? Doubted(widened, "it comes of overflow from calls that have since ended.")
            : (estimate.Reliable && !widened.Reliable) || FallsShort(routes.Select(r => (Weight(r), _counted(r).Value, Scored(r))))
            ? Doubted(widened, "the side runs (ribs) seldom fill some links that may block it.")
            : widened;
    }

    private Estimate ReviewFailures(int? cell, Estimate estimate)
    {
        var cells = cell is { } one ? [one] : Enumerable.Range(0, Routes);
        var scores = ScoresOf(Routes + cell ?? _tally.Failures);
        bool isDoubted = scores.Doubt(LeastEffectiveSize) is not null
            || FallsShort(cells.Select(c => (1.0, _tally.Counts.Handovers(_replications, c).Failures, Scored(Routes + c))));
        return isDoubted ? estimate with { Reliable = false } : Widened(estimate, scores);
    }

    // Scores have a long upper tail, so the error allows for some more like the largest.
    private Estimate Widened(Estimate estimate, Scores scores) => _replications.WithLeastError(
        estimate, double.Hypot(estimate.StandardError.GetValueOrDefault(), scores.LargestShare * estimate.Value));

    // What is common the backbone measures too, with no weights.
    private bool FallsShort(IEnumerable<(double Weight, Linearized Counted, Linearized Scored)> figures)
    {
        var shortfall = _replications.Accumulator();
        foreach (var (weight, counted, scored) in figures)
        {
            shortfall.Add(weight, counted);
            shortfall.Add(-weight, scored);
        }

        return shortfall.Result.Value > MostShortfall * shortfall.Result.StandardError;
    }
}
