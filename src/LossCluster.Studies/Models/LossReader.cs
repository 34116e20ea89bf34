using LossCluster.Core.Models;
using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;
using LossCluster.Studies.Tables;

namespace LossCluster.Studies.Models;

/// <summary><c>kind: loss</c>: links and routes, listed one by one in the study or in CSV files.</summary>
internal static class LossReader
{
    private static readonly Column[] LinkColumns = [new("name", "link", "linkname", "id"), Column.Capacity];

    private static readonly Column[] RouteColumns =
    [
        new("name", "route", "routename", "id"),
        Column.Load,
        new("links", "link", "path"),
        new("bandwidth") { IsNumber = true, IsOptional = true },
    ];

    public static ModelKind Kind { get; } = new("loss", ["links", "routes", .. LossSettings.Keys], Build);

    /// <summary>The study with a CSV file's rows in place of its name, if a path reaches into them.</summary>
    public static Mapping Opened(Mapping study, string path, StudyFiles files)
    {
        if (path.Split('.') is not ["model", ("links" or "routes") and var key, _, ..] || study["model"] is not Mapping model
            || new Fields("model", model).Optional(key) is not { } list)
        {
            return study;
        }

        return study.With("model", model.With(key, new ModelContext(files).List(list, key == "links" ? LinkColumns : RouteColumns).Node));
    }

    private static LossNetwork Build(Fields model, ModelContext context)
    {
        NameIndex linkNames = new("link"), routeNames = new("route");
        Link[] links =
        [
            .. from item in context.List(model.Required("links"), LinkColumns).Items("a link", Limits.Links)
               let link = item.Fields("name", "capacity")
               select new Link(linkNames.Declare(link.Required("name")), LossSettings.Channels(link.Required("capacity"))),
        ];
        Route[] routes =
        [
            .. from item in context.List(model.Required("routes"), RouteColumns).Items("a route", Limits.Routes)
               let route = item.Fields("name", "load", "links", "bandwidth")
               let name = routeNames.Declare(route.Required("name"))
               select new Route(name, LossSettings.Load(route.Required("load")), Hops(route, linkNames)),
        ];
        var network = LossSettings.Build(model, links, routes);
        context.Remarks.Note([.. links.Where((_, link) => network.Through(link).IsEmpty).Select(link => link.Name)], "link", "on no route");
        return network;
    }

    private static Hop[] Hops(Fields route, NameIndex links)
    {
        var path = route.Required("links");
        var bandwidth = route.Optional("bandwidth");
        if (path.IsMapping && bandwidth is { } needless)
        {
            throw needless.Error("a route takes either 'bandwidth' or a bandwidth for each link, not both");
        }

        int width = LossSettings.Bandwidth(bandwidth);
        var steps = path.IsMapping
            ? path.Pairs("link", "bandwidth").Select(pair => (Link: pair.Key, Width: LossSettings.Bandwidth(pair.Value)))
            : (path.IsList ? path.Items("link") : Separated(path, links)).Select(link => (Link: link, Width: width));
        List<Hop> hops = [];
        HashSet<int> seen = [];
        foreach (var step in steps)
        {
            int link = links.Find(step.Link);
            hops.Add(seen.Add(link) ? new Hop(link, step.Width) : throw step.Link.Error(
                $"the route lists link {Quote.Text(step.Link.Name())} twice; to take two channels there, give it a bandwidth of 2"));
        }

        return hops.Count > 0 ? [.. hops] : throw path.Error("a route needs at least one link");
    }

    // Spaces separate the links in a cell. Names that hold spaces themselves may be separated by semicolons, commas or bars.
    private static IEnumerable<Setting> Separated(Setting path, NameIndex links)
    {
        string text = path.Text().Trim();
        string[] Split(params char[] marks) =>
            text.Split(marks, Limits.Links + 1, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        string[] spaced = links.Contains(text) ? [text] : Split();
        string[] names = spaced.All(links.Contains) || !text.AsSpan().ContainsAny(";,|") ? spaced : Split(';', ',', '|');
        return names.Select(name => new Setting("link", new Scalar(path.Place, name)));
    }
}
