using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LossCluster.Core.Estimators.Closed.Exact;

/// <summary>
/// Exact mean value analysis of single-server queues (Reiser and Lavenberg, "Mean-value analysis of closed multichain
/// queuing networks"). A customer finds the queues of the network without itself, so a chain's throughput is
/// n / (think + Σ demand × (1 + queue)). Queues lie across vector lanes, and only the populations still needed are kept.
/// </summary>
internal sealed class MeanValueAnalysis
{
    private const int Lanes = 4;

    // The walk looks for cancellation once in this many populations.
    private const long CancellationMask = 0xFFF;

    private readonly ReducedNetwork _network;
    private readonly Lattice _lattice;
    private readonly int _width;
    private readonly Vector256<double>[] _demands;

    // One plus the mean queues, for each recent population in a ring.
    private readonly Vector256<double>[] _found;
    private readonly double[] _think, _throughputs;

    // How far back in the ring, and then where, each chain's arriving customer looks.
    private readonly int[] _back, _before;
    private long _index;
    private int _at;

    private MeanValueAnalysis(ReducedNetwork network)
    {
        var chains = network.Chains;
        (_network, _lattice, _width) = (network, new Lattice(chains), Width(network));
        _demands = new Vector256<double>[chains.Length * _width];
        foreach (var (j, chain) in chains.Index())
        {
            foreach (var (queue, demand) in chain.Stops)
            {
                ref var lanes = ref _demands[(j * _width) + (queue / Lanes)];
                lanes = lanes.WithElement(queue % Lanes, demand);
            }
        }

        _found = new Vector256<double>[(_lattice.Strides.Max() + 1) * _width];
        Array.Fill(_found, Vector256<double>.One);
        _think = Array.ConvertAll(chains, chain => chain.Think);
        _back = Array.ConvertAll(_lattice.Strides, stride => (int)stride * _width);
        (_throughputs, _before) = (new double[chains.Length], new int[chains.Length]);
    }

    public static bool Applies(ReducedNetwork network) =>
        !network.IsLoadDependent && !Array.Exists(network.Queues, queue => queue.CanOverflow);

    public static Effort Predict(ReducedNetwork network)
    {
        double size = Lattice.SizeOf(network.Chains), kept = size / (network.Chains.Max(chain => chain.Population) + 1);
        return new Effort(
            size * (15 + (network.Chains.Length * (1.5 + Width(network)))), (kept + 1) * Width(network) * Lanes * sizeof(double));
    }

    public static ExactFigures Solve(ReducedNetwork network, CancellationToken cancellation) =>
        new MeanValueAnalysis(network).Walk(cancellation);

    private static int Width(ReducedNetwork network) => (network.Queues.Length + Lanes - 1) / Lanes;

    private ExactFigures Walk(CancellationToken cancellation)
    {
        var figures = new ExactFigures(_network);
        foreach (var (j, index) in _lattice.Diagonal())
        {
            if (index == _lattice.Size - 1)
            {
                VisitNeighbours(figures, cancellation);
            }

            // A throughput is G(n − 1) / G(n).
            WalkTo(index, cancellation);
            figures.Log -= Math.Log(_throughputs[j]);
        }

        _throughputs.CopyTo(figures.Throughputs, 0);
        foreach (var (m, queue) in _network.Queues.Index())
        {
            foreach (var (j, stop, demand) in queue.Visitors)
            {
                figures.Lengths[stop] = _throughputs[j] * demand * Found(_before[j], m);
            }
        }

        return figures;
    }

    // The populations one customer short of the whole, which sensitivities need.
    private void VisitNeighbours(ExactFigures figures, CancellationToken cancellation)
    {
        for (int position = _throughputs.Length - 1; position >= 0; position--)
        {
            int j = _lattice.Order[position];
            WalkTo(_lattice.Size - 1 - _lattice.Strides[j], cancellation);
            for (int other = 0; other < _throughputs.Length; other++)
            {
                figures.ThroughputsWithout[j, other] = _throughputs[other];
            }

            foreach (var (m, queue) in _network.Queues.Index())
            {
                figures.LengthsWithout[j, m] = queue.Visitors.Sum(v => _throughputs[v.Chain] * v.Demand * Found(_before[v.Chain], m));
            }
        }
    }

    private double Found(int at, int queue) => _found[at + (queue / Lanes)][queue % Lanes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkTo(long target, CancellationToken cancellation)
    {
        Vector256<double>[] found = _found, demands = _demands;
        int[] counts = _lattice.Counts, before = _before;
        double[] throughputs = _throughputs;
        int width = _width;
        while (_index < target)
        {
            if ((++_index & CancellationMask) == 0)
            {
                cancellation.ThrowIfCancellationRequested();
            }

            _lattice.Next();
            int at = _at = _at + width == found.Length ? 0 : _at + width;
            for (int j = 0; j < throughputs.Length; j++)
            {
                // A chain with no customers reads some other population's queues, and multiplies them by 0.
                int from = before[j] = at >= _back[j] ? at - _back[j] : at - _back[j] + found.Length;
                var cycle = Vector256<double>.Zero;
                for (int v = 0; v < width; v++)
                {
                    cycle += demands[(j * width) + v] * found[from + v];
                }

                var halves = cycle.GetLower() + cycle.GetUpper();
                throughputs[j] = counts[j] / (_think[j] + halves[0] + halves[1]);
            }

            for (int v = 0; v < width; v++)
            {
                var sum = Vector256<double>.One;
                for (int j = 0; j < throughputs.Length; j++)
                {
                    sum += demands[(j * width) + v] * found[before[j] + v] * throughputs[j];
                }

                found[at + v] = sum;
            }
        }
    }
}
