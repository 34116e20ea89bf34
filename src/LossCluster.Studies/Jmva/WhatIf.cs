using LossCluster.Studies.Documents;
using LossCluster.Studies.Files;

namespace LossCluster.Studies.Jmva;

/// <summary>
/// A what-if analysis of JMVA, as a sweep. Where it changes one population or one arrival rate, that setting is swept.
/// The other analyses change several settings at once, so they sweep a key of the model's <c>whatIf</c>.
/// </summary>
/// <param name="Path">The path to sweep.</param>
/// <param name="Points">Its values.</param>
/// <param name="Subject">The <c>class</c> and <c>station</c> for the model's <c>whatIf</c>; null if the path is an ordinary one.</param>
internal sealed record WhatIf(string Path, Sequence Points, Mapping? Subject)
{
    // JMVA's own tolerance for a population that a factor makes almost whole.
    private const double Rounding = 1e-8;

    public static IReadOnlyList<string> Changes { get; } =
        ["populationMix", "populationFactor", "arrivalRateFactor", "demand", "demandFactor"];

    public static WhatIf Read(XmlPart analysis)
    {
        Setting? Named(string attribute) => analysis.OptionalAttribute(attribute) is { } name && name.Text() != "" ? name : null;
        Setting? customers = Named("className"), station = Named("stationName");
        string type = (analysis.Attribute("type") with { Label = "what-if analysis" })
            .Word("Customer Numbers", "Arrival Rates", "Population Mix", "Service Demands");
        var (path, isOrdinary) = (type, customers?.Name()) switch
        {
            ("Customer Numbers", { } name) => ($"classes.{name}.population", true),
            ("Arrival Rates", { } name) => ($"classes.{name}.arrivalRate", true),
            ("Customer Numbers", _) => ("whatIf.populationFactor", false),
            ("Arrival Rates", _) => ("whatIf.arrivalRateFactor", false),
            ("Population Mix", _) => ("whatIf.populationMix", false),
            (_, null) => ("whatIf.demandFactor", false),
            _ => ("whatIf.demand", false),
        };

        // Thirteen digits undo the rounding of JMVA's steps, such as 0.15000000000000002.
        var points = Values(analysis.Attribute("values"))
            .Select(value => new Scalar(value.Place, FormattableString.Invariant($"{value.Number(0):G13}")));
        var subject = isOrdinary ? null : Mapping.Of(analysis.Place, ("class", customers?.Node), ("station", station?.Node));
        return new WhatIf($"model.{path}", new Sequence(analysis.Place, [.. points]), subject);
    }

    /// <summary>The values in a list of JMVA, which semicolons separate. There is at least one.</summary>
    public static Setting[] Values(Setting list) =>
    [
        .. list.Text().TrimEnd(';').Split(';', Limits.Channels).Select(value => list with { Node = new Scalar(list.Place, value.Trim()) }),
    ];

    /// <summary>A closed model with its <c>whatIf</c> carried out.</summary>
    public static Mapping Apply(Mapping model, Setting whatIf)
    {
        var fields = whatIf.Fields(["class", "station", .. Changes]);
        if (fields.AtMostOne([.. Changes]) is not { } change)
        {
            return model;
        }

        var classes = Items(model, "classes", "a class");
        double value = change.Number(0);
        var changed = change.Label switch
        {
            "populationFactor" => Scaled(classes, "population", change, size => Whole(size * value, change)),
            "arrivalRateFactor" => Scaled(classes, "arrivalRate", change, rate => rate * value),
            "populationMix" => Mixed(classes, Find(classes, fields.Required("class")), change),
            "demand" => WithDemand(classes, Find(classes, fields.Required("class")), fields.Required("station"), change),
            _ => WithSlowerStation(classes, Find(Items(model, "stations", "a station"), fields.Required("station")), change),
        };
        return model.With("classes", new Sequence(model.Place, [.. changed]));
    }

    private static List<Fields> Items(Mapping model, string key, string label) =>
        [.. new Fields("a closed model", model).Required(key).Items(label).Select(item => new Fields(label, item.AsMapping()))];

    private static Fields Find(List<Fields> items, Setting name)
    {
        var names = new NameIndex(name.Label);
        items.ForEach(item => names.Declare(item.Required("name")));
        return items[names.Find(name)];
    }

    private static double Whole(double population, Setting change) => Math.Abs(population - Math.Round(population)) <= Rounding
        ? Math.Round(population)
        : throw change.Error(FormattableString.Invariant($"this {change.Label} gives a population of {population:G6}, which is not whole"));

    private static IEnumerable<Mapping> Scaled(List<Fields> classes, string key, Setting change, Func<double, double> scale) =>
        classes.Exists(customers => customers.Optional(key) is not null)
            ? classes.Select(customers => customers.Optional(key) is { } size
                ? customers.Mapping.With(key, Scalar.Of(change.Place, scale(size.Number(0))))
                : customers.Mapping)
            : throw change.Error($"no class has a '{key}' for {change.Label} to change");

    // The chosen class takes this share of the customers of the two closed classes.
    private static IEnumerable<Mapping> Mixed(List<Fields> classes, Fields chosen, Setting share)
    {
        var closed = classes.FindAll(customers => customers.Optional("population") is not null);
        if (closed.Count != 2 || !closed.Contains(chosen))
        {
            throw share.Error("populationMix needs exactly two closed classes, and one of them as its 'class'");
        }

        double total = closed.Sum(customers => customers.Required("population").Number(0)), own = Whole(share.Number(0, 1) * total, share);
        return classes.Select(customers => closed.Contains(customers)
            ? customers.Mapping.With("population", Scalar.Of(share.Place, customers == chosen ? own : total - own))
            : customers.Mapping);
    }

    private static IEnumerable<Mapping> WithDemand(List<Fields> classes, Fields chosen, Setting station, Setting demand) =>
        At(chosen, "visits", station.Name()) is { } visits and > 0
            ? classes.Select(
                customers => customers == chosen ? WithTime(chosen, station.Name(), demand.Number(0) / visits, demand) : customers.Mapping)
            : throw station.Error($"the class has no 'visits' to {Quote.Text(station.Name())}, so its demand there cannot be set");

    private static IEnumerable<Mapping> WithSlowerStation(List<Fields> classes, Fields station, Setting factor)
    {
        string name = station.Required("name").Name();
        double? common = station.Optional("serviceTime")?.Number(0);
        return classes.Select(customers =>
            customers.Optional("demands") is { } demands ? throw demands.Error("demandFactor needs 'visits' in place of 'demands'")
            : (At(customers, "serviceTimes", name) ?? common) is { } time ? WithTime(customers, name, time * factor.Number(0), factor)
            : customers.Mapping);
    }

    private static double? At(Fields customers, string key, string station) =>
        customers.Optional(key) is { } list ? new Fields(key, list.AsMapping()).Optional(station)?.Number(0) : null;

    private static Mapping WithTime(Fields customers, string station, double time, Setting change) => customers.Mapping.With(
        "serviceTimes",
        (customers.Optional("serviceTimes")?.AsMapping() ?? Mapping.Of(change.Place)).With(station, Scalar.Of(change.Place, time)));
}
