using LossCluster.Core.Loss;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Models;
using LossCluster.Core.Randomness;
using LossCluster.Core.Tests.Loss.Calls;
using static LossCluster.Testing.CallCases;
using static LossCluster.Testing.LossModels;

namespace LossCluster.Core.Tests.Loss.RareEvents.Splitting;

public sealed class SplittingMethodTests
{
    [Theory]
    [InlineData(40, 4, "packing", FortyChannelCells)]
    [InlineData(4, 0.005, "first-fit", LightFirstFitCells)]
    [InlineData(4, 0.5, "random", RandomCells)]
    public void SevenCellsMatchTheirExactAnswers(int channels, double load, string assignment, double truth)
    {
        var blocking = Trial.Answer(Cells(1, channels, load, assignment), "splitting", "{precision: 0.03}").Estimates[0];
        Assert.True(blocking.Reliable);
        Assert.InRange(blocking.ErrorsFrom(truth), 0, 4);
    }

    /// <summary>In light traffic the long route is blocked far more often by calls on different links than by a full link.</summary>
    [Fact]
    public void BlockingThatNoSingleLinkCausesIsFound() => CallMethodTests.AssertExact(
        Under("random", LossModels.Loss([3, 3, 3], [(1e-7, "[l1]"), (1e-7, "[l2]"), (1e-7, "[l3]"), (1e-7, "[l1, l2, l3]")])),
        "splitting",
        "{precision: 0.04, of: each}");

    // At this precision 4.5 standard errors are 3.3% of the value.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(32)]
    public void AnyNumberOfPathsIsUnbiased(int paths) =>
        CallMethodTests.AssertExact(Elastic("random", 0.05), $"{{name: splitting, paths: {paths}}}", "{precision: 0.015}");

    [Theory]
    [InlineData("packing", 1e-8)]
    [InlineData("random", 1e-8)]
    [InlineData("first-fit", 0.02)]
    public void WideAndNarrowCallsInLightTrafficMatchTheExactChain(string assignment, double load) =>
        CallMethodTests.AssertExact(Elastic(assignment, load), "splitting", "{precision: 0.025}");

    /// <summary>The first route needs one narrow call and two wide ones to block it, at 4e-24. No pilot aims at so little.</summary>
    [Fact]
    public void NarrowCallsInVeryLightTrafficAreInEveryCrowd()
    {
        string model = Elastic("packing", 1e-8);
        var narrowest = Trial.Answer(model, "splitting", "{precision: 0.01}").Estimates[1];
        Assert.InRange(narrowest.Value / Truths(model)[1], 0.7, 1.3);
    }

    /// <summary>Here a twentieth of the blocking comes from calls that were pushed up the band by others, since departed.</summary>
    [Fact]
    public void CallsThatCameAndWentAreFoundInVeryLightTraffic() =>
        CallMethodTests.AssertExact(Elastic("first-fit", 1e-8), "splitting", "{precision: 0.015}");

    /// <summary>The first route's blocking is 1e-33. The second never holds a call, yet its 1e-9 makes the network's 1e-18.</summary>
    [Fact]
    public void ARouteTooQuietEverToBeSeenIsFound() =>
        CallMethodTests.AssertExact(LossModels.Loss([30, 1], [(1, "[l1]"), (1e-9, "[l2]")]), "splitting", "{precision: 0.03}");

    /// <summary>Each rib draws a few cells of the strip, and takes what it needs of the others from the script.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void RibsThatFollowANeighbourhoodMatchVariableElimination(double load)
    {
        string model = Grid(2, 40, 14, load);
        var sites = Sites.Of(Trial.Network<LossNetwork>(model));
        var blocking = Trial.Answer(model, "splitting", "{precision: 0.015}").Estimates[0];

        Assert.All(sites.All, site => Assert.True(sites.IsLocal(site)));
        Assert.InRange(blocking.ErrorsFrom(Trial.Answer(model, "exact").Estimates[0].Value), 0, 4);
    }

