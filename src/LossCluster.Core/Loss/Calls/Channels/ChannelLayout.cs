using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LossCluster.Core.Models;
using LossCluster.Core.Vectors;
using static LossCluster.Core.Loss.Calls.Channels.Spectrum;

namespace LossCluster.Core.Loss.Calls.Channels;

/// <summary>Work that is written for any assignment rule.</summary>
internal interface IRuleJob<out TResult>
{
    TResult Run<TRule>()
        where TRule : struct, IAssignmentRule;
}

/// <summary>
/// The rule that suits a network, and where each link lies in the words of an <see cref="Occupancy{TRule}"/>. Under packing a
/// link is one word, its spare channels. Otherwise it has a set bit for each free channel. A route's first path has the route's
/// own number, and its others come after all first paths.
/// </summary>
internal sealed class ChannelLayout
{
    // Up to this many hops, giving every path the same number of legs costs less than mispredicting where its loop ends.
    private const int MostPaddedLegs = 8;

    private readonly Form _form;
    private readonly int[] _linkStarts;
    private readonly Lazy<FirstFitSwitch?> _switch;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChannelLayout(LossNetwork network)
    {
        Network = network;
        int widest = network.Links.Max(link => link.Capacity);
        _form = network.Assignment switch
        {
            Assignment.Packing => Form.Counts,
            Assignment.FirstFit or Assignment.Random or Assignment.LastFit when !network.IsMultirate && widest <= WordBits => Form.Narrow,
            Assignment.FirstFit when VectorFirstFit.IsSupported && widest <= VectorFirstFit.MostChannels
                && network.Routes.All(route => route.Paths.All(IsEven)) => Form.Vector,
            _ => Form.Wide,
        };

        // Two more links follow the network's: one that is always full, and one that never is.
        _linkStarts = new int[network.Links.Length + 3];
        _linkStarts[0] = network.Assignment == Assignment.MostUsed ? widest : 0;
        for (int j = 0; j + 1 < _linkStarts.Length; j++)
        {
            _linkStarts[j + 1] = _linkStarts[j] + _form switch
            {
                Form.Vector => VectorFirstFit.LinkWords,
                Form.Narrow when j == EmptyLink => FirstFitSwitch.MostLegs,
                Form.Wide when j < network.Links.Length => 1 + (network.Links[j].Capacity / WordBits),
                _ => 1,
            };
        }

        int longest = network.LongestRoute, padded = longest <= MostPaddedLegs ? longest : 0;
        Paths = new CallPath[network.HasAlternatePaths ? network.Routes.Sum(r => Math.Max(1, r.Paths.Length)) : network.Routes.Length];
        var earlier = new Leg[network.Routes.Max(route => route.Paths.Length) + 1][];
        for (int r = 0, alternate = network.Routes.Length; r < network.Routes.Length; r++)
        {
            var paths = network.Routes[r].Paths is [_, ..] some ? some : [[new Hop(FullLink, 1)]];
            for (int p = 0, at = r; p < paths.Length; p++)
            {
                int next = p + 1 < paths.Length ? alternate++ : 0;
                Paths[at] = Path(paths[p], padded, r, next, network.Reserve(r, p));
                at = next;
            }
        }

        _switch = new(() => _form == Form.Narrow && network is { Assignment: Assignment.FirstFit, HasFixedPaths: true, HasReserves: false }
            && longest <= FirstFitSwitch.MostLegs ? new FirstFitSwitch(Paths, _linkStarts[EmptyLink]) : null);
    }

    private enum Form
    {
        Counts,
        Narrow,
        Vector,
        Wide,
    }

    public LossNetwork Network { get; }

    public CallPath[] Paths { get; }

    /// <summary>The links in a state, the two extra ones included.</summary>
    public int Links => _linkStarts.Length - 1;

    /// <summary>The branch-free form of the rule, if the network has one. It takes the words of the last link as its spare ones.</summary>
    public FirstFitSwitch? Switch => _switch.Value;

