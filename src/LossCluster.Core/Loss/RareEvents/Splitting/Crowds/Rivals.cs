using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>
/// Sites that score some of the same routes. They share out a blocked state in proportion to how often their ribs end in it (Veach and
/// Guibas's balance heuristic), so no rib gets a heavy weight for a state that another site's ribs find with ease. The logarithm of
/// that frequency, the site's level, is a sum over the calls. It is kept in whole numbers, so that all ribs find the same shares.
/// </summary>
internal sealed class Rivals
{
    /// <summary>The whole numbers in a unit of the logarithm.</summary>
    public const double Unit = 4096;

    // Rows are padded to pairs of vectors.
    private const int Lanes = 32;

    // A level stays within an int, and only one far beyond any blocking that a double holds is cut.
    private const double LeastLevel = -2e5;

    // Frequencies are floats, which hold no ratio beyond about this logarithm.
    private const int WidestLead = (int)(80 * Unit);

    // For each route and member, its part in the level. That is made odd exactly if the member scores the route.
    private readonly AlignedWords _rows;

    public Rivals(Sites sites, int[] members, double[] shares, Func<int, double[]> tiltsOf)
    {
        Members = members;
        Routes = [.. members.SelectMany(site => sites.All[site].Tilted).Distinct().Order()];
        Width = (members.Length + Lanes - 1) / Lanes * Lanes;
        (_rows, Empty) = (new AlignedWords((Routes.Length + 1) * Width), new int[Width]);
        Array.Fill(Empty, (int)(Unit * LeastLevel));
        foreach (var (place, member) in members.Index())
        {
            double level = Math.Log(shares[member]) + Fill(sites, sites.All[member], tiltsOf(member), place);
            Empty[place] = (int)(Unit * Math.Max(level, LeastLevel));
        }
    }

    public int[] Members { get; }

    /// <summary>The routes that any of them tilts, in their order.</summary>
    public int[] Routes { get; }

    /// <summary>The length of a row, and of a list of levels.</summary>
    public int Width { get; }

    /// <summary>The levels with no calls.</summary>
    public int[] Empty { get; }

    /// <summary>Where the row of the route at a place in <see cref="Routes"/> begins. Row 0 is for all other routes.</summary>
    public int RowAt(int place) => (place + 1) * Width;

    /// <summary>How often each member's ribs end in a state with these levels, over how often those of the one at a place do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Frequencies(int[] levels, int place, Span<float> frequencies)
    {
        var own = Vector512.Create(levels[place]);
        for (int at = 0; at < levels.Length; at += Vector512<int>.Count)
        {
            var lead = Vector512.Clamp(Vector512.Create(levels, at) - own, Vector512.Create(-WidestLead), Vector512.Create(WidestLead));
            LaneMath.Exp(Vector512.ConvertToSingle(lead) * (float)(1 / Unit)).CopyTo(frequencies[at..]);
        }
    }

    /// <summary>The highest level among the members that score a row's route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int HighestOfScorers(int row, int[] levels)
    {
        var highest = Vector512.Create(int.MinValue);
        for (int at = 0; at < levels.Length; at += Vector512<int>.Count)
        {
            highest = Vector512.Max(highest, Vector512.ConditionalSelect(Scorers(row + at), Vector512.Create(levels, at), highest));
        }

        return LaneMath.Max(highest);
    }

    /// <summary>The sum of the <see cref="Frequencies"/> over the members that score a row's route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double OfScorers(int row, ReadOnlySpan<float> frequencies)
    {
        var sum = Vector512<float>.Zero;
        for (int at = 0; at < Width; at += Vector512<int>.Count)
        {
            sum += Vector512.Create(frequencies[at..]) & Scorers(row + at).AsSingle();
        }

        return LaneMath.Total(sum);
    }

    /// <summary>Adds so many times a shift to the levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<int> levels, ReadOnlySpan<int> shift, int times)
    {
        for (int at = 0; at < levels.Length; at += Vector512<int>.Count)
        {
            (Vector512.Create<int>(levels[at..]) + (Vector512.Create(shift[at..]) * times)).CopyTo(levels[at..]);
        }
    }

    /// <summary>Counts in a call for each row, and counts one out for each row's complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<int> levels, ReadOnlySpan<int> changes)
    {
        for (int at = 0; at < levels.Length; at += Lanes)
        {
            ref int level = ref levels[at], rows = ref _rows[at];
            var (low, high) = (Vector512.LoadUnsafe(ref level), Vector512.LoadUnsafe(ref level, Lanes / 2));
            foreach (int change in changes)
            {
                var calls = Vector512.Create((change >> 31) | 1);
                ref int row = ref Unsafe.Add(ref rows, (uint)(change ^ (change >> 31)));
                low += Vector512.LoadUnsafe(ref row) * calls;
                high += Vector512.LoadUnsafe(ref row, Lanes / 2) * calls;
            }

            low.StoreUnsafe(ref level);
            high.StoreUnsafe(ref level, Lanes / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<int> Scorers(int at) => Vector512.LoadUnsafe(ref _rows[at]) << 31 >> 31;

    // Writes a member's column, and returns what its tilts add to its level with no calls. All three lists of routes are in order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Fill(Sites sites, Site site, double[] tilts, int place)
    {
        double level = 0;
        for (int i = 0, row = 0, scored = 0; i < tilts.Length; i++)
        {
            int route = site.Tilted[i], scores = scored < site.Scored.Length && site.Scored[scored] == route ? 1 : 0;
            while (Routes[row] < route)
            {
                row++;
            }

            int whole = _rows[RowAt(row) + place] = (2 * (int)Math.Round(Unit * tilts[i] / 2)) + scores;
            (level, scored) = (level - (sites.Means[route] * (Math.Exp(whole / Unit) - 1)), scored + scores);
        }

        return level;
    }
}
