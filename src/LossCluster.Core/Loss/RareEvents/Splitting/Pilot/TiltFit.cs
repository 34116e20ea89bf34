using LossCluster.Core.Loss.RareEvents.Splitting.Crowds;

namespace LossCluster.Core.Loss.RareEvents.Splitting.Pilot;

/// <summary>
/// Fits tilts to a pilot's findings: a Poisson regression, which makes the tilted mean of each term what the blocked paths had.
/// A network may have more sites than a pilot has ribs, so all sites first fit one mix of their shapes together. A site then gets
/// corrections of its own only for the terms in which its findings clearly differ from that.
/// </summary>
internal sealed class TiltFit(Sites sites)
{
    // Worths are flattened by a power until they have this effective size, or this share of their number. A fit to a few heavy
    // findings would jump about.
    private const double LeastSize = 30, LeastSizeShare = 0.3;

    // The present tilts count as this many findings.
    private const double Prior = 2;

    // The standard errors by which findings must differ, for a term about a link and for one of the many about routes.
    private const double LinkThreshold = 1.5, RouteThreshold = 3;

    // A site needs this many effective findings for corrections of its own.
    private const double LeastOwnSize = 4;

    // A site whose ribs, this many or more, all found nothing has its first shape raised by this part.
    private const int LeastMisses = 3;
    private const double Raise = 0.2;

    // Passes over the terms. The fit need not settle, since the next round goes on from it.
    private const int Sweeps = 4;

    private readonly Term[]?[] _shapes = new Term[sites.All.Length][];

    public static double EffectiveSize(IEnumerable<double> weights) =>
        weights.Sum(weight => weight * weight) is > 0 and var squares ? Math.Pow(weights.Sum(), 2) / squares : 0;

    public Aim Improve(Mixture mixture, List<Finding> findings)
    {
        var aim = mixture.Aim with { Mix = [.. mixture.Aim.Mix], Corrections = [.. mixture.Aim.Corrections.Select(c => c.ToDictionary())] };
        var hits = findings.FindAll(finding => finding.Worth > 0);
        double power = Flattening(hits), total = hits.Sum(hit => Math.Pow(hit.Worth, power));
        double size = EffectiveSize(hits.Select(hit => Math.Pow(hit.Worth, power)));
        var bySite = hits.GroupBy(hit => hit.Site).Select(group => group.ToList()).ToList();
        var pooled = bySite.ConvertAll(own => (
            Weight: own.Sum(hit => Math.Pow(hit.Worth, power)) / total, Data: Observe(mixture, own, power, size / (size + Prior))));
        for (int step = 0; pooled.Count > 0 && step < Sweeps * Site.ShapeCount; step++)
        {
            int shape = step % Site.ShapeCount;
            var moments = pooled.Select(site => site.Weight * site.Data.Of(ShapeOf(site.Data.Site, shape))).Aggregate((a, b) => a + b);
            double change = moments.StepTo(moments.Seen);
            aim.Mix[shape] += change;
            pooled.ForEach(site => site.Data.Move(ShapeOf(site.Data.Site, shape), change));
        }

        foreach (var own in bySite)
        {
            double ownPower = Flattening(own), ownSize = EffectiveSize(own.Select(hit => Math.Pow(hit.Worth, ownPower)));
            if (ownSize >= LeastOwnSize)
            {
                Correct(aim, Observe(mixture, own, ownPower, ownSize / (ownSize + Prior)), ownSize + Prior);
            }
        }

        foreach (var missed in findings.GroupBy(f => f.Site).Where(all => all.Count() >= LeastMisses && all.All(f => f.Worth == 0)))
        {
            foreach (var (term, value) in sites.All[missed.Key].Shapes[0])
            {
                aim.Corrections[missed.Key][term] = aim.Corrections[missed.Key].GetValueOrDefault(term) + Math.Min(Raise * value, Raise);
            }
        }

        return aim;
    }

    private static double Flattening(List<Finding> hits)
    {
        double power = 1, wanted = Math.Min(LeastSize, LeastSizeShare * hits.Count);
        while (power > 0.05 && EffectiveSize(hits.Select(hit => Math.Pow(hit.Worth, power))) < wanted)
        {
            power *= 0.9;
        }

        return power;
    }

    // A site's mean findings, which get the given trust against the calls that its tilt now gives.
    private SiteData Observe(Mixture mixture, List<Finding> own, double power, double trust)
    {
        int site = own[0].Site;
        int[] routes = sites.All[site].Tilted;
        double[] expected = [.. routes.Zip(mixture.TiltsOf(site), (route, tilt) => sites.Means[route] * Math.Exp(tilt))];
        double[] seen = Array.ConvertAll(expected, calls => (1 - trust) * calls);
        double total = own.Sum(hit => Math.Pow(hit.Worth, power));
        foreach (var hit in own)
        {
            double weight = trust * Math.Pow(hit.Worth, power) / total;
            for (int i = 0; i < seen.Length; i++)
            {
                seen[i] += weight * hit.Calls[i];
            }
        }

        return new SiteData(site, seen, expected);
    }

