namespace LossCluster.Studies.Tables;

/// <summary>A column that a reader wants.</summary>
/// <param name="Headings">Its key, then other headings that mean the same, best first; in lower case, with no spaces.</param>
internal sealed record Column(params string[] Headings)
{
    public static Column From { get; } = new("from", "source", "src", "origin", "node1", "nodea");

    public static Column To { get; } = new("to", "target", "destination", "dest", "dst", "node2", "nodeb");

    public static Column Load { get; } = new("load", "erlangs", "erlang", "traffic", "demand") { IsNumber = true };

    public static Column Capacity { get; } = new("capacity", "channels", "wavelengths") { IsNumber = true };

    public static Column Length { get; } = new("length", "distance", "dist", "km", "weight") { IsNumber = true, IsOptional = true };

    public string Key => Headings[0];

    public bool IsNumber { get; init; }

    public bool IsOptional { get; init; }
}
