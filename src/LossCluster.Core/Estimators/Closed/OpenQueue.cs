using System.Numerics.Tensors;
using LossCluster.Core.Models;

namespace LossCluster.Core.Estimators.Closed;

/// <summary>A stable queue that only open classes use: a birth-and-death process whose law ends in a geometric tail.</summary>
/// <param name="Empty">The chance that it is empty.</param>
/// <param name="Busy">The chance that it is not.</param>
/// <param name="Length">The mean number present.</param>
/// <param name="Overflow">The chance that it holds more than its buffer.</param>
/// <param name="LogConstant">The logarithm of its normalising constant.</param>
internal readonly record struct OpenQueue(double Empty, double Busy, double Length, double Overflow, double LogConstant)
{
    public static OpenQueue Solve(Station station, double load)
    {
        if (load == 0)
        {
            return new OpenQueue(1, 0, 0, 0, 0);
        }

        // The last entry stands for the whole tail.
        int last = station.SteadyFrom;
        double ratio = load / station.Speed(last);
        var logs = new double[last + 1];
        for (int present = 1; present <= last; present++)
        {
            logs[present] = logs[present - 1] + Math.Log(load / station.Speed(present));
        }

        logs[last] -= Math.Log(1 - ratio);
        double largest = TensorPrimitives.Max<double>(logs), logConstant = largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
        double[] law = Array.ConvertAll(logs, log => Math.Exp(log - logConstant));
        double length = law.Select((chance, present) => chance * present).Sum() + (law[last] * ratio / (1 - ratio));
        int over = (station.Buffer ?? 0) + 1;
        double overflow = over <= last ? law.Skip(over).Sum() : law[last] * Math.Pow(ratio, over - last);
        return new OpenQueue(law[0], law.Skip(1).Sum(), length, overflow, logConstant);
    }
}
