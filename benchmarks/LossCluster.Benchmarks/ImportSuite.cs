using System.Text;
using System.Text.Json;
using LossCluster.Core.Models;
using LossCluster.Studies;
using LossCluster.Studies.Models;
using static System.FormattableString;

namespace LossCluster.Benchmarks;

/// <summary>Reads a GML file of the size of the Internet Topology Zoo's largest, and routes every pair of its nodes.</summary>
internal sealed class ImportSuite : Suite
{
    private const int Nodes = 754, Edges = 900;

    public override string Name => "import";

    public override string Description => "reading a graph of 754 nodes and 900 edges, and routing all its pairs";

    public override void Run()
    {
        string file = JsonSerializer.Serialize(LongThinGraph());
        Table.Header("Routing", "Routes", "Hops a route", "CPU seconds", "MB allocated");
        foreach (string routing in (string[])["hops", "length"])
        {
            // All that is allocated bounds the peak from above, whatever other suites have done in this process.
            long allocated = GC.GetTotalAllocatedBytes();
            double start = Speed.ProcessSeconds;
            var study = Study.Parse(
                $"{{model: {{kind: topology, file: g, capacity: 80, load: 1, routing: {routing}}}, files: {{g: {file}}}}}");
            var network = (LossNetwork)ModelReader.Read(study.Settings([]).Required("model"), new ModelContext(study.Files));
            double seconds = Speed.ProcessSeconds - start;
            allocated = GC.GetTotalAllocatedBytes() - allocated;
            Table.Row(
                routing, network.Routes.Length, (double)network.HopCount / network.Routes.Length, seconds, allocated >> 20);
        }
    }

    // One chain that winds across a map, with short cuts between nodes that are near in it, so that paths stay long.
    private static string LongThinGraph()
    {
        var random = new Random(1);
        var edges = Enumerable.Range(1, Nodes - 1).Select(node => (From: node - 1, To: node)).ToHashSet();
        while (edges.Count < Edges)
        {
            int from = random.Next(Nodes - 2);
            edges.Add((from, Math.Min(Nodes - 1, from + random.Next(2, 50))));
        }

        var text = new StringBuilder("graph [\n");
        text.AppendJoin('\n', Enumerable.Range(0, Nodes).Select(node =>
            Invariant($"node [ id {node} label \"Town {node}\" Longitude {node / 30.0} Latitude {40 + Math.Sin(node / 5.0)} ]")));
        return text.AppendJoin(' ', edges.Select(edge => Invariant($"\nedge [ source {edge.From} target {edge.To} ]"))).Append(']')
            .ToString();
    }
}
