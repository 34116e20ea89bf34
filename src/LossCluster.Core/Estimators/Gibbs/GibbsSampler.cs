using LossCluster.Core.Randomness;
using LossCluster.Core.Statistics;

namespace LossCluster.Core.Estimators.Gibbs;

/// <summary>The plain or filtered Gibbs sampler. A unit of work is one sweep of a replication's sixteen chains.</summary>
internal sealed class GibbsSampler : Sampler
{
    // A tally holds the updates of each route, those in a census, each step's scores, and then the counts of rooms.
    private const int Updates = 0, CensusUpdates = 1, FirstScore = 2;

    // An estimate is unreliable while its conservative bound lies more than this many ordinary half-widths above it.
    private const double MostWidening = 2;

    private readonly SweepProgram _program;
    private readonly GibbsTuning _tuning;
    private readonly Kernel _kernel;
    private readonly RoomPools? _rooms;
    private readonly int[] _stepOfRoute;
    private readonly double[] _leastScores;
    private readonly Lazy<Dictionary<int, double>[]> _neighbours;

    public GibbsSampler(SweepProgram program, GibbsTuning tuning, bool filtered, Kernel kernel)
    {
        (_program, _tuning, _kernel) = (program, tuning, kernel);
        _rooms = filtered ? new RoomPools(program, tuning) : null;
        _leastScores = [.. program.Laws.Select((law, step) => filtered ? law.Erlang(program.MostRoom(step)) : 0)];
        _stepOfRoute = new int[program.Network.Routes.Length];
        foreach (var (step, route) in program.Routes.Index())
        {
            _stepOfRoute[route] = step;
        }

        _neighbours = new(() => RoomTail.Neighbours(program, _rooms?.Pools ?? []));
    }

    public override int TallyLength => FirstBin + (_rooms?.Bins ?? 0);

    public override double Cost => _tuning.Cost;

    public override double SamplesPerWork => Chains.Lanes * Math.Max(1, _program.Steps.Length);

    public override long WarmUp => _tuning.WarmUp;

    public override bool IsChain => true;

    private int FirstBin => FirstScore + _program.Steps.Length;

    public override byte[] Start(StreamKey key, int replication) => Chains.Start(_program, key, _ => replication % 2 == 1).ToBytes();

    public override Slice Advance(byte[] state, long work)
    {
        var chains = Chains.Read(_program, state);
        var sums = new double[TallyLength];
        var counter = _rooms is null ? null : new RoomCounter(_program, _rooms, WarmUp, new ArraySegment<double>(sums, FirstBin, _rooms.Bins));
        sums[Updates] = work * Chains.Lanes;
        sums[CensusUpdates] = (counter?.Censuses(chains.Sweeps, chains.Sweeps + work) ?? 0) * Chains.Lanes;
        Sweeper.Create(_kernel, _program, chains, filtered: counter is not null, counter).Sweep(work, sums.AsSpan(FirstScore..FirstBin));
        return new Slice(chains.ToBytes(), new Tally(sums, (long)(work * SamplesPerWork)));
    }

    public override Batch Headline(ReadOnlySpan<double> sums)
    {
        double blocked = 0;
        for (int step = 0; step < _program.Steps.Length; step++)
        {
            blocked += _program.Network.Share(_program.Routes[step]) * sums[FirstScore + step];
        }

        return new Batch(blocked, sums[Updates]);
    }

    public override Assessment Assess(Replications replications, Detail detail)
    {
        double updates = replications.Total(Updates), censusUpdates = replications.Total(CensusUpdates);
        var tails = (_rooms?.Pools ?? []).Index().ToDictionary(entry => entry.Item, entry =>
        {
            double[] counts = [.. Enumerable.Range(FirstBin + entry.Item.Offset, entry.Item.Bins).Select(replications.Total)];
            return new RoomTail(_program, entry.Item, _neighbours.Value[entry.Index], counts, updates, censusUpdates);
        });
        double Share(int step) => _program.Network.Share(_program.Routes[step]);
        Linearized Blocking(int step) => replications.Ratio(FirstScore + step, Updates) + _leastScores[step];
        double UnseenError(int? route) => route is { } r
            ? _rooms?.PoolOf[_stepOfRoute[r]] is { } pool ? tails[pool].RouteError : 0
            : tails.Aggregate(0.0, (error, tail) => double.Hypot(error, tail.Value.NetworkError * Math.Sqrt(tail.Key.Members.Sum(step => Share(step) * Share(step)))));

        var assessment = LossEstimates.Sampled(
            _program.Network,
            replications,
            detail,
            route => new RouteBlocking(Blocking(_stepOfRoute[route]), updates),
            (route, estimate) => _rooms is null ? estimate : Bounded(estimate, UnseenError(route), replications.Quantile));
        if (detail != Detail.All || _program.Steps.Length == 0)
        {
            return assessment;
        }

        // The route that adds most to network blocking stands for the run.
        int chief = Enumerable.Range(0, _program.Steps.Length).MaxBy(step => Share(step) * (replications.Total(FirstScore + step) + (updates * _leastScores[step])));
        var chiefPool = _rooms?.PoolOf[chief];
        int[] alike = chiefPool is null ? [chief] : [.. chiefPool.Members];
        double variance = alike.Average(step => Math.Pow(Blocking(step).StandardError, 2)), blocking = Blocking(chief).Value;
        double independent = (chiefPool is not null ? tails[chiefPool].ScoreVariance() : _rooms is null ? blocking * (1 - blocking) : 0) / updates;
        return assessment with
        {
            Diagnostics = independent > 0 ? new Dictionary<string, double> { [Diagnostic.VarianceInflation] = variance / independent } : [],
            RoomLaw = chiefPool is null ? null : new RoomLaw(_program.Network.Routes[_program.Routes[chiefPool.Leader]].Name, tails[chiefPool].Terms),
        };
    }

    private static Estimate Bounded(Estimate estimate, double unseenError, double quantile)
    {
        double ordinary = estimate.StandardError.GetValueOrDefault(), cautious = double.Hypot(ordinary, unseenError);
        return estimate with
        {
            ConservativeHigh = Math.Min(1, estimate.Value + (quantile * cautious)),
            Reliable = estimate.Reliable && cautious <= MostWidening * ordinary,
        };
    }
}
