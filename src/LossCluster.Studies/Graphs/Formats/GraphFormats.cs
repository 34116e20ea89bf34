using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;

namespace LossCluster.Studies.Graphs.Formats;

/// <summary>Tells the format of a graph file by its contents, since .txt and .xml each stand for several.</summary>
internal static class GraphFormats
{
    public static GraphFile Read(SourceFile file) =>
        XmlPart.Holds(file) ? ReadXml(XmlPart.Parse(file))
        : SndlibNative.Holds(file) ? SndlibNative.Read(file)
        : Gml.Holds(file) ? Gml.Read(file)
        : file.Text.AsSpan().TrimStart() is ['{' or '[', ..] ? throw Unknown(new Place(file.Name, 1), "JSON")
        : EdgeList.Read(file);

    private static GraphFile ReadXml(XmlPart root) => root.Name switch
    {
        "graphml" => GraphMl.Read(root),
        "network" => SndlibXml.Read(root),
        _ => throw Unknown(root.Place, $"XML with the root {Quote.Text(root.Name)}"),
    };

    private static StudyException Unknown(Place place, string found) =>
        new(place, $"this is {found}, but a graph file is SNDlib (native or XML), GML, GraphML, an edge list or CSV");
}
