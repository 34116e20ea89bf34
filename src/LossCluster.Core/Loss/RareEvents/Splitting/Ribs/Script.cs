using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// One draw of all the calls that are offered after a start. A rib that draws only its near routes takes the far calls from here.
/// Of those it follows just the ones that can bear on the routes it scores, through a chain of later calls that share links. So
/// near the window's end, where a rib has most of its paths, it follows only a neighbourhood, and nothing is left out. Not thread-safe.
/// </summary>
internal sealed class Script(Sites sites, Variates variates)
{
    // What is known of a route, going back in time: its calls bear on a later one; its links have been reached; the rib draws its calls.
    private const byte Bears = 1, Spread = 2, Near = 4;

    // Once only this share of the links is unreached, following all earlier far cues costs less than sifting them.
    private const double FewLinks = 0.3;

    private readonly RouteChoice _arrivals = new(sites.Loads, [.. Enumerable.Range(0, sites.Loads.Length)]);
    private readonly double _rate = sites.Loads.Sum();
    private readonly Turnover _turnover = new(0, variates);
    private readonly byte[] _bears = new byte[sites.Loads.Length];
    private readonly byte[] _isReached = new byte[sites.Network.Links.Length];
    private readonly int[] _fresh = new int[sites.Network.Links.Length + 1];
    private Pile<int> _present = new();
    private Pile<Cue> _followed = new();
    private int _first, _unreached;

    /// <summary>The cues of all routes.</summary>
    public ReadOnlySpan<Cue> All => _turnover.Cues[..^1];

    /// <summary>The route of each call that is in progress at the window's end.</summary>
    public ReadOnlySpan<int> LastRoutes => _present.Span;

    /// <summary>The closed list of the cues that the latest rib follows, from one of them on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Cue> Followed(int from = 0) => _followed.Items.AsSpan(_first + from, _followed.Count - _first - from);

    /// <summary>
    /// Draws it anew, over the window that all local sites have. The slots hold a start's calls, and get its own. A path writes the
    /// channels of one at its arrival, before it can read them.
    /// </summary>
    [MethodImpl(CallLayout.HotLoop)]
    public void Draw(ref Pile<Offered> slots)
    {
        _present.Count = 0;
        for (int slot = 0; slot < slots.Count; slot++)
        {
            _present.Add(slot);
        }

        foreach (ref var cue in _turnover.Draw(_rate, _arrivals, ref _present, ref slots, sites.ScriptLength, 0)[..^1])
        {
            cue.Route = slots.Items[cue.Slot ^ (cue.Slot >> 31)].Route;
        }

        foreach (ref int call in _present.Span)
        {
            call = slots.Items[call].Route;
        }
    }

    /// <summary>Picks the cues that a site's rib must follow.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public void Select(Site site)
    {
        Array.Clear(_bears);
        Array.Clear(_isReached);
        _unreached = _isReached.Length;
        foreach (int route in site.Window.Routes)
        {
            _bears[route] = Near;
        }

        Reach(site.Window.Links);

        // Going back in time, a call that is followed makes all its links matter before its arrival.
        var cues = All;
        var (followed, bears, first) = (_followed.Reserve(cues.Length + 1), _bears, cues.Length);
        (followed[first], _followed.Count) = (default, first + 1);
        int i = cues.Length - 1;
        for (; i >= 0 && _unreached > FewLinks * _isReached.Length; i--)
        {
            var cue = followed[first - 1] = cues[i];
            int route = cue.Route, state = bears[route];
            first -= state & ~(state >> 2) & Bears;
            if ((state | (cue.Slot >> 31)) == Bears)
            {
                bears[route] = Bears | Spread;
                Reach(sites.Amounts.LinksOf(route));
            }
        }

        _first = KeepFar(cues[..(i + 1)], bears, followed, first);
    }

    // Puts all far cues before a place in the list, and returns the new first.
    [MethodImpl(CallLayout.HotLoop)]
    private static unsafe int KeepFar(ReadOnlySpan<Cue> earlier, byte[] stateOfRoute, Cue[] followed, int first)
    {
        fixed (Cue* cues = earlier, list = followed)
        fixed (byte* states = stateOfRoute)
        {
            Cue* next = list + first - 1;
            for (nint i = earlier.Length - 1; i >= 0; i--)
            {
                *next = cues[i];
                next += (states[cues[i].Route] >> 2) - 1;
            }

            return (int)(next + 1 - list);
        }
    }

    [MethodImpl(CallLayout.HotLoop)]
    private void Reach(int[] links)
    {
        // Whether a link is new has no pattern, so the new ones are listed first, with no branch.
        var (bears, isReached, fresh, amounts, count) = (_bears, _isReached, _fresh, sites.Amounts, 0);
        foreach (int link in links)
        {
            fresh[count] = link;
            count += 1 - isReached[link];
            isReached[link] = 1;
        }

        _unreached -= count;
        foreach (int link in fresh.AsSpan(0, count))
        {
            foreach (int route in amounts.Through(link))
            {
                bears[route] |= Bears;
            }
        }
    }
}
