using LossCluster.Core.Models;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Models;

/// <summary><c>kind: loss</c>: links and routes, listed one by one.</summary>
internal static class LossReader
{
    public static ModelKind Kind { get; } = new("loss", ["links", "routes", .. LossSettings.Keys], (model, _) => Build(model));

    private static LossNetwork Build(Fields model)
    {
        NameIndex linkNames = new("link"), routeNames = new("route");
        Link[] links =
        [
            .. model.Required("links").Items("a link", Limits.Links)
                .Select(item => item.Fields("name", "capacity"))
                .Select(link => new Link(linkNames.Declare(link.Required("name")), LossSettings.Channels(link.Required("capacity")))),
        ];
        Route[] routes =
        [
            .. model.Required("routes").Items("a route", Limits.Routes)
                .Select(item => item.Fields("name", "load", "links", "bandwidth"))
                .Select(route => new Route(routeNames.Declare(route.Required("name")), LossSettings.Load(route.Required("load")), Hops(route, linkNames))),
        ];
        return LossSettings.Build(model, links, routes);
    }

    private static Hop[] Hops(Fields route, NameIndex links)
    {
        var path = route.Required("links");
        var bandwidth = route.Optional("bandwidth");
        if (path.IsMapping && bandwidth is { } needless)
        {
            throw needless.Error("a route takes either 'bandwidth' or a bandwidth for each link, not both");
        }

        int width = bandwidth is { } given ? LossSettings.Bandwidth(given) : 1;
        var steps = path.IsMapping ? path.Pairs("link", "bandwidth").Select(pair => (Link: pair.Key, Width: LossSettings.Bandwidth(pair.Value)))
            : path.IsList ? path.Items("link").Select(link => (Link: link, Width: width))
            : [(path, width)];
        List<Hop> hops = [];
        HashSet<int> seen = [];
        foreach (var step in steps)
        {
            int link = links.Find(step.Link);
            hops.Add(seen.Add(link)
                ? new Hop(link, step.Width)
                : throw step.Link.Error($"the route lists link {Quote.Text(step.Link.Name())} twice; to take two channels there, give it a bandwidth of 2"));
        }

        return hops.Count > 0 ? [.. hops] : throw path.Error("a route needs at least one link");
    }
}
