namespace LossCluster.Reports.Tables;

/// <summary>A table as text, for the terminal or the page.</summary>
/// <param name="Header">The heading of each column.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Cut">Which rows these are, if they are not all.</param>
internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows, string? Cut = null)
{
    /// <summary>The columns that have something in them.</summary>
    public int[] Filled() => [.. Enumerable.Range(0, Header.Count).Where(column => Rows.Any(row => row[column].Length > 0))];
}
