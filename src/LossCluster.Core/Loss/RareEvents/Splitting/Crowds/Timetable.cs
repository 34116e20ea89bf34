namespace LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

/// <summary>
/// Cuts a window into stages. A crowd grows until it blocks its cut and then grows on, and chance decides when. So paths are looked at
/// many times, evenly spaced around the peak, the moment at which that is likeliest. A few longer stages lead up to the looks.
/// </summary>
internal static class Timetable
{
    public const int MostLeads = 10, MostLooks = 40, MostStages = MostLeads + MostLooks;

    // The looks begin and end so many spreads from the peak.
    private const double Before = 1.45, After = 0.95;

    // About so many calls of the crowd come from one look to the next. A shorter stage would cost more than it told.
    private const double CallsPerLook = 2.2;

    // The first stage ends so many holding times before the peak, and the time that is left is then halved. It stops at this many times
    // that of the first look, or at this part of the gap between looks.
    private const double FirstLead = 2, LastLead = 1.2, LastLeadOfGap = 0.4;

    // The factor on the number of paths at each lead, one more where most of the variance begins, and that over all the looks.
    private const double LeadBranching = 1.5, LateBranching = 1.8, LookBranching = 1.7;

    // A crowd's size changes by no more than so many calls in a spread, so a double holds what that does to a likelihood ratio.
    private const double MostCallsPerSpread = 200;

    /// <summary>The standard deviation of the moment at which the routes' calls pass their tilted means: at most 1/2.</summary>
    /// <param name="means">The mean calls of each route.</param>
    /// <param name="extras">Its θ − 1.</param>
    public static double Spread(double[] means, double[] extras)
    {
        double curvature = 0, calls = 0;
        for (int i = 0; i < means.Length; i++)
        {
            (curvature, calls) = (curvature + (means[i] * extras[i] * (extras[i] / (1 + extras[i]))), calls + (means[i] * extras[i]));
        }

        return 1 / Math.Max(2, Math.Max(Math.Sqrt(curvature), calls / MostCallsPerSpread));
    }

    /// <summary>The time that is left of a window at its peak.</summary>
    public static double Peak(double spread) => After * spread;

    /// <summary>The stages of a window.</summary>
    /// <param name="length">Its length.</param>
    /// <param name="spread">At most a quarter of that. With 0 there is one look, at the window's end.</param>
    /// <param name="pace">The calls per holding time that the crowd brings to its cut at the peak.</param>
    public static Stage[] Of(double length, double spread, double pace)
    {
        double peak = Peak(spread), first = peak + (Before * spread), gap = CallsPerLook / (pace + CallsPerLook);
        double lead = Math.Min(FirstLead, (length - peak) * 2 / 3), least = Math.Max(LastLead * Before * spread, LastLeadOfGap * gap);
        int leads = 1 + (int)Math.Clamp(Math.Log2(lead / least), 0, MostLeads - 1);
        int gaps = (int)Math.Min(Math.Ceiling(first / gap), MostLooks - 1), late = gaps > 0 ? leads + 1 : 2;
        var stages = new Stage[leads + gaps + 1];
        double total = 0;
        for (int stage = 0; stage < stages.Length; stage++)
        {
            double progress = stage > leads ? (double)(stage - leads) / gaps : 0;
            double until = stage < leads ? peak + Math.ScaleB(lead, -stage) : first * (1 - progress);
            double weight = stage < leads ? 0 : gaps > 0 ? Math.Exp(-Math.Pow((until - peak) / spread, 2)) : 1;
            double breadth = Math.Pow(LeadBranching, Math.Min(stage, leads)) * Math.Pow(LookBranching, progress);
            stages[stage] = new Stage(stage > 0 ? stages[stage - 1].Until : length, until, weight,
                stage < late ? breadth : LateBranching * breadth, new Phase(stage < leads ? stage : Phase.Looks, progress));
            total += weight;
        }

        return Array.ConvertAll(stages, stage => stage with { Weight = stage.Weight / total });
    }
}
