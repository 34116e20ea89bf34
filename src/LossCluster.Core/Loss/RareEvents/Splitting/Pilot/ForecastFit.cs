using System.Runtime.CompilerServices;
using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;
using LossCluster.Core.Loss.RareEvents.Splitting.Ribs;
using MathNet.Numerics.LinearAlgebra;
using static LossCluster.Core.Vectors.Ordered;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Pilot;

/// <summary>Fits a <see cref="Forecast"/> to the forks of a pilot's ribs, by a Poisson regression for each phase.</summary>
internal sealed class ForecastFit
{
    private const int Terms = Forecast.Terms;

    // A phase needs so many forks that scored. No one of them may hold more than this share of its scores.
    private const int LeastHits = 50;
    private const double MostShare = 0.1;

    // Paths should be shared by the root of their mean square score. Over many looks that goes with the mean. With one look most paths
    // score nothing, and it varies less, by about this power.
    private const double PowerForOneLook = 0.8;

    private const int MostSteps = 12;

    // Pulls the coefficients of the standardised terms towards 0, in case two of them move together.
    private const double Ridge = 1e-3;

    private readonly Fork[] _forks;
    private readonly double[] _terms, _shares, _means = new double[Terms], _spreads = new double[Terms];

    // Gives each term but the constant a mean of 0 and a spread of about 1, among the forks by their shares of the scores.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ForecastFit(Fork[] forks, double worth)
    {
        (_forks, _terms, _shares) = (forks, new double[forks.Length * Terms], new double[forks.Length]);
        double total = 0;
        for (int i = 0; i < forks.Length; i++)
        {
            _shares[i] = Math.Min(MostShare * worth, forks[i].Worth);
            total += _shares[i];
            Forecast.WriteTerms(forks[i].Outlook, forks[i].Phase.Progress, Row(i));
        }

        for (int i = 0; i < forks.Length; i++)
        {
            _shares[i] /= total;
        }

        for (int t = 1; t < Terms; t++)
        {
            double mean = 0, square = 0;
            for (int i = 0; i < forks.Length; i++)
            {
                (mean, square) = (mean + (_shares[i] * Row(i)[t]), square + (_shares[i] * Row(i)[t] * Row(i)[t]));
            }

            (_means[t], _spreads[t]) = (mean, 0.1 + Math.Sqrt(Math.Max(0, square - (mean * mean))));
            for (int i = 0; i < forks.Length; i++)
            {
                Row(i)[t] = (Row(i)[t] - mean) / _spreads[t];
            }
        }
    }

    /// <summary>A forecast for each kind of cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Forecast[] Of(IEnumerable<List<Fork>> rounds, bool looksOnce)
    {
        var groups = new (List<Fork> Forks, double Worth, int Hits)[Cut.Kinds, Phase.Count];
        foreach (var round in rounds)
        {
            foreach (var fork in round)
            {
                ref var group = ref groups[fork.Kind, fork.Phase.Number];
                (group.Forks ??= []).Add(fork);
                (group.Worth, group.Hits) = (group.Worth + fork.Worth, group.Hits + (fork.Worth > 0 ? 1 : 0));
            }
        }

        var forecasts = new Forecast[Cut.Kinds];
        for (int kind = 0; kind < Cut.Kinds; kind++)
        {
            forecasts[kind] = new Forecast(new double[Forecast.Length]);
            for (int phase = 0; phase < Phase.Count && groups[kind, 0].Hits >= LeastHits; phase++)
            {
                // Every rib has one fork in phase 0. Another phase gets paths by its part of the worth.
                var (forks, worth, hits) = groups[kind, phase];
                if (hits >= LeastHits)
                {
                    double sum = groups[kind, 0].Forks.Count * worth / groups[kind, 0].Worth;
                    new ForecastFit([.. forks], worth).Coefficients(looksOnce ? PowerForOneLook : 1, sum)
                        .CopyTo(forecasts[kind].Coefficients, phase * Terms);
                }
            }
        }

        return forecasts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int fork) => _terms.AsSpan(fork * Terms, Terms);

    // The coefficients, with a constant at which the forks' promises, each times its weight, have the given sum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Coefficients(double power, double sum)
    {
        double[] slopes = Regress();
        for (int t = 0; t < Terms; t++)
        {
            slopes[t] = t == 0 ? 0 : power * slopes[t] / _spreads[t];
        }

        // A path's weight counts in full in that root, so its term gets back half of what the power takes.
        slopes[Forecast.WorthTerm] += (1 - power) / 2;

        // A curve that bends upwards would promise much far from the pilot's paths, so its tangent stands in for it.
        foreach (int term in (ReadOnlySpan<int>)[Forecast.WorthTerm, Forecast.RoomTerm])
        {
            double bend = Math.Max(0, slopes[term + 1]);
            (slopes[term], slopes[term + 1]) = (slopes[term] + (2 * bend * _means[term]), slopes[term + 1] - bend);
        }

        double most = double.MinValue, total = 0;
        foreach (var fork in _forks)
        {
            double log = new Promise(slopes, fork.Phase.Progress).Regression(fork.Outlook);
            (most, total) = log > most ? (log, total * Math.Exp(most - log)) : (most, total);
            total += fork.Weight * Math.Exp(log - most);
        }

        slopes[0] = -most - Math.Log(total / sum);
        return slopes;
    }

    // Newton's method, with steps cut to a length at which it cannot run away.
    private double[] Regress()
    {
        var fit = new double[Terms];
        fit[0] = -Math.Log(_forks.Sum(fork => fork.Weight));
        for (var (step, length) = (0, 1.0); step < MostSteps && length > 0.05; step++)
        {
            var (gradient, curvature) = Derivatives(fit);
            var change = Matrix<double>.Build.Dense(Terms, Terms, curvature).Solve(Vector<double>.Build.Dense(gradient));
            length = change.InfinityNorm();
            for (int t = 0; t < Terms && double.IsFinite(length); t++)
            {
                fit[t] += change[t] / Math.Max(1, length);
            }
        }

        return fit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Gradient, double[] Curvature) Derivatives(double[] fit)
    {
        var (gradient, curvature) = (new double[Terms], new double[Terms * Terms]);
        for (int i = 0; i < _forks.Length; i++)
        {
            var row = Row(i);
            double mean = _forks[i].Weight * Math.Exp(Dot(fit, row));
            for (int t = 0; t < Terms; t++)
            {
                gradient[t] += (_shares[i] - mean) * row[t];
                var line = curvature.AsSpan(t * Terms, Terms);
                for (int u = 0; u <= t; u++)
                {
                    line[u] += mean * row[t] * row[u];
                }
            }
        }

        for (int t = 1; t < Terms; t++)
        {
            gradient[t] -= Ridge * fit[t];
            curvature[t * (Terms + 1)] += Ridge;
            for (int u = 0; u < t; u++)
            {
                curvature[(u * Terms) + t] = curvature[(t * Terms) + u];
            }
        }

        return (gradient, curvature);
    }
}
