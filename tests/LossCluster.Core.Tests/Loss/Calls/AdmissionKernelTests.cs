using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Models;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Tests.Loss.Calls;

/// <summary>Every form of every rule against <see cref="PlainAdmission"/>, on bands far too wide for an exact chain.</summary>
public sealed class AdmissionKernelTests
{
    // One word; one vector, to its last channel; and more than that. Uneven paths take the general form at any size.
    [Theory]
    [InlineData(64, 1, true)]
    [InlineData(130, 9, true)]
    [InlineData(512, 64, true)]
    [InlineData(600, 64, true)]
    [InlineData(200, 90, false)]
    public void EveryRuleAdmitsAsASearchOfEveryChannelDoes(int mostChannels, int widest, bool isEven)
    {
        var random = new Random(mostChannels);
        var admissions = from assignment in Enum.GetValues<Assignment>()
                         from selection in Enum.GetValues<Selection>()
                         where selection != Selection.LowestChannel || assignment is not (Assignment.Packing or Assignment.Random)
                         select new Admission(assignment, selection, random.Next(2) * random.Next(mostChannels / 4));
        foreach (var admission in admissions)
        {
            int Capacity() => mostChannels - (random.Next(2) * random.Next(mostChannels / 2));
            Link[] links = [.. "abcdef".Select(name => new Link($"{name}", Capacity()))];
            Hop[] Path(int width) =>
            [
                .. Enumerable.Range(0, links.Length).OrderBy(_ => random.Next()).Take(random.Next(1, links.Length + 1))
                    .Select(link => new Hop(link, isEven ? width : random.Next(widest) + 1)),
            ];
            Route Route(int r) => new($"r{r}", 1, [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Path(random.Next(widest) + 1))])
            {
                Reserve = random.Next(2) * random.Next(mostChannels / 4),
            };
            var layout = new ChannelLayout(new LossNetwork(links, [.. Enumerable.Range(0, 4).Select(Route)], admission));
            Assert.InRange(layout.Run(new Comparison(layout, random)), 1, int.MaxValue);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(8)]
    public unsafe void TheSwitchAdmitsAndEndsCallsAsFirstFitDoes(int longest)
    {
        var (choices, random) = (new Random(longest), new RandomStream(new StreamKey(1)));
        Link[] links = [.. Enumerable.Range(0, 10).Select(j => new Link($"l{j}", j < 5 ? 64 : choices.Next(65)))];
        Hop[] Path(int hops) => [.. Enumerable.Range(0, links.Length).OrderBy(_ => choices.Next()).Take(hops).Select(j => new Hop(j, 1))];
        Route[] routes = [.. Enumerable.Range(0, 16).Select(r => new Route($"r{r}", 1, Path(1 + (r % longest))))];
        var layout = new ChannelLayout(new LossNetwork(links, routes, new(Assignment.FirstFit)));
        Occupancy<Keeping<FirstFit, NarrowSpectrum>> plain = new(layout), switched = new(layout);
        int Switch(Call call, int ends) =>
            FirstFitSwitch.Apply(layout.Switch.Table, layout.Switch.Legs, switched.Pointer, call.Path, call.Channel, ends);
        List<Call> calls = [];
        for (int step = 0; step < 4000; step++)
        {
            if (choices.Next(600 + calls.Count) - 600 is >= 0 and var ending)
            {
                Assert.Equal(calls[ending].Channel, Switch(calls[ending], -1));
                if (!calls[ending].IsRefused)
                {
                    plain.Release(calls[ending]);
                }

                calls.RemoveAt(ending);
            }
            else
            {
                calls.Add(plain.Admit(choices.Next(routes.Length), isNew: true, ref random));
                Assert.Equal(calls[^1].Channel, Switch(calls[^1] with { Channel = choices.Next(-1, 64) }, 0));
            }
        }

        Assert.Contains(calls, call => call.IsRefused);
        Assert.All(links.Index(), link => Assert.Equal(plain.BusyChannels(link.Index), switched.BusyChannels(link.Index)));
    }

    // Offers and ends calls at random, and returns how many were admitted.
    private sealed class Comparison(ChannelLayout layout, Random choices) : IRuleJob<int>
    {
        public int Run<TRule>()
            where TRule : struct, IAssignmentRule
        {
            var (network, channels, random) = (layout.Network, new Occupancy<TRule>(layout), new RandomStream(new StreamKey(1)));
            var plain = new PlainAdmission(network);
            List<(Call Call, Hop[] Path)> calls = [];
            int admitted = 0;
            for (int step = 0; step < 90; step++)
            {
                int route = choices.Next(network.Routes.Length), path = 0;
                var (placements, refusal) = plain.Offer(route);
                var call = channels.Admit(route, isNew: true, ref random);
                Assert.True(call.IsRefused ? refusal > 0 : placements.Count > 0, $"{network.Admission}, step {step}");
                if (!call.IsRefused)
                {
                    for (int number = route; number != call.Path; number = layout.Paths[number].Next)
                    {
                        path++;
                    }

                    Assert.Contains((path, call.Channel), placements.Select(placement => (placement.Path, placement.Channel)));
                    calls.Add((call, network.Routes[route].Paths[path]));
                    plain.Add(calls[^1].Path, call.Channel);
                    admitted++;
                }

                if (calls.Count > 0 && choices.Next(4) == 0)
                {
                    var ending = calls[choices.Next(calls.Count)];
                    calls.Remove(ending);
                    channels.Release(ending.Call);
                    plain.Add(ending.Path, ending.Call.Channel, -1);
                }
            }

            Assert.All(network.Links.Index(), link => Assert.Equal(plain.BusyChannels(link.Index), channels.BusyChannels(link.Index)));
            return admitted;
        }
    }
}
