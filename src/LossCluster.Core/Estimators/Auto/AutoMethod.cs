using LossCluster.Core.Sampling;
using static System.FormattableString;

namespace LossCluster.Core.Estimators.Auto;

/// <summary><c>auto</c>: an exact method where it is cheap, else the most efficient reliable sampler in a pilot.</summary>
internal sealed class AutoMethod : Method
{
    public const string MethodName = "auto";

    // Each candidate's pilot is about this many nanoseconds of counted work, in few replications to save warm-ups.
    private const double PilotCost = 6e7;
    private const int PilotReplications = 8;

    public override string Name => MethodName;

    public override string? Objection(Problem problem) => Candidates(problem).Any() ? null : "no method takes a network like this one";

    public override Plan Plan(Problem problem, CancellationToken cancellation)
    {
        var candidates = Candidates(problem).ToList();
        var sure = candidates.Find(method => method is not SamplingMethod) ?? (candidates.Count == 1 ? candidates[0] : null);
        if (sure is not null)
        {
            var only = sure.Plan(problem, cancellation);
            string reason = sure is SamplingMethod ? "no other method suits this network" : "it is cheap for this network";
            return only with { Notes = [$"auto chose {sure.Name}: {reason}.", .. only.Notes] };
        }

        var trials = candidates.Select((method, i) => Try(method, problem, i, cancellation))
            .OrderByDescending(trial => trial.Reliable)
            .ThenByDescending(trial => trial.Efficiency)
            .ToList();
        var best = trials[0].Plan;
        string figures = string.Join(", ", trials.Select(t => Invariant($"{t.Plan.Method} {t.Efficiency:0.0e0}{(t.Reliable ? "" : " (unreliable)")}")));
        return best with { Notes = [$"auto chose {best.Method} by relative efficiency in a pilot: {figures}.", .. best.Notes] };
    }

    private static IEnumerable<Method> Candidates(Problem problem) =>
        problem.Network.Methods.Where(method => method is not AutoMethod && method.IsCandidate(problem) && method.Objection(problem) is null);

    private static (Plan Plan, bool Reliable, double Efficiency) Try(Method method, Problem problem, int index, CancellationToken cancellation)
    {
        var plan = method.Plan(problem, cancellation);
        var pilot = problem.ForPilot(1000 + index) with { Replications = PilotReplications };
        var sampler = plan.Prepare(pilot);
        long work = Math.Max(1, (long)(PilotCost / PilotReplications / sampler.Cost));
        var run = SerialRun.Sample(pilot, sampler, new StopRule { Precision = 0, Samples = PilotReplications * work * sampler.SamplesPerWork }, cancellation);
        var promised = run.Assess(Detail.Each).Estimates.Where(estimate => problem.Network.Promises(estimate, problem.Scope)).ToList();
        double seconds = 1e-9 * sampler.Cost * PilotReplications * run.Progress.MeasuredWork;
        double worst = promised.Max(estimate => estimate.StandardError == 0 ? 0 : estimate.StandardError / Math.Abs(estimate.Value)) ?? 1;
        return (plan, promised.TrueForAll(estimate => estimate.Reliable), 1 / (worst * worst * seconds));
    }
}
