using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.Calls.Channels;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>A call that a rib was offered. One that was refused or dropped stays as a ghost, only to be counted.</summary>
/// <param name="Call">Its channels. Before it arrives, only its route.</param>
/// <param name="Route">The route whose weights it has. For a call of the crowd, that is the one it will be on at the window's end.</param>
/// <param name="Step">For a call of the crowd, its next step among the <see cref="Walks"/>.</param>
internal record struct Offered(Call Call, int Route, int Step = 0)
{
    public Call Call = Call;
}

/// <summary>One of the futures that a rib follows, at the end of a stage.</summary>
internal abstract class RibPath
{
    /// <summary>The slots of the calls of near routes that may end at any time.</summary>
    public Pile<int> Ordinary = new();

    /// <summary>Those of the calls that outlast the window.</summary>
    public Pile<int> Crowd = new();

    /// <summary>The level of each of the site's rivals.</summary>
    public int[] Levels { get; set; } = [];

    /// <summary>What its calls would add to the logarithm of the likelihood ratio, were the crowd at its peak.</summary>
    public double LogRatio { get; set; }

    /// <summary>
    /// The slots in use. A rib's paths share them: each is run to the window's end, with all its copies, before its next sibling
    /// begins, and writes only to slots that its parent did not have.
    /// </summary>
    public int Slots { get; set; }

    /// <summary>The steps of <see cref="Walks"/> in use, which are shared in the same way.</summary>
    public int Steps { get; set; }

    /// <summary>Takes away its calls, and gives it so many levels of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int levels)
    {
        (Ordinary.Count, Crowd.Count, Levels) = (0, 0, Levels.Length == levels ? Levels : new int[levels]);
        Array.Clear(Levels);
    }
}

internal sealed class RibPath<TRule>(ChannelLayout layout) : RibPath
    where TRule : struct, IAssignmentRule
{
    public readonly Occupancy<TRule> Channels = new(layout);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(RibPath<TRule> other)
    {
        Channels.CopyFrom(other.Channels);
        Ordinary.CopyFrom(other.Ordinary);
        Crowd.CopyFrom(other.Crowd);
        Levels = Levels.Length == other.Levels.Length ? Levels : new int[other.Levels.Length];
        other.Levels.AsSpan().CopyTo(Levels);
        (LogRatio, Slots, Steps) = (other.LogRatio, other.Slots, other.Steps);
    }
}
