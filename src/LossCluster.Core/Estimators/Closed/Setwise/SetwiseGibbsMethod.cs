using LossCluster.Core.Randomness;

namespace LossCluster.Core.Estimators.Closed.Setwise;

/// <summary><c>setwise-gibbs</c>. Its tuning is the sweeps of warm-up.</summary>
internal sealed class SetwiseGibbsMethod : ClosedSamplingMethod, IStateSource
{
    private const string Filtered = "filtered";

    public override string Name => "setwise-gibbs";

    public override IReadOnlyList<MethodOption> Options { get; } =
        [new(Filtered, OptionType.Flag, "Score conditional expectations, not the states themselves. True by default.")];

    public override bool IsCandidate(Problem problem) => !problem.Measures.Contains(Measures.LogNormalizingConstant);

    public override Sampler Prepare(Problem problem, double[] tuning) =>
        new SetwiseSampler(problem, problem.Options.Flag(Filtered) ?? true, (long)tuning[0]);

    public IReadOnlyList<string> Columns(Problem problem) => WholeStates.Columns(ReducedNetwork.Of(problem).Network);

    public IEnumerable<int[]> Draw(Problem problem, CancellationToken cancellation)
    {
        var network = ReducedNetwork.Of(problem);
        var schedule = new PairSchedule(network);
        var memory = ChainMemory.Measure(problem, schedule, cancellation);
        var chain = PairChain.Begin(schedule, problem.Key.Child(StreamPurpose.States, 0), 0);
        var states = new WholeStates(network.Network, problem.Key.Child(StreamPurpose.States, 1));
        for (int sweeps = memory.WarmUp; ; sweeps = memory.Sweeps)
        {
            chain.Sweep(sweeps, cancellation);
            yield return states.Complete(chain.State);
        }
    }

    protected override string? Objection(Problem problem, ReducedNetwork network) => null;

    protected override double[] Tune(Problem problem, ReducedNetwork network, CancellationToken cancellation) =>
        [ChainMemory.Measure(problem, new PairSchedule(network), cancellation).WarmUp];
}

/// <summary>The replications of the setwise Gibbs sampler. A unit of work is a sweep, after which the state is scored.</summary>
internal sealed class SetwiseSampler(Problem problem, bool filtered, long warmUp) : ClosedSampler(problem)
{
    private readonly PairSchedule _schedule = new(ReducedNetwork.Of(problem));

    public override double Cost => _schedule.Cost + StateScorer.Cost(Network, Layout);

    public override double SamplesPerWork => _schedule.Updates;

    public override long WarmUp => warmUp;

    public override bool IsChain => true;

    public override byte[] Start(StreamKey key, int replication) => PairChain.Begin(_schedule, key, replication).Save();

    public override Slice Advance(byte[] state, long work)
    {
        var scorer = new StateScorer(Network, Layout, filtered);
        var chain = PairChain.Load(_schedule, state, scorer, filtered);
        for (long sweep = 0; sweep < work; sweep++)
        {
            chain.Sweep();
            scorer.Score(chain.State, 0);
        }

        return new Slice(chain.Save(), new Tally(scorer.Sums, work * _schedule.Updates));
    }
}
