using System.Runtime.CompilerServices;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>What is known of a path at the end of a stage.</summary>
/// <param name="LogWorth">The logarithm of what it would score if all its site's routes were blocked at the peak.</param>
/// <param name="Room">About how many more calls the most exposed of those routes could take.</param>
/// <param name="Lag">How far its site's level lies below that of the highest rival that also scores the most exposed route.</param>
internal readonly record struct Outlook(double LogWorth, double Room, double Lag);

/// <summary>
/// For each phase, a regression of the logarithm of how much a path will go on to score, against an average rib. A phase whose
/// coefficients are all 0 takes its paths to be alike.
/// </summary>
internal sealed record Forecast(double[] Coefficients)
{
    /// <summary>The number of a regression's terms, and the places of the two whose squares follow them.</summary>
    public const int Terms = 10, WorthTerm = 1, RoomTerm = 3;

    public const int Length = Phase.Count * Terms;

    public static Forecast None { get; } = new(new double[Length]);

    /// <summary>Writes the terms, in the order in which a <see cref="Promise"/> reads their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteTerms(in Outlook outlook, double progress, Span<double> terms)
    {
        var (worth, room, lag) = outlook;
        (terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]) = (1, worth, worth * worth, room, room * room, lag);
        (terms[6], terms[7], terms[8], terms[9]) = (progress, progress * progress, progress * worth, progress * room);
    }

    public Promise At(Phase phase) => new(Coefficients.AsSpan(phase.Number * Terms, Terms), phase.Progress);
}

/// <summary>The forecast for one stage.</summary>
internal readonly struct Promise
{
    // No path is taken to be worth less than this, so a wrong forecast cannot raise the variance by more than its reciprocal.
    private const double Least = 0.05;

    private readonly double _constant, _worth, _worthSquared, _room, _roomSquared, _lag;

    // The top of the parabola in worth. Past that a path with more worth would promise less.
    private readonly double _mostWorth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Promise(ReadOnlySpan<double> c, double progress)
    {
        _constant = c[0] + ((c[6] + (c[7] * progress)) * progress);
        (_worth, _worthSquared, _room, _roomSquared, _lag) = (c[1] + (c[8] * progress), c[2], c[3] + (c[9] * progress), c[4], c[5]);
        _mostWorth = _worthSquared < 0 ? -0.5 * _worth / _worthSquared : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(in Outlook outlook) => Least + ((1 - Least) * Rough.PowerOfTwo(Regression(outlook) * (1 / Math.Log(2))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Regression(in Outlook outlook)
    {
        double worth = double.MinNative(outlook.LogWorth, _mostWorth), room = outlook.Room;
        return _constant + ((_worth + (_worthSquared * worth)) * worth) + ((_room + (_roomSquared * room)) * room) + (_lag * outlook.Lag);
    }
}
