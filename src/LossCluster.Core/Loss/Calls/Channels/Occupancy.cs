using System.Runtime.CompilerServices;
using LossCluster.Core.Models;
using LossCluster.Core.Randomness;
using LossCluster.Core.Vectors;

namespace LossCluster.Core.Loss.Calls.Channels;

/// <summary>A call's path, and the first of its channels.</summary>
internal readonly record struct Call(int Path, int Channel)
{
    public bool IsRefused => Channel == IAssignmentRule.Blocked;
}

/// <summary>The busy channels of a network, and the admission of calls to them. Copies of it share one state. Not thread-safe.</summary>
internal readonly unsafe struct Occupancy<TRule>
    where TRule : struct, IAssignmentRule
{
    private readonly ChannelLayout _layout;
    private readonly CallPath[] _paths;
    private readonly Selection _selection;
    private readonly AlignedWords _memory;
    private readonly ulong* _words;

    /// <summary>An empty network.</summary>
    public Occupancy(ChannelLayout layout)
    {
        (_layout, _paths) = (layout, layout.Paths);
        _selection = layout.Network.HasAlternatePaths ? layout.Network.Admission.Selection : Selection.First;
        _memory = new AlignedWords(2 * layout.StateWords);
        _words = (ulong*)_memory.Pointer;
        for (int j = 0; j < layout.Links; j++)
        {
            var (first, count) = layout.WordsOf(j);
            TRule.Clear(new Span<ulong>(_words + first, count), layout.Capacity(j));
        }
    }

    /// <summary>The first of its words, for a <see cref="FirstFitSwitch"/>.</summary>
    public ulong* Pointer => _words;

    public void CopyFrom(in Occupancy<TRule> other) => other._memory.Span.CopyTo(_memory.Span);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BusyChannels(int link)
    {
        var (first, count) = _layout.WordsOf(link);
        return _layout.Capacity(link) - TRule.Spare(new ReadOnlySpan<ulong>(_words + first, count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RouteOf(Call call) => _paths[call.Path].Route;

    /// <summary>How far the route's first path is from blocking, reserves aside: 0 exactly when no call fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Places(int route) => TRule.Places(_paths[route], ref *_words);

    /// <summary>About how many more calls the route's roomiest path could take, were there no reserve but that on other paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CallsThatFit(int route)
    {
        ref readonly var first = ref _paths[route];
        float most = TRule.Calls(first, ref *_words);
        for (int number = first.Next; number != 0; number = _paths[number].Next)
        {
            ref readonly var path = ref _paths[number];
            most = float.MaxNative(most, TRule.Calls(path, ref *_words) - ((float)(path.Reserve - first.Reserve) / path.Width));
        }

        return most;
    }

    /// <summary>The path and channels that a call would be given. Only a new one is held to the reserves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Call Choose(int route, bool isNew, ref RandomStream random)
    {
        if (_selection != Selection.First)
        {
            // The stream goes by way of a copy, so that the caller can keep its own in registers.
            var copy = random;
            var best = Best(route, isNew, ref copy);
            random = copy;
            return best;
        }

        for (int number = route; ;)
        {
            ref readonly var path = ref _paths[number];
            int channel = TRule.Choose(path, ref *_words, isNew ? path.Reserve : 0, ref random);
            if (channel != IAssignmentRule.Blocked || path.Next == 0)
            {
                return new Call(number, channel);
            }

            number = path.Next;
        }
    }

    /// <summary>Gives a call the path and channels that <see cref="Choose"/> would, if any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Call Admit(int route, bool isNew, ref RandomStream random)
    {
        var call = Choose(route, isNew, ref random);
        if (!call.IsRefused)
        {
            Take(call);
        }

        return call;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Call call) => TRule.Mark(_paths[call.Path], ref *_words, call.Channel, busy: true);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(Call call) => TRule.Mark(_paths[call.Path], ref *_words, call.Channel, busy: false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Call Best(int route, bool isNew, ref RandomStream random)
    {
        var (best, least, number) = (new Call(route, IAssignmentRule.Blocked), int.MaxValue, route);
        do
        {
            ref readonly var path = ref _paths[number];
            int channel = TRule.Choose(path, ref *_words, isNew ? path.Reserve : 0, ref random);
            if (channel != IAssignmentRule.Blocked)
            {
                int rank = _selection == Selection.LeastLoaded ? -TRule.Room(path, ref *_words) : channel;
                (best, least) = rank < least ? (new Call(number, channel), rank) : (best, least);
            }

            number = path.Next;
        }
        while (number != 0);
        return best;
    }
}
