using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Models;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>A pilot's path at the end of a stage, and what came of it.</summary>
/// <param name="Kind">That of its cut.</param>
/// <param name="Phase">That of the stage.</param>
/// <param name="Outlook">How it stood.</param>
/// <param name="Weight">The share of its rib that it stood for.</param>
/// <param name="Worth">What it found in later stages.</param>
internal readonly record struct Fork(int Kind, Phase Phase, Outlook Outlook, double Weight, double Worth);

/// <summary>
/// What one rib found. A figure is a route's blocking, numbered as the route is, or after those the rate of failed handovers into
/// a cell. The mean of a figure's scores over all ribs is its true value. Not thread-safe.
/// </summary>
internal sealed class RibScores(LossNetwork network)
{
    private readonly double[] _scores = new double[FigureCount(network)];

    /// <summary>The site that the rib was aimed at.</summary>
    public int Site { get; private set; }

    /// <summary>The figures that it scored.</summary>
    public List<int> Figures { get; } = [];

    /// <summary>Whether the links of the site's cut were all full at some look.</summary>
    public bool WasFull { get; set; }

    /// <summary>For a pilot: what a unit of each figure is worth to the study.</summary>
    public double[]? Worths { get; set; }

    /// <summary>For a pilot: the calls on each route at the looks, each times the worth of its look's scores.</summary>
    public double[] Calls { get; } = new double[network.Routes.Length];

    /// <summary>For a pilot: the forks of all its ribs so far.</summary>
    public List<Fork>? Forks { get; set; }

    public double this[int figure] => _scores[figure];

    public static int FigureCount(LossNetwork network) => (network.HandoverRate > 0 ? 2 : 1) * network.Routes.Length;

    public void Begin(int site)
    {
        Figures.ForEach(figure => _scores[figure] = 0);
        Figures.Clear();
        (Site, WasFull) = (site, false);
        Array.Clear(Worths is null ? [] : Calls);
    }

    /// <summary>Adds a score, and returns its worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(int figure, double score)
    {
        if (_scores[figure] == 0 && score > 0)
        {
            Figures.Add(figure);
        }

        _scores[figure] += score;
        return Worths is null ? 0 : Worths[figure] * score;
    }
}
