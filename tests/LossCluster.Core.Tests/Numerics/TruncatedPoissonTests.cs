using LossCluster.Core.Numerics;
using MathNet.Numerics;

namespace LossCluster.Core.Tests.Numerics;

public class TruncatedPoissonTests
{
    public static TheoryData<double, int> Cases => new()
    {
        { 1e-9, 1 }, { 1e-9, 12 }, { 0.5, 4 }, { 3, 64 }, { 3, 150 }, { 80, 100 }, { 900, 450 },
        { 1e5, 1 }, { 1e5, 50_000 }, { 1e5, 96_000 }, { 1e5, 100_000 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ErlangIsTheTopTermOfTheLaw(double load, int room)
    {
        foreach (bool compact in new[] { false, true })
        {
            Assert.Equal(1, new TruncatedPoisson(load, 100_000, compact).Erlang(room) / Law(load, room)[room], 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void DrawsInvertTheLaw(double load, int room)
    {
        double below = 0;
        double[] cumulative = [.. Law(load, room).Select(chance => below += chance)];
        var random = new Random(1);
        foreach (bool compact in new[] { false, true })
        {
            var law = new TruncatedPoisson(load, 100_000, compact);
            foreach (double uniform in Enumerable.Range(0, 200).Select(_ => random.NextDouble()).Concat([1e-12, 1 - 5e-10]))
            {
                int calls = law.Draw(room, uniform);
                Assert.InRange(uniform, calls == 0 ? 0 : cumulative[calls - 1] * (1 - 1e-10), cumulative[calls] * (1 + 1e-10));
            }
        }
    }

    private static double[] Law(double load, int room)
    {
        double[] logs = [.. Enumerable.Range(0, room + 1).Select(calls => (calls * Math.Log(load)) - SpecialFunctions.FactorialLn(calls))];
        double top = logs.Max(), total = logs.Sum(log => Math.Exp(log - top));
        return [.. logs.Select(log => Math.Exp(log - top) / total)];
    }
}