    /// <summary>Under first fit a far call can decide a near one's channel, so here a wrong choice of cues would show.</summary>
    [Fact]
    public void RibsThatFollowANeighbourhoodMatchPlainSimulationUnderFirstFit()
    {
        string model = Grid(10, 10, 8, 0.9, "first-fit");
        var ribs = Trial.Answer(model, "splitting", "{precision: 0.015}");
        var plain = Trial.Answer(model, "simulation", "{precision: 0.004}");
        double error = double.Hypot(ribs.Estimates[0].StandardError.Value, plain.Estimates[0].StandardError.Value);

        Assert.InRange((ribs.Estimates[0].Value - plain.Estimates[0].Value) / error, -4, 4);
    }

    /// <summary>Many calls are refused, so the shares add up only if every look counts the far ghosts as its rivals do.</summary>
    [Fact]
    public void SitesThatShareAScriptShareAnOverloadedStateOutWhole()
    {
        string model = Grid(2, 24, 3, 1.2);
        var blocking = Trial.Answer(model, "splitting", "{precision: 0.004}").Estimates[0];
        Assert.InRange(blocking.ErrorsFrom(Trial.Answer(model, "exact").Estimates[0].Value), 0, 4);
    }

    [Fact]
    public void SitesThatScoreRoutesBesideTheirCutMatchPlainSimulation()
    {
        const string Model = "{kind: topology, graph: jpn48, capacity: 12, totalLoad: 12, routing: length, assignment: first-fit}";
        var ribs = Trial.Answer(Model, "splitting", "{precision: 0.02}").Estimates[0];
        var plain = Trial.Answer(Model, "simulation", "{precision: 0.01}").Estimates[0];

        Assert.Contains(Sites.Of(Trial.Network<LossNetwork>(Model)).All, site => site.Scored.Length > site.Own.Length);
        Assert.InRange((ribs.Value - plain.Value) / double.Hypot(ribs.StandardError.Value, plain.StandardError.Value), -4, 4);
    }

    /// <summary>One narrow call blocks the wide route, which then lacks the least part of a call's room that any network can.</summary>
    [Fact]
    public void ARouteThatLacksOneChannelInAMillionIsBlocked() => CallMethodTests.AssertExact(
        LossModels.Loss([LossNetwork.MostChannels], [(0.01, "[l1]"), (0.001, $"{{l1: {LossNetwork.MostChannels}}}")]),
        "splitting",
        "{precision: 0.03}");

    /// <summary>Two free channels of link a look like room on the second path, but a call would leave neither in reserve.</summary>
    [Fact]
    public void ARouteThatOnlyAReserveBlocksIsFound() => CallMethodTests.AssertExact(
        "{kind: loss, assignment: first-fit, alternateReserve: 1, "
        + "links: [{name: d, capacity: 1}, {name: a, capacity: 4}, {name: b, capacity: 8}], "
        + "routes: [{name: r, load: 0.1, paths: [{d: 1}, {a: 1, b: 2}]}, {name: x, load: 0.1, links: [a]}]}",
        "splitting",
        "{precision: 0.03}");

    /// <summary>
    /// Link b fills only with 9 calls of r, and stays full three times as long as all 9 last. The ribs miss much of that.
    /// </summary>
    [Theory]
    [InlineData(0.0007)]
    [InlineData(0.1)]
    public void BlockingThatOutlastsTheOverflowBehindItIsNotTrusted(double load)
    {
        string model = FormattableString.Invariant($"{{kind: loss, routes: [{{name: r, load: {load}, paths: [[a], [b]]}}, ")
            + "{name: x, load: 0, links: [b]}], links: [{name: a, capacity: 6}, {name: b, capacity: 3}]}";
        var (estimates, truths) = (Trial.Answer(model, "splitting", "{precision: 0.03}").Estimates, Truths(model));

        Assert.Equal(3, truths[2] / truths[1], 0.1);
        Assert.Equal((true, false), (estimates[1].Reliable, estimates[2].Reliable));
        Assert.InRange(estimates[1].ErrorsFrom(truths[1]), 0, 4);
    }

    /// <summary>At the first look the ratio is a product of two numbers, of which one alone is too small for a double.</summary>
    [Fact]
    [Trait("Speed", "Slow")]
    public void EarlyLooksCountAtTheLeastBlockingOnAHugeLink()
    {
        string model = OneLink(40_000, 33_272);
        var blocking = Trial.Answer(model, "splitting", "{precision: 0.05}").Estimates[0];
        Assert.InRange(blocking.ErrorsFrom(Trial.Answer(model, "exact").Estimates[0].Value), 0, 4);
    }

