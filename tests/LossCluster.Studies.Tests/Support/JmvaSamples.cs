namespace LossCluster.Studies.Tests.Support;

/// <summary>Writes small JMVA models.</summary>
internal static class JmvaSamples
{
    /// <summary>Two closed classes and an open one, at a delay station and two queues.</summary>
    public static string Mixed(string rest = "") => Model(
        """<closedclass name="web" population="4"/><closedclass name="batch" population="2.0"/><openclass name="api" rate="0.1"/>""",
        Station("delaystation", "users", ("web", "5", 1), ("batch", "0", 0), ("api", "0", 0))
            + Station("listation", "cpu", ("web", "0.2", 2), ("batch", "1.5", 1), ("api", "0.5", 1))
            + Station("listation", "disk", ("web", "0.3", 1), ("batch", "0.3", 4), ("api", "9", 0)),
        rest);

    public static string Model(string classes, string stations, string rest = "") =>
        $"<?xml version=\"1.0\"?><model><description><![CDATA[made up]]></description>\n<parameters>\n<classes>{classes}</classes>\n"
        + $"<stations>{stations}</stations></parameters>\n{rest}</model>";

    public static string Station(string type, string name, params (string Class, string Time, int Visits)[] classes)
    {
        string tag = type == "ldstation" ? "servicetimes" : "servicetime", servers = type == "delaystation" ? "" : " servers=\"1\"";
        string times = string.Concat(classes.Select(one => $"<{tag} customerclass=\"{one.Class}\">{one.Time}</{tag}>"));
        string visits = string.Concat(classes.Select(one => $"<visit customerclass=\"{one.Class}\">{one.Visits}</visit>"));
        return $"<{type} name=\"{name}\"{servers}><servicetimes>{times}</servicetimes><visits>{visits}</visits></{type}>\n";
    }
}
