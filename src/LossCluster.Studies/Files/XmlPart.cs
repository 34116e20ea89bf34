using System.Xml;
using System.Xml.Linq;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Files;

/// <summary>An element of an XML file, whose parts are read as settings with their places. Namespaces are ignored.</summary>
internal readonly record struct XmlPart(string Source, XElement Element)
{
    public string Name => Element.Name.LocalName;

    public Place Place => new(Source, ((IXmlLineInfo)Element).LineNumber, ((IXmlLineInfo)Element).LinePosition);

    /// <summary>The element's own text.</summary>
    public Setting Value => new(Name, new Scalar(Place, Element.Value.Trim(), Quoted: true));

    public static bool Holds(SourceFile file) => file.Text.AsSpan().TrimStart() is ['<', not '<', ..];

    /// <summary>The root element. A document type is skipped, so no entity is ever expanded and nothing else is opened.</summary>
    public static XmlPart Parse(SourceFile file)
    {
        // XML allows no space before its declaration, but pasted files have some.
        string text = file.Text.TrimStart();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreWhitespace = true,
            LineNumberOffset = file.Text.AsSpan(0, file.Text.Length - text.Length).Count('\n'),
        };
        try
        {
            using var scan = XmlReader.Create(new StringReader(text), settings);
            for (long values = 0; scan.Read();)
            {
                values += 1 + scan.AttributeCount;
                Limits.CheckDocument(new Place(file.Name, ((IXmlLineInfo)scan).LineNumber), values, scan.Depth);
            }

            using var reader = XmlReader.Create(new StringReader(text), settings);
            return new XmlPart(file.Name, XElement.Load(reader, LoadOptions.SetLineInfo));
        }
        catch (XmlException error)
        {
            string cause = Quote.Printable(error.Message.Split(" Line ")[0].TrimEnd('.'));
            throw new StudyException(new Place(file.Name, error.LineNumber, error.LinePosition), $"this is not valid XML: {cause}");
        }
    }

    /// <summary>The children with a name, or all of them.</summary>
    public IEnumerable<XmlPart> Children(string? name = null) => Among(Element.Elements(), name);

    public IEnumerable<XmlPart> Descendants(string name) => Among(Element.Descendants(), name);

    public XmlPart? OptionalChild(string name) => Children(name).Cast<XmlPart?>().FirstOrDefault();

    public XmlPart Child(string name) => OptionalChild(name) ?? throw new StudyException(Place, $"<{Name}> needs a <{name}>");

    public Setting? OptionalAttribute(string name) =>
        Element.Attribute(name) is { } attribute ? new Setting(name, new Scalar(Place, attribute.Value, Quoted: true)) : null;

    public Setting Attribute(string name) =>
        OptionalAttribute(name) ?? throw new StudyException(Place, $"<{Name}> needs the attribute '{name}'");

    private IEnumerable<XmlPart> Among(IEnumerable<XElement> elements, string? name)
    {
        string source = Source;
        return elements.Where(element => name is null || element.Name.LocalName == name).Select(element => new XmlPart(source, element));
    }
}
