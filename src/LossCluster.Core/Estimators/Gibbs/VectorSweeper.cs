using System.Numerics;
using System.Runtime.CompilerServices;

namespace LossCluster.Core.Estimators.Gibbs;

/// <summary>
/// The Gibbs sampler with a chain in each vector lane. The chains are independent, so a narrow processor takes a few of
/// them through a whole block of sweeps, and then the next few. Nothing is allocated while it sweeps.
/// </summary>
internal sealed unsafe class VectorSweeper<TVector, T>(SweepProgram program, Chains chains, bool filtered, RoomCounter? rooms)
    : Sweeper(program, chains, filtered, rooms)
    where TVector : struct
    where T : struct, IVectors<TVector>
{
    private const int Lanes = Chains.Lanes;

    // Where an interrupted update leaves its vectors.
    private const int Room = 0, Bits = Lanes, Drawn = 2 * Lanes, Scored = 3 * Lanes, Doubt = 4 * Lanes;

    private readonly Lanes _pending = new(5 * Lanes);
    private readonly bool _multirate = program.Network.IsMultirate;

    protected override void SweepBlock(int sweeps)
    {
        int count = Program.Steps.Length;
        fixed (Step* steps = Program.Steps)
        fixed (LaneHop* hops = Program.Hops)
        {
            for (int lane = 0; lane < Lanes; lane += T.Width)
            {
                for (long sweep = Chains.Sweeps; sweep < Chains.Sweeps + sweeps; sweep++)
                {
                    // A census sees every room, so it interrupts every update.
                    int census = Rooms is not null && Rooms.IsCensus(sweep) ? -1 : 0;
                    for (int step = 0; step < count; step++)
                    {
                        step = (_multirate, Filtered) switch
                        {
                            (false, true) => Run<No, Yes>(steps, hops, step, count, lane, census),
                            (true, true) => Run<Yes, Yes>(steps, hops, step, count, lane, census),
                            (false, false) => Run<No, No>(steps, hops, step, count, lane, census),
                            (true, false) => Run<Yes, No>(steps, hops, step, count, lane, census),
                        };
                        if (step < count)
                        {
                            Finish(steps + step, hops, step, lane, sweep, census);
                        }
                    }
                }
            }
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply<TMultirate>(LaneHop* hop, LaneHop* end, int* spare, TVector change)
    {
        do
        {
            int* link = spare + hop->Spare;
            T.Store(T.Subtract(T.Load(link), typeof(TMultirate) == typeof(Yes) ? T.Multiply(change, hop->Bandwidth) : change), link);
        }
        while (++hop < end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector MoreCalls<TMultirate>(LaneHop* hop, int* spare) =>
        typeof(TMultirate) == typeof(Yes) ? T.Divide(T.Load(spare + hop->Spare), hop->Reciprocal) : T.Load(spare + hop->Spare);

    // Updates routes until one has a lane that needs scalar work, and returns that step, or the count if none did.
    // It makes no calls, so its vectors stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Run<TMultirate, TFiltered>(Step* steps, LaneHop* hops, int index, int count, int lane, int census)
    {
        int* spare = Chains.Spare.Pointer + lane, generator = Chains.Generator.Pointer + lane, tables = Program.Tables.Pointer;
        int* calls = Chains.Calls.Pointer + lane + (index * Lanes), scores = Scores.Pointer + lane + (index * Lanes), pending = _pending.Pointer;
        TVector a = T.Load(generator), b = T.Load(generator + Lanes), c = T.Load(generator + (2 * Lanes)), d = T.Load(generator + (3 * Lanes));
        TVector always = T.Splat(census), lowHalf = T.Splat(0xFFFF), pastMargin = T.Splat((2 * LaneTable.Margin) + 1);
        Step* step = steps + index, lastStep = steps + count;
        for (; step < lastStep; step++, calls += Lanes, scores += Lanes)
        {
            // Chains.NextBits in every lane.
            TVector bits = T.ShiftRight(T.Add(a, d), 8), shifted = T.ShiftLeft(b, 9);
            c = T.Xor(c, a);
            d = T.Xor(d, b);
            b = T.Xor(b, c);
            a = T.Xor(a, d);
            c = T.Xor(c, shifted);
            d = T.Or(T.ShiftLeft(d, 11), T.ShiftRight(d, 21));

            LaneHop* first = hops + step->FirstHop, end = hops + step->EndHop;
            var more = MoreCalls<TMultirate>(first, spare);
            for (var hop = first + 1; hop < end; hop++)
            {
                more = T.Min(more, MoreCalls<TMultirate>(hop, spare));
            }

            TVector before = T.Load(calls), room = T.Add(before, more);
            var entry = T.Min(T.Max(T.Subtract(room, T.Splat(step->FirstRoom)), default), T.Splat(step->LastEntry));
            var position = T.Scale(bits, T.Gather(tables + step->Table, step->TableLength, entry, out var score));
            var guided = T.Add(position, T.Gather(tables + step->Guide, T.ShiftRight(position, step->GuideShift)));
            var drawn = T.Add(T.ShiftRight(guided, 16), T.Splat(step->GuideOrigin));
            if (typeof(TFiltered) == typeof(No))
            {
                score = T.And(T.Equal(drawn, room), T.Splat(BitConverter.SingleToInt32Bits((float)LaneTable.ScoreScale)));
            }

            var doubt = T.Or(guided, T.Subtract(T.And(guided, lowHalf), pastMargin));
            doubt = T.Or(doubt, T.Subtract(room, T.Splat(step->LeastQuietRoom)));
            if (T.Negative(T.Or(doubt, always)) != 0)
            {
                T.Store(room, pending + Room);
                T.Store(bits, pending + Bits);
                T.Store(drawn, pending + Drawn);
                T.Store(score, pending + Scored);
                T.Store(doubt, pending + Doubt);
                break;
            }

            T.Store(drawn, calls);
            T.Store(T.AddFloats(T.Load(scores), score), scores);
            Apply<TMultirate>(first, end, spare, T.Subtract(drawn, before));
        }

        T.Store(a, generator);
        T.Store(b, generator + Lanes);
        T.Store(c, generator + (2 * Lanes));
        T.Store(d, generator + (3 * Lanes));
        return (int)(step - steps);
    }

    // Completes the update that Run left pending.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Step* step, LaneHop* hops, int index, int lane, long sweep, int census)
    {
        int* pending = _pending.Pointer, calls = Chains.Calls.Pointer + lane + (index * Lanes), scores = Scores.Pointer + lane + (index * Lanes);
        uint doubtful = T.Negative(T.Load(pending + Doubt));
        for (uint rest = doubtful; rest != 0; rest &= rest - 1)
        {
            int i = BitOperations.TrailingZeroCount(rest), room = pending[Room + i];
            pending[Drawn + i] = Draw(room, pending[Bits + i], sweep, index, lane + i);
            pending[Scored + i] = BitConverter.SingleToInt32Bits(Score(index, room, pending[Drawn + i]));
        }

        for (uint rest = census == 0 ? doubtful : (1u << T.Width) - 1; rest != 0; rest &= rest - 1)
        {
            Rooms?.Count(index, pending[Room + BitOperations.TrailingZeroCount(rest)], sweep);
        }

        var drawn = T.Load(pending + Drawn);
        Apply<Yes>(hops + step->FirstHop, hops + step->EndHop, Chains.Spare.Pointer + lane, T.Subtract(drawn, T.Load(calls)));
        T.Store(drawn, calls);
        T.Store(T.AddFloats(T.Load(scores), T.Load(pending + Scored)), scores);
    }

    // Type arguments that the compiler folds away, giving a kernel for each case from one source.
    private readonly struct Yes;

    private readonly struct No;
}
