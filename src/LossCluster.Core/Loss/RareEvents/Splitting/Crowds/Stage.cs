namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>A stretch of a window. At its end a path may be looked at, and is then split.</summary>
/// <param name="Left">The time that is left until the window's end when it begins.</param>
/// <param name="Until">That when it ends.</param>
/// <param name="Weight">The share of a score that the look at its end stands for; 0 if there is no look.</param>
/// <param name="Breadth">Its usual number of paths.</param>
/// <param name="Phase">Its place in a forecast.</param>
internal sealed record Stage(double Left, double Until, double Weight, double Breadth, Phase Phase)
{
    public bool HasLook => Weight > 0;

    /// <summary>The rate at which the crowd's calls arrive at its end. Earlier it is less, by the chance of lasting so long.</summary>
    public double Rate { get; init; }

    /// <summary>The crowd's size at its end over that at the peak, less 1.</summary>
    public double Surplus { get; init; }

    /// <summary>The logarithm of the factors of a look's score that are the same for all paths.</summary>
    public double LogFactor { get; init; }

    public Promise Promise { get; init; }
}

/// <summary>Where a stage lies in its timetable.</summary>
/// <param name="Number">The stage's own number if it leads up to the looks; otherwise <see cref="Looks"/>.</param>
/// <param name="Progress">How far through the looks it is, from 0 to 1.</param>
internal readonly record struct Phase(int Number, double Progress)
{
    public const int Looks = Timetable.MostLeads, Count = Looks + 1;
}
