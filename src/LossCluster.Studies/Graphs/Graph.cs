namespace LossCluster.Studies.Graphs;

/// <summary>An undirected edge between two nodes, by their numbers.</summary>
internal sealed record Edge(int From, int To);

/// <summary>Named nodes and the edges between them, with no loops and no parallel edges. Routes follow its shortest paths.</summary>
internal class Graph
{
    private readonly List<int>[] _neighbours;
    private readonly Dictionary<(int, int), int> _edgeNumbers = [];

    public Graph(IReadOnlyList<string> nodes, IReadOnlyList<Edge> edges)
    {
        (Nodes, Edges) = (nodes, edges);
        _neighbours = [.. nodes.Select(_ => new List<int>())];
        foreach (var (number, (from, to)) in edges.Index())
        {
            _edgeNumbers[(from, to)] = _edgeNumbers[(to, from)] = number;
            _neighbours[from].Add(to);
            _neighbours[to].Add(from);
        }

        Array.ForEach(_neighbours, around => around.Sort());
    }

    public IReadOnlyList<string> Nodes { get; }

    public IReadOnlyList<Edge> Edges { get; }

    public int EdgeBetween(int a, int b) => _edgeNumbers[(a, b)];

    /// <summary>The two nodes in the order in which their undirected route runs.</summary>
    public virtual (int From, int To) Orient(int a, int b) => (Math.Min(a, b), Math.Max(a, b));

    /// <summary>The nodes along the route from a source to each other node; null where there is no path. Ties go to the lower node.</summary>
    public virtual Func<int, int[]?> PathsFrom(int source)
    {
        int[] previous = new int[Nodes.Count], hops = [.. Enumerable.Repeat(-1, Nodes.Count)];
        hops[source] = 0;
        Queue<int> reached = new([source]);
        while (reached.TryDequeue(out int node))
        {
            foreach (int next in _neighbours[node].Where(next => hops[next] < 0))
            {
                (previous[next], hops[next]) = (node, hops[node] + 1);
                reached.Enqueue(next);
            }
        }

        return target =>
        {
            var path = new int[hops[target] + 1];
            for (int i = path.Length - 1, node = target; i >= 0; i--, node = previous[node])
            {
                path[i] = node;
            }

            return path.Length > 0 ? path : null;
        };
    }
}