    /// <summary>The cells hold 6 calls at most, so nearly all of the 30 that are offered are ghosts, and those move too.</summary>
    [Fact]
    public void ABackboneKeepsAsManyGhostsAsAnEndlessNetworkWouldHoldCalls()
    {
        var network = Trial.Network<LossNetwork>(
            "{kind: cellular, rows: 1, columns: 2, allocation: fixed, channels: 3, load: [30, 0], handoverRate: 1}");
        var (layout, random) = (new CallLayout(network), new RandomStream(new StreamKey(1)));
        var (calls, counts) = (new CallState<Packing>(layout) { KeepsGhosts = true }, new CallCounts(layout, 0));
        var means = new double[2];
        for (int sample = 0; sample < 2000; sample++)
        {
            calls.Run(200, counts.Into(new double[counts.End]), ref random);
            Enumerable.Range(0, calls.Count).ToList().ForEach(call => means[calls.RouteOfCall(call)] += 1.0 / 2000);
        }

        // The means solve 2 m₀ = 30 + m₁ and 2 m₁ = m₀. Their standard errors are 0.1 or less, and an event adds under half a call.
        Assert.Equal(20, means[0], 1.0);
        Assert.Equal(10, means[1], 0.5);
    }

    /// <summary>The overloaded link's ribs have short windows, and the quiet links' long ones, which hold more refused calls.</summary>
    [Fact]
    public void SitesWithDifferentWindowsShareAStateOutWhole() => CallMethodTests.AssertExact(
        LossModels.Loss([2, 3, 29], [(8, "[l2, l3]"), (3, "[l3, l1]"), (6, "[l2, l1]"), (5, "[l1, l2, l3]")]),
        "splitting",
        "{precision: 0.005}");

    // Calls reach the far cells once in 1e14, and no crowd could fill a million channels. Neither may make a rib endless.
    [Theory]
    [InlineData("{kind: cellular, rows: 1, columns: 7, allocation: fixed, channels: 8, load: [5, 0, 0, 0, 0, 0, 0], handoverRate: 0.01}")]
    [InlineData("{kind: loss, assignment: first-fit, links: [{name: a, capacity: 1000000}], routes: [{name: r, load: 1, links: [a]}]}")]
    public void ACutBeyondReachCostsLittle(string model)
    {
        var point = Trial.Point(model, "splitting");
        var sampler = point.Method.Plan(point.Problem, default).Prepare(point.Problem);
        Assert.InRange(sampler.Cost / sampler.SamplesPerWork, 0, 1e7);
    }

    // The fit is made where paths score. A better path that lies far from those must not be dropped for it.
    [Fact]
    public void MoreWorthNeverPromisesLess()
    {
        var promise = new Promise([0, 0.8, -0.1, 0.4, -0.1, 0, 0, 0, -0.3, 0], progress: 0.5);
        double[] byWorth = [.. Enumerable.Range(-5, 30).Select(worth => promise.Of(new Outlook(worth, 3, 0)))];

        Assert.Equal(byWorth.Order(), byWorth);
        Assert.True(byWorth[^1] > 2 * byWorth[0]);
    }

    [Fact]
    public void ACellThatAdmitsNoNewCallIsLeftToSimulation()
    {
        Route Cell(int cell) => new($"cell{cell}", 1, [new Hop(cell, 1)]) { Reserve = 2, Neighbours = [1 - cell] };
        var network = new LossNetwork([new Link("a", 2), new Link("b", 9)], [Cell(0), Cell(1)], handoverRate: 1);
        var problem = Trial.Point(Moving(1)).Problem with { Network = network };
        Assert.Contains("no channels but guard channels", new SplittingMethod().Objection(problem), StringComparison.Ordinal);
    }

    [Fact]
    public void TheRoughTailOfAMultirateLinkIsWithinAFactorOfTwo()
    {
        // Blocking on a link is the chance of a full link, which at this load is nearly the whole tail.
        var network = Trial.Network<LossNetwork>(LossModels.Loss([40], [(3, "[l1]"), (1, "{l1: 2}")]));
        double rough = Math.Exp(new SetTraffic(network, network.Through(0)).LogTail(39));
        Assert.InRange(rough / new LossEnumeration(network).Blocking[1], 0.5, 2);
    }
}
