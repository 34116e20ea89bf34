namespace LossCluster.Core.Numerics;

/// <summary>Erlangs offered to a link in calls of one bandwidth.</summary>
internal readonly record struct Offer(int Bandwidth, double Load);

/// <summary>
/// The busy channels of a link on its own, by n·q(n) = Σ bandwidth × load × q(n − bandwidth) (Kaufman, "Blocking in a
/// shared resource environment"; Roberts, "A service system with heterogeneous user requirements").
/// </summary>
internal static class LinkOccupancy
{
    /// <summary>The chance of each number of busy channels, from 0 to the capacity.</summary>
    public static double[] Law(int capacity, IEnumerable<Offer> offers)
    {
        var weights = Weights(capacity, offers);
        var total = Weight.Sum(weights);
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The same law before it is normalised: an empty link has weight 1.</summary>
    public static Weight[] Weights(int capacity, IEnumerable<Offer> offers)
    {
        Offer[] pooled = [.. offers.GroupBy(offer => offer.Bandwidth, (width, alike) => new Offer(width, alike.Sum(offer => offer.Load)))];
        var weights = new Weight[capacity + 1];
        weights[0] = Weight.One;
        for (int busy = 1; busy <= capacity; busy++)
        {
            Weight sum = default;
            foreach (var (bandwidth, load) in pooled)
            {
                if (bandwidth <= busy)
                {
                    sum += weights[busy - bandwidth] * (bandwidth * load / busy);
                }
            }

            weights[busy] = sum;
        }

        return weights;
    }
}
