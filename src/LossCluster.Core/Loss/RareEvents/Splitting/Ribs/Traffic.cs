using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls;
using LossCluster.Core.Loss.Calls.Channels;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// Takes a rib's paths through their stages. It has their calls drawn (the ordinary ones, the crowd, and those of the script), and
/// then admitted by the network's own rule. Not thread-safe.
/// </summary>
internal sealed class Traffic<TRule>(ChannelLayout layout, Sites sites, Variates variates)
    where TRule : struct, IAssignmentRule
{
    // A product of factors goes into a logarithm when it passes this.
    private const double MostProduct = 1e3;

    // With so many cues for each near one, the far ones come in runs that are worth a branch.
    private const int LeastRun = 6;

    private readonly bool _callsMove = sites.Network.HandoverRate > 0;
    private readonly FirstFitSwitch? _switch = layout.Switch;
    private readonly Offers _offers = new(sites, variates);
    private readonly FarCalls _far = new(sites, variates);
    private Pile<Cue> _near = new();
    private int _startSlots, _sharedSlots;
    private bool _hasScript, _isLocal;

    /// <summary>The calls, by their slots.</summary>
    public Offered[] Slots => _offers.Slots.Items;

    private Walks Walks => _offers.Walks;

    /// <summary>The route's row among the rivals of the present crowd.</summary>
    public int RowOf(int route) => _offers.Weights[route].Row;

    /// <summary>The script's cues that each path of the present rib follows in a stage.</summary>
    public int FarCues(int stage) => _far.CountIn(stage);

    /// <summary>The script's cues that were sifted for the present rib.</summary>
    public int SiftedCues => _isLocal ? _far.Script.All.Length : 0;

    /// <summary>Says that ribs will now begin at this start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartAt(CallState<TRule> start)
    {
        _offers.Slots.Count = 0;
        for (int call = 0; call < start.Count; call++)
        {
            _offers.Slots.Add(new Offered(start.CallAt(call), start.RouteOfCall(call)));
        }

        (_startSlots, _sharedSlots, _hasScript) = (_offers.Slots.Count, _offers.Slots.Count, false);
    }

    /// <summary>Makes a path the beginning of a rib with the given crowd, from the start's channels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(RibPath<TRule> path, in Occupancy<TRule> channels, Crowd crowd)
    {
        _offers.TakeUp(crowd);
        Walks.CutTo(1);
        path.Channels.CopyFrom(channels);
        path.Clear(crowd.Rivals.Width);
        (_isLocal, _offers.Slots.Count) = (sites.IsLocal(crowd.Site), _sharedSlots);
        _far.Begin(crowd);
        if (_isLocal)
        {
            DrawScript();
            _far.Follow(crowd, _offers.Weights);
        }

        double length = crowd.Site.Window.Length, logRatio = 0, product = 1;
        var weights = _offers.Weights;
        for (int slot = 0; slot < _startSlots; slot++)
        {
            var call = Slots[slot];
            if (weights[call.Route].Near == 0)
            {
                continue;
            }

            // A call of the start counts θ times if it lasts, so it joins the crowd in proportion to (θ − 1) × that chance.
            int steps = Walks.Count;
            var (last, step) = _callsMove ? Walks.Forwards(call.Route, length) : (call.Route, 0);
            double odds = weights[last].Extra * crowd.FirstSize;
            (logRatio, product) = product < MostProduct ? (logRatio, product * (1 + odds)) : (logRatio + Math.Log(product), 1 + odds);
            if (variates.NextUniform() * (1 + odds) < odds)
            {
                logRatio -= weights[last].Tilt;
                path.Crowd.Add(_offers.Slots.Count);
                _offers.Slots.Add(new Offered(call.Call, last, step));
            }
            else
            {
                logRatio -= weights[call.Route].Tilt;
                path.Ordinary.Add(slot);
                if (_callsMove)
                {
                    Walks.CutTo(steps);
                }
            }
        }

        (path.LogRatio, path.Slots, path.Steps) = (logRatio + Math.Log(product), _offers.Slots.Count, Walks.Count);
    }

    /// <summary>Runs a path through a stage.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public void Run(RibPath<TRule> path, int stage, ref RandomStream random)
    {
        _offers.Slots.Count = path.Slots;
        if (_callsMove)
        {
            Walks.CutTo(path.Steps);
            TakeOwnSlots(path.Ordinary.Span);
            TakeOwnSlots(path.Crowd.Span);
        }

        var crowd = _offers.Crowd;
        var ordinary = _offers.Ordinary(path, crowd.Stages[stage]);
        var joining = _offers.Joining(path, crowd.Stages[stage]);

        // The first stage has many events for each call that it leaves, so there the calls are counted and not the changes.
        if (stage == 0)
        {
            _offers.Changes.Count = 0;
            CountIn(path.Ordinary.Span);
            CountIn(path.Crowd.Span);
        }

        Rivals.Add(path.Levels, _far.Shift(stage), 1);
        crowd.Rivals.Add(path.Levels, _offers.Changes.Span);
        int drawn = ordinary.Length + joining.Length - 2;
        if (_isLocal)
        {
            Cues.Merge(ordinary, joining, _near.Reserve(drawn + 1).AsSpan(0, drawn + 1));
            Play(path, _near.Items.AsSpan(0, drawn + 1), _far.CuesFrom(stage), drawn + FarCues(stage), ref random);
        }
        else
        {
            Play(path, ordinary, joining, drawn, ref random);
        }

        (path.Slots, path.Steps) = (_offers.Slots.Count, Walks.Count);
    }

    /// <summary>Σ calls × ln θ for a path at a stage's end, with each route's θ as it then is, less the same with θ at the peak.</summary>
    [MethodImpl(CallLayout.HotLoop)]
    public double LogExcess(RibPath path, Stage stage) =>
        stage.Surplus == 0 ? 0 : Math.Log(Excess(path.Ordinary.Span, stage.Surplus) * Excess(path.Crowd.Span, stage.Surplus));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(ReadOnlySpan<int> calls, double surplus)
    {
        var (weights, slots, product) = (_offers.Weights, Slots, 1.0);
        foreach (int slot in calls)
        {
            product *= 1 + (weights[slots[slot].Route].Part * surplus);
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe void Play(RibPath<TRule> path, ReadOnlySpan<Cue> some, ReadOnlySpan<Cue> others, int count, ref RandomStream random)
    {
        if (_switch is null)
        {
            Cues.Play(path.Channels, some, others, count, Slots, ref random);
        }
        else if (count > LeastRun * some.Length && _isLocal)
        {
            Cues.PlayInRuns(_switch, path.Channels.Pointer, some, others, count, Slots);
        }
        else
        {
            Cues.Play(_switch, path.Channels.Pointer, some, others, count, Slots);
        }
    }

    // A handover rewrites its call's slot, which the path's siblings will need as it was.
    [MethodImpl(CallLayout.HotLoop)]
    private void TakeOwnSlots(Span<int> calls)
    {
        var (slots, next) = (_offers.Slots.Reserve(_offers.Slots.Count + calls.Length), _offers.Slots.Count);
        foreach (ref int slot in calls)
        {
            slots[next] = slots[slot];
            slot = next++;
        }

        _offers.Slots.Count = next;
    }

    [MethodImpl(CallLayout.HotLoop)]
    private void CountIn(ReadOnlySpan<int> calls)
    {
        var weights = _offers.Weights;
        foreach (int slot in calls)
        {
            _offers.Changes.Add(weights[Slots[slot].Route].Row);
        }
    }

    // The ribs of a start share one script, which is drawn when the first needs it.
    private void DrawScript()
    {
        if (!_hasScript)
        {
            _far.Script.Draw(ref _offers.Slots);
            (_hasScript, _sharedSlots) = (true, _offers.Slots.Count);
        }
    }
}
