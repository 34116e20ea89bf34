using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Randomness;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>
/// What one rib takes from the <see cref="Script"/>, stage by stage: the cues that its paths follow, and what the far calls add to
/// the rivals' levels. A rib that draws all calls itself takes nothing. Not thread-safe.
/// </summary>
internal sealed class FarCalls(Sites sites, Variates variates)
{
    private readonly int[] _starts = new int[Timetable.MostStages + 1];
    private Pile<int> _shifts = new(), _rows = new();
    private int _width;

    public Script Script { get; } = new(sites, variates);

    /// <summary>The number of the cues that each path follows in a stage.</summary>
    public int CountIn(int stage) => _starts[stage + 1] - _starts[stage];

    /// <summary>The closed list of the cues of a stage and all later ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Cue> CuesFrom(int stage) => Script.Followed(_starts[stage]);

    /// <summary>What a stage adds to the levels. That of the first holds all that they have before a near call is counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Shift(int stage) => _shifts.Items.AsSpan(stage * _width, _width);

    /// <summary>Begins a rib with no far calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(Crowd crowd)
    {
        _width = crowd.Rivals.Width;
        Array.Clear(_shifts.Reserve(crowd.Stages.Length * _width), 0, crowd.Stages.Length * _width);
        Array.Clear(_starts, 0, crowd.Stages.Length + 1);
        crowd.Rivals.Empty.CopyTo(Shift(0));
    }

    /// <summary>Gives that rib the script's calls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(Crowd crowd, RouteWeights[] weights)
    {
        Script.Select(crowd.Site);
        for (int stage = 0; stage < crowd.Stages.Length; stage++)
        {
            _starts[stage + 1] = Cues.Before(Script.Followed(), crowd.Stages[stage].Until);
        }

        ShiftLevels(crowd, weights);
    }

    // Only looks need exact levels, so earlier stages count the calls of the first look. Those are found back from the window's end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftLevels(Crowd crowd, RouteWeights[] weights)
    {
        var cues = Script.All;
        var last = Script.LastRoutes;
        int[] rows = _rows.Reserve(cues.Length + last.Length + 1);
        int count = 0, at = cues.Length - 1;
        foreach (int route in last)
        {
            rows[count] = weights[route].FarRow;
            count += -rows[count] >>> 31;
        }

        for (int stage = crowd.Stages.Length - 1; crowd.Stages[stage - 1].HasLook; stage--)
        {
            int first = count;
            for (double left = crowd.Stages[stage].Left; at >= 0 && cues[at].Left <= left; at--)
            {
                int row = weights[cues[at].Route].FarRow;
                rows[count] = row ^ (cues[at].Slot >> 31);
                count += -row >>> 31;
            }

            crowd.Rivals.Add(Shift(stage), rows.AsSpan(first..count));
            Rivals.Add(Shift(0), Shift(stage), -1);
            count = first;
        }

        crowd.Rivals.Add(Shift(0), rows.AsSpan(0, count));
    }
}