    public int StateWords => _linkStarts[^1];

    private int FullLink => Network.Links.Length;

    private int EmptyLink => Network.Links.Length + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Count) WordsOf(int link) => (_linkStarts[link], _linkStarts[link + 1] - _linkStarts[link]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Capacity(int link) => link < FullLink ? Network.Links[link].Capacity : link == FullLink ? 0 : int.MaxValue;

    /// <summary>Starts to fetch a path's legs. The path itself should have been fetched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FetchLegs(int number)
    {
        ref readonly var path = ref Paths[number];

        // An array's length lies just before its first item.
        for (int at = -sizeof(long); at < (path.LegCount * Unsafe.SizeOf<Leg>()) + Cache.LineBytes - sizeof(long); at += Cache.LineBytes)
        {
            Cache.Fetch(ref MemoryMarshal.GetArrayDataReference(path.Legs), at);
        }
    }

    /// <summary>Runs a job under the network's rule. This is the register of assignment rules.</summary>
    public TResult Run<TResult>(IRuleJob<TResult> job) => (Network.Assignment, _form) switch
    {
        (_, Form.Counts) => job.Run<Packing>(),
        (_, Form.Vector) => job.Run<VectorFirstFit>(),
        (Assignment.FirstFit, Form.Narrow) => job.Run<Keeping<FirstFit, NarrowSpectrum>>(),
        (Assignment.FirstFit, _) => job.Run<Keeping<FirstFit, Spectrum>>(),
        (Assignment.Random, Form.Narrow) => job.Run<Keeping<RandomFit, NarrowSpectrum>>(),
        (Assignment.Random, _) => job.Run<Keeping<RandomFit, Spectrum>>(),
        (Assignment.LastFit, Form.Narrow) => job.Run<Keeping<LastFit, NarrowSpectrum>>(),
        (Assignment.LastFit, _) => job.Run<Keeping<LastFit, Spectrum>>(),
        (Assignment.BestFit, _) => job.Run<Keeping<BestFit, Spectrum>>(),
        _ => job.Run<Keeping<MostUsed, Spectrum>>(),
    };

    private static bool IsEven(Hop[] path) => path[0].Bandwidth <= WordBits && path.All(hop => hop.Bandwidth == path[0].Bandwidth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CallPath Path(Hop[] path, int padded, int route, int next, int reserve)
    {
        int common = int.MaxValue, narrowest = int.MaxValue, widest = 0;
        foreach (var (link, bandwidth) in path)
        {
            (common, narrowest, widest) = (Math.Min(common, Capacity(link)), Math.Min(narrowest, bandwidth), Math.Max(widest, bandwidth));
        }

        short words = (short)((common + WordBits - 1) / WordBits);
        return new CallPath(Legs(path, padded), route, next, reserve, widest, words, narrowest == widest && widest <= WordBits);
    }

    // Bit sets are padded with their last hop, and counts with nothing of a link that is never full.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leg[] Legs(Hop[] path, int padded)
    {
        var legs = new Leg[_form switch
        {
            Form.Wide => path.Length,
            Form.Counts => Math.Max(padded, path.Length),
            Form.Vector => (path.Length + VectorFirstFit.LegsAtOnce - 1) / VectorFirstFit.LegsAtOnce * VectorFirstFit.LegsAtOnce,
            _ => Math.Max(NarrowSpectrum.LeastLegs, (Math.Max(padded, path.Length) + 1) / 2 * 2),
        }];
        for (int i = 0; i < legs.Length; i++)
        {
            var hop = i < path.Length || _form != Form.Counts ? path[Math.Min(i, path.Length - 1)] : new Hop(EmptyLink, 0);
            legs[i] = new Leg(_linkStarts[hop.Link], _form == Form.Vector ? 0 : hop.Bandwidth);
        }

        return legs;
    }
}
