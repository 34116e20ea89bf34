using MathNet.Numerics;

namespace LossCluster.Core.Estimators.LinkRibs;

/// <summary>The calls of some routes, given those of more. Their share of the load is at most a half.</summary>
internal sealed class BinomialLaw(double share, int mostCalls) : ConditionalLaw(mostCalls, Math.Sqrt(mostCalls * share * (1 - share)))
{
    private readonly double _odds = share / (1 - share);

    protected override (int Least, int Middle, int Most) Range(int given) => (0, (int)((given + 1) * share), given);

    protected override double Chance(int given, int count) =>
        Math.Exp(SpecialFunctions.BinomialLn(given, count) + (count * Math.Log(_odds)) + (given * Math.Log(1 - share)));

    protected override double ChanceAfter(int given, int count, int step, double neighbour) =>
        neighbour * (step > 0 ? _odds * (given - count + 1) / count : (count + 1) / (_odds * (given - count)));
}