    // Coordinate descent with a soft threshold: a correction stays 0 until the findings differ by more than their noise.
    private void Correct(Aim aim, SiteData data, double size)
    {
        var (site, corrections) = (sites.All[data.Site], aim.Corrections[data.Site]);
        double[] tilts = aim.Tilts(sites, data.Site);
        double Expected(int route, int i) => sites.Means[route] * Math.Exp(sites.Bounded(tilts[i], data.Site, route));
        data = data with { Expected = [.. site.Tilted.Select(Expected)] };
        var links = site.Own.SelectMany(sites.Amounts.LinksOf).ToHashSet();
        var terms = site.Tilted.SelectMany((route, i) => sites.Amounts.Of(route).Select(amount => (amount.Term, Place: i, amount.Value)))
            .Where(entry => data.Expected[entry.Place] > 0 && (sites.Amounts.LinkOf(entry.Term) is not { } link || links.Contains(link)))
            .GroupBy(entry => entry.Term)
            .Select(term => (Number: term.Key, Term: new Term([.. term.Select(e => e.Place)], [.. term.Select(e => e.Value)])))
            .OrderByDescending(term => site.Shapes[0].ContainsKey(term.Number))
            .ThenBy(term => term.Number)
            .ToList();
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var (number, term) in terms)
            {
                var moments = data.Of(term);
                double noise = (sites.Amounts.LinkOf(number) is null ? RouteThreshold : LinkThreshold) * Math.Sqrt(moments.Variance / size);
                double present = corrections.GetValueOrDefault(number);
                double low = present + moments.StepTo(moments.Seen - noise), high = present + moments.StepTo(moments.Seen + noise);
                double best = low > 0 ? low : high < 0 ? high : 0;
                data.Move(term, best - present);
                corrections[number] = best;
            }
        }

        aim.Corrections[data.Site] = corrections.Where(term => term.Value != 0).ToDictionary();
    }

    private Term ShapeOf(int site, int shape) => (_shapes[site] ??= Array.ConvertAll(sites.All[site].Shapes, coefficients =>
    {
        var amounts = sites.Amounts.Sum(coefficients, sites.All[site].Tilted).Index().Where(amount => amount.Item > 0).ToList();
        return new Term([.. amounts.Select(amount => amount.Index)], [.. amounts.Select(amount => amount.Item)]);
    }))[shape];

    /// <summary>What a call adds to a term, for those of a site's tilted routes that add anything.</summary>
    private sealed record Term(int[] Places, double[] Values);

    /// <summary>The calls that blocked paths had on each of a site's tilted routes, and those that the tilt gives.</summary>
    private sealed record SiteData(int Site, double[] Seen, double[] Expected)
    {
        public Moments Of(Term term)
        {
            double seen = 0, mean = 0, variance = 0, most = 0;
            for (int i = 0; i < term.Places.Length; i++)
            {
                double value = term.Values[i], calls = Expected[term.Places[i]];
                (seen, mean) = (seen + (value * Seen[term.Places[i]]), mean + (value * calls));
                (variance, most) = (variance + (value * value * calls), Math.Max(most, value));
            }

            return new Moments(seen, mean, variance, most);
        }

        public void Move(Term term, double change)
        {
            for (int i = 0; change != 0 && i < term.Places.Length; i++)
            {
                Expected[term.Places[i]] *= Math.Exp(change * term.Values[i]);
            }
        }
    }

    /// <summary>A term's mean in the findings, its mean and variance under the tilt, and the most that one call adds to it.</summary>
    private readonly record struct Moments(double Seen, double Mean, double Variance, double Most)
    {
        // A step changes no route's calls by more than this factor, unless the term's own mean must change by more.
        private const double Stride = 2;

        public static Moments operator +(Moments a, Moments b) =>
            new(a.Seen + b.Seen, a.Mean + b.Mean, a.Variance + b.Variance, Math.Max(a.Most, b.Most));

        public static Moments operator *(double weight, Moments m) => new(weight * m.Seen, weight * m.Mean, weight * m.Variance, m.Most);

        /// <summary>The change in the term's coefficient that would bring its mean to a target: Newton's step for its logarithm.</summary>
        public double StepTo(double target)
        {
            if (!(Mean > 0 && Variance > 0))
            {
                return 0;
            }

            double rise = target > 0 ? Math.Log(target) - Math.Log(Mean) : double.NegativeInfinity;
            return Math.Min(rise * Mean / Variance, Math.Max(rise, Math.Log(Stride)) / Most);
        }
    }
}
