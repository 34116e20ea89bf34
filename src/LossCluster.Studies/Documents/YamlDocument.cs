using System.Text.RegularExpressions;
using YamlDotNet.Core;
using static System.FormattableString;
using Events = YamlDotNet.Core.Events;

namespace LossCluster.Studies.Documents;

/// <summary>Reads YAML into <see cref="Node"/>s. Anchors and merge keys work; tags are ignored.</summary>
internal sealed partial class YamlDocument
{
    private readonly Dictionary<AnchorName, (Node Node, long Values, int Height)> _anchors = [];
    private readonly Stack<Mark> _brackets = [];
    private readonly Parser _parser;
    private readonly Func<Mark, Place> _place;
    private long _values;
    private int _deepest;

    private YamlDocument(string text, Func<Mark, Place> place) => (_parser, _place) = (new Parser(new StringReader(text)), place);

    public static Node Parse(string text, string source) => Parse(text, mark => new Place(source, (int)mark.Line, (int)mark.Column));

    /// <summary>Reads a value that has no lines of its own, such as one from the command line.</summary>
    public static Node ParseValue(string text, Place place) => Parse(text, _ => place);

    private static Node Parse(string text, Func<Mark, Place> place)
    {
        // Text copied from a web page has no-break spaces where YAML needs plain ones.
        text = text.Contains('\u00A0') ? LayoutSpaces().Replace(text, spaces => spaces.Value.Replace('\u00A0', ' ')) : text;
        var document = new YamlDocument(text, place);
        try
        {
            return document.ReadStream();
        }
        catch (YamlException error)
        {
            throw document.Invalid(text, error.Start, Quote.Printable(error.Message.TrimEnd('.')));
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner fails in these ways on an unclosed bracket and on a bad escape.
            throw document.Invalid(text, document._parser.Current?.End ?? Mark.Empty, "look for an unclosed bracket or quote");
        }
    }

    // YamlDotNet puts a tab at the start of what it was reading, and an unclosed bracket wherever it noticed.
    private StudyException Invalid(string text, Mark at, string cause)
    {
        var tab = TabIndent().Match(text, (int)Math.Min(at.Index, text.Length));
        if (tab.Success && cause.Contains(" tab", StringComparison.Ordinal))
        {
            (at, cause) = (new Mark(tab.Index, text.AsSpan(0, tab.Index).Count('\n') + 1, tab.Length), "indent with spaces, not tabs");
        }
        else if (_brackets.TryPeek(out var bracket) && at.Index >= text.AsSpan().TrimEnd().Length)
        {
            (at, cause) = (bracket, "this bracket is never closed");
        }
        else if (_brackets.Count > 0)
        {
            cause += Invariant($"; the bracket on line {bracket.Line} is still open");
        }

        return new StudyException(_place(at), $"this is not valid YAML: {cause}");
    }

    [GeneratedRegex(@"^ *\t", RegexOptions.Multiline)]
    private static partial Regex TabIndent();

    [GeneratedRegex(@"(^|[:-])[ \u00A0]+", RegexOptions.Multiline)]
    private static partial Regex LayoutSpaces();

    private Node ReadStream()
    {
        Node root = new Scalar(_place(_parser.Consume<Events.StreamStart>().Start), "");
        while (_parser.TryConsume<Events.DocumentStart>(out var start))
        {
            var node = Read(1);
            _parser.Consume<Events.DocumentEnd>();
            if (node is not Scalar { Text: "", Quoted: false })
            {
                root = root is Scalar { Text: "" }
                    ? node
                    : throw new StudyException(_place(start.Start), "a second document starts here; a file holds one study");
            }
        }

        return root;
    }

    private Node Read(int depth)
    {
        if (_parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            var target = _anchors.TryGetValue(alias.Value, out var found)
                ? found
                : throw new StudyException(_place(alias.Start), $"the alias {Quote.Text(alias.Value.Value)} has no anchor before it");
            Count(_place(alias.Start), target.Values, depth + target.Height);
            return target.Node;
        }

        var start = _parser.Consume<Events.NodeEvent>();
        var place = _place(start.Start);
        (long before, int deepestOutside) = (_values, _deepest);
        _deepest = 0;
        Count(place, 1, depth);
        bool inBrackets = start is Events.SequenceStart { Style: Events.SequenceStyle.Flow }
            or Events.MappingStart { Style: Events.MappingStyle.Flow };
        if (inBrackets)
        {
            _brackets.Push(start.Start);
        }

        Node node = start switch
        {
            Events.Scalar scalar => new Scalar(place, scalar.Value, scalar.Style != ScalarStyle.Plain),
            Events.SequenceStart => ReadSequence(place, depth),
            _ => ReadMapping(place, depth),
        };
        if (inBrackets)
        {
            _brackets.Pop();
        }

        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor] = (node, _values - before, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestOutside);
        return node;
    }

    private Sequence ReadSequence(Place place, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<Events.SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new Sequence(place, items);
    }

    private Mapping ReadMapping(Place place, int depth)
    {
        List<Entry> entries = [], inherited = [];
        while (!_parser.TryConsume<Events.MappingEnd>(out _))
        {
            var written = Read(depth + 1);
            var key = written as Scalar ?? throw new StudyException(written.Place, "a key must be a single word, not a list or a mapping");
            var value = Read(depth + 1);
            if (key is { Text: "<<", Quoted: false })
            {
                var parents = value is Sequence list ? list.Items : [value];
                inherited.AddRange(parents.SelectMany(parent => new Setting("the value of <<", parent).AsMapping().Entries));
            }
            else
            {
                entries.Add(new Entry(key, value));
            }
        }

        var own = Mapping.Checked(place, entries);
        return inherited.Count == 0 ? own : new Mapping(place, [.. entries.Concat(inherited).DistinctBy(entry => entry.Key.Text)]);
    }

    private void Count(Place place, long values, int depth)
    {
        _deepest = Math.Max(_deepest, depth);
        Limits.CheckDocument(place, _values += values, depth);
    }
}
