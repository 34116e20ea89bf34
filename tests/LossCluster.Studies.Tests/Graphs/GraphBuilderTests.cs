using LossCluster.Studies.Tests.Support;

namespace LossCluster.Studies.Tests.Graphs;

public sealed class GraphBuilderTests
{
    private const string Nodes = "node [ id 1 label \"a\" ] node [ id 2 label \"b\" ]";
    private const string BothWays = "edge [ source 1 target 2 capacity 3 ] edge [ source 2 target 1 capacity 4 ]";

    [Theory]
    [InlineData("a b 1 3\na b 1 4\n", "", "a-b:7", "1 parallel edge merged")]
    [InlineData("a b 1 3\na b 1 4\n", "capacity: 5", "a-b:5", "own capacities are not used")]
    [InlineData("a b 1 3\na b 1 4\n", "directed: true", "a>b:7 b>a:7", "1 parallel edge merged")]
    [InlineData("a b 1 3\nb a 1 4\n", "", "a-b:3", "1 edge listed in both directions")]
    [InlineData("a b 1 3\nb a 1 4\n", "directed: true", "a>b:3 b>a:4", "a link each way")]
    [InlineData("3 3\n1 2\n2 3\n3 1\n", "capacity: 5", "1-2:5 3-1:5 2-3:5", "starts with counts")]
    [InlineData("a b 1 3\nb b 1 4\n", "", "a-b:3", "1 self-loop left out")]
    [InlineData("a b 1 3\nb c 1 0\n", "", "a-b:3 b-c:0", "1 link of capacity 0")]
    [InlineData($"graph [ {Nodes} {BothWays} ]", "", "a-b:7", "1 parallel edge merged")]
    [InlineData($"graph [ directed 1 {Nodes} {BothWays} ]", "", "a-b:3", "1 edge listed in both directions")]
    [InlineData($"graph [ directed 1 {Nodes} edge [ source 1 target 2 capacity 3 ] ]", "", "a-b:3", "used both ways")]
    [InlineData($"graph [ {Nodes} node [ id 3 label \"c\" ] {BothWays} ]", "", "a-b:7", "1 isolated node")]
    [InlineData($"graph [ {Nodes} node [ id 3 label \"a\" ] {BothWays} ]", "", "a#1-b:7", "1 duplicate label")]
    public void EachOddityHasAMeaningAndIsReported(string file, string settings, string links, string remark)
    {
        var reading = Folder.Read($"{{kind: topology, file: data, load: 1, {settings}}}", file);
        Assert.Equal(links, reading.Links);
        Assert.Contains(remark, reading.Remarks);
    }

    [Fact]
    public void ADirectedModelKeepsToAFilesOneWayEdges()
    {
        const string Ring = $"graph [ directed 1 {Nodes} node [ id 3 label \"c\" ] "
            + "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 1 ] ]";
        var reading = Folder.Read("{kind: topology, file: data, capacity: 1, load: 1, directed: true}", Ring);
        Assert.Equal(("a>b:1 c>a:1 b>c:1", "b>c c>a"), (reading.Links, reading.PathOf("b>a")));
    }

    [Fact]
    public void ADemandMustSayWhichOfTwoNamesakesItMeans() => Assert.Contains(
        "more than one node is called 'a'; write one of 'a#1', 'a#3'",
        Folder.Refusal("{kind: topology, file: data, demands: [[a, b, 1]]}", $"graph [ {Nodes} node [ id 3 label \"a\" ] {BothWays} ]"));

    [Fact]
    public void DistancesAreAlongGreatCirclesAndUnplacedNodesLieBetweenTheirNeighbours()
    {
        // On a flat map the way through 3 is the shorter. On the globe it is the way through 4, across the date line.
        const string Pacific = "graph [ node [ id 1 lon 170 lat 0 ] node [ id 2 lon -170 lat 0 ] node [ id 3 lon 165 lat 0 ] node [ id 4 ] "
            + "edge [ source 1 target 3 ] edge [ source 3 target 2 ] edge [ source 1 target 4 ] edge [ source 4 target 2 ] ]";
        var reading = Folder.Read("{kind: topology, file: data, capacity: 1, load: 1, routing: length}", Pacific);
        Assert.Equal("1-4 2-4", reading.PathOf("1-2"));
        Assert.Contains("1 node with no coordinates", reading.Remarks);
    }
}
