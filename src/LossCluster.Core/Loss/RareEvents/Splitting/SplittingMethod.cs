using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Loss.RareEvents.Splitting.Pilot;
using LossCluster.Core.Loss.RareEvents.Splitting.Ribs;
using LossCluster.Core.Models;
using LossCluster.Core.Sampling;
using static System.FormattableString;

namespace LossCluster.Core.Loss.RareEvents.Splitting;

/// <summary><c>splitting</c>: ribs that add a crowd of calls to a stretch of time, and split as its end comes near.</summary>
internal sealed class SplittingMethod : RibMethod
{
    // Rivals have four bytes for each route and site, and a crowd about 150 for each route that it tilts.
    private const double MostEntries = 3e7, MostTilted = 4e6;

    public override string Name => "splitting";

    public override IReadOnlyList<MethodOption> Options { get; } =
        [new("paths", OptionType.WholeNumber, "the paths into which each rib splits; more give lighter tails") { Least = 1, Most = 1024 }];

    protected override Features Takes => base.Takes | Features.AlternatePaths | Features.Reserves | Features.Handovers;

    // The tuning holds a rib's cost, and the aim.
    public override Sampler Prepare(Problem problem, double[] tuning)
    {
        var sites = Sites.Of((LossNetwork)problem.Network);
        var layout = new CallLayout(sites.Network, Launcher.LaunchRate);
        return layout.Channels.Run(new Preparation(layout, new Mixture(sites, Aim.Read(tuning[1..], sites)), Paths(problem), tuning[0]));
    }

    /// <summary>Earlier formats had other ribs. Their scores are kept, and a new pilot aims those that follow.</summary>
    public override double[] Upgrade(Problem problem, int format, double[] tuning, Progress progress)
    {
        var layout = LayOut((LossNetwork)problem.Network);
        if (format == 1)
        {
            FirstFormat.Upgrade(layout, new SplittingTally(layout, Sites.Of(layout.Network)), progress);
        }

        return Tune(problem, layout, default).Tuning;
    }

    protected override CallLayout LayOut(LossNetwork network) => new(network, Launcher.LaunchRate);

    protected override string? Obstacle(Problem problem)
    {
        var network = (LossNetwork)problem.Network;
        bool Admits(int route) => network.MostCalls(route) > 0;
        var routes = Enumerable.Range(0, network.Routes.Length);
        bool isDense = network.HasAlternatePaths || network.RoutePairs > MostEntries;
        return base.Obstacle(problem)
            ?? (isDense && (double)network.Routes.Length * network.Links.Length > MostEntries
                ? Invariant($"it weighs every route against every link, and their numbers multiply to more than {MostEntries:N0}")
            : LeastTilted(network) > MostTilted
                ? Invariant($"it lists the routes near each link, and there are more than {MostTilted:N0} in all")
            : network.HandoverRate > 0 && routes.Any(Admits) && !routes.All(Admits)
                ? "its ribs aim at cells that admit new calls, and some cell here has no channels but guard channels"
            : null);
    }

    protected override Plan Tune(Problem problem, CallLayout layout, CancellationToken cancellation)
    {
        var (aim, ribCost) = new AimPilot(problem, layout, Paths(problem), cancellation).Find();
        return new Plan(Name) { Tuning = [ribCost, .. aim.Numbers] };
    }

    // A link's site tilts at least the routes of the busiest link that shares a route with it.
    private static double LeastTilted(LossNetwork network)
    {
        var most = new int[network.Links.Length];
        foreach (var hops in network.Routes.Select(route => route.Hops).Where(hops => hops.Length > 0))
        {
            int busiest = hops.Max(hop => network.Through(hop.Link).Length);
            Array.ForEach(hops, hop => most[hop.Link] = Math.Max(most[hop.Link], busiest));
        }

        return most.Sum(routes => (double)routes);
    }

    private static int? Paths(Problem problem) => problem.Options.WholeNumber("paths");

    private sealed class Preparation(CallLayout layout, Mixture mixture, int? paths, double ribCost) : IRuleJob<Sampler>
    {
        public Sampler Run<TRule>()
            where TRule : struct, IAssignmentRule => new SplittingSampler<TRule>(layout, mixture, paths, ribCost);
    }
}
