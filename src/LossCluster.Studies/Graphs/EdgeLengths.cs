using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Graphs;

/// <summary>The lengths for <c>routing: length</c>: the file's own if it gives them all, or else distances between coordinates.</summary>
internal static class EdgeLengths
{
    private const double EarthRadiusInMetres = 6_371_009;

    // Lengths are kept to this many digits below the longest, so that a path through the most nodes still fits in a long.
    private const int Digits = 12;

    /// <summary>The length of each arc, in a unit that is a power of ten, so that 0.1 + 0.2 ties with 0.3.</summary>
    public static long[] Read(GraphFile file, Edge[] edges, string[] names, bool directed, Setting routing, List<string> remarks)
    {
        var entries = edges.SelectMany(edge => edge.Listings, (_, listing) => listing.Entry).ToList();
        double[] lengths;
        if (entries.Find(entry => entry.Length is null) is not { } lacking)
        {
            remarks.Add($"routing: by each edge's {Quote.Text(entries[0].Length.GetValueOrDefault().Label)}");
            lengths =
                [.. edges.SelectMany(edge => new[] { Given(edge, backward: false, directed), Given(edge, backward: true, directed) })];
        }
        else
        {
            var positions = Positions(file, edges, names, remarks);
            string unused = entries.Exists(entry => entry.Length is not null) ? ", since only some edges have a length" : "";
            remarks.Add(
                $"routing: by {(file.IsGeographic ? "great-circle" : "straight-line")} distances between the nodes' coordinates{unused}");
            lengths = [.. edges.SelectMany(edge => (positions[edge.From], positions[edge.To]) is ({ } from, { } to)
                ? Enumerable.Repeat(file.IsGeographic ? GreatCircle(from, to) : double.Hypot(from.X - to.X, from.Y - to.Y), 2)
                : throw routing.Error(
                    $"routing by length needs a length on every edge, or coordinates, but the edge at {lacking.From.Place} has no length "
                        + $"and node {Quote.Text(names[edge.From])} has no coordinates; use 'routing: hops'"))];
        }

        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Clamp(lengths.Max(), 1e-200, double.MaxValue))) - Digits);
        return Array.ConvertAll(lengths, length => (long)Math.Round(Math.Min(length, double.MaxValue) / unit));
    }

    // Of parallel edges, the shortest counts.
    private static double Given(Edge edge, bool backward, bool directed) =>
        (directed ? edge.Entries(backward) : edge.Listings.Select(listing => listing.Entry)).Min(entry => entry.Length?.Number(0)) ?? 0;

    // Public maps leave junctions without coordinates. Working outwards, each is put at the centre of its placed neighbours.
    private static Position?[] Positions(GraphFile file, Edge[] edges, string[] names, List<string> remarks)
    {
        Position?[] positions = [.. file.Nodes.Select(node => node.Position)];
        var around = edges.SelectMany(edge => new[] { (edge.From, edge.To), (From: edge.To, To: edge.From) })
            .ToLookup(arc => arc.From, arc => arc.To);
        List<string> placed = [];
        for (List<int> front = [.. Enumerable.Range(0, names.Length).Where(node => positions[node] is not null)]; front.Count > 0;)
        {
            front = [.. front.SelectMany(node => around[node]).Where(node => positions[node] is null).Distinct()];
            var centres = front.ConvertAll(
                node => Centre([.. around[node].Select(next => positions[next]).OfType<Position>()], file.IsGeographic));
            foreach (var (node, centre) in front.Zip(centres))
            {
                positions[node] = centre;
                placed.Add(names[node]);
            }
        }

        remarks.Note(placed, "node", "with no coordinates: taken to lie at the centre of the neighbouring nodes");
        return positions;
    }

    // Longitudes are averaged as offsets from the first, which is right across the date line too.
    private static Position Centre(Position[] points, bool geographic) => new(
        geographic
            ? points[0].X + points.Average(point => Math.IEEERemainder(point.X - points[0].X, 360))
            : points.Sum(point => point.X / points.Length),
        points.Sum(point => point.Y / points.Length));

    // The haversine formula, rounded to a metre so that machines whose sines differ in the last digit choose the same routes.
    private static double GreatCircle(Position a, Position b)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        double haversine = Haversine(a.Y - b.Y) + (double.CosPi(a.Y / 180) * double.CosPi(b.Y / 180) * Haversine(a.X - b.X));
        return Math.Round(2 * EarthRadiusInMetres * Math.Asin(Math.Sqrt(Math.Clamp(haversine, 0, 1))));
    }
}
