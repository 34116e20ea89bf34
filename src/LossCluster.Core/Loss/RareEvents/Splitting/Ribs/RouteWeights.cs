using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Ribs;

/// <summary>What the present crowd makes of a route's calls.</summary>
internal struct RouteWeights
{
    /// <summary>ln θ, which is what an end adds to the logarithm of the likelihood ratio.</summary>
    public double Tilt;

    /// <summary>What an arrival adds to it. It lies just after <see cref="Tilt"/>, so that a mask can pick between them.</summary>
    public double Arrival;

    /// <summary>1 − 1/θ, the part of the route's calls that are the crowd's at its peak.</summary>
    public double Part;

    /// <summary>θ − 1.</summary>
    public double Extra;

    /// <summary>The route's row among the rivals.</summary>
    public int Row;

    /// <summary>All ones if the rib draws the route's calls, and otherwise 0.</summary>
    public int Near;

    /// <summary>The row if the route is far, and otherwise 0.</summary>
    public readonly int FarRow => Row & ~Near;

    /// <summary>Changes the weights of the routes from those of one crowd to those of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Change(RouteWeights[] weights, Crowd? old, Crowd crowd)
    {
        var (site, rivals) = (crowd.Site, crowd.Rivals);
        foreach (int route in old?.Site.Window.Routes ?? [])
        {
            weights[route] = new RouteWeights { Row = weights[route].Row };
        }

        if (rivals != old?.Rivals)
        {
            foreach (int route in old?.Rivals.Routes ?? [])
            {
                weights[route].Row = 0;
            }

            for (int i = 0; i < rivals.Routes.Length; i++)
            {
                weights[rivals.Routes[i]].Row = rivals.RowAt(i);
            }
        }

        var (near, quiet, tilted, tilts, extras) = (site.Window.Routes, site.Window.LogRatios, site.Tilted, crowd.Tilts, crowd.Extras);
        for (int i = 0; i < near.Length; i++)
        {
            ref var own = ref weights[near[i]];
            (own.Near, own.Arrival) = (~0, quiet[i]);
        }

        for (int i = 0; i < tilted.Length; i++)
        {
            ref var own = ref weights[tilted[i]];
            (own.Arrival, own.Tilt, own.Extra, own.Part) = (own.Arrival - tilts[i], tilts[i], extras[i], extras[i] / (1 + extras[i]));
        }
    }
}
