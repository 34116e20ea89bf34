namespace LossCluster.Studies.Documents;

/// <summary>Puts users' words, and what they may have meant, into messages.</summary>
internal static class Quote
{
    private const int LongestQuote = 60;
    private const int MostListed = 20;

    /// <summary>The text in quotes, cut short, and with nothing in it that a terminal would obey.</summary>
    public static string Text(string text) => $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}'";

    public static string Printable(string text) => text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? '\uFFFD' : c)) : text;

    /// <summary>The end of a message about an unknown word: the known one that is near it, or else the choices.</summary>
    public static string Suggestion(string word, IReadOnlyCollection<string> known)
    {
        string typed = word.ToUpperInvariant();
        int allowed = Math.Clamp(word.Length / 3, 1, 3);
        var near = known.Where(choice => Math.Abs(choice.Length - word.Length) <= allowed)
            .Select(choice => (Choice: choice, Distance: Distance(typed, choice.ToUpperInvariant())))
            .Where(match => match.Distance <= allowed)
            .DefaultIfEmpty()
            .MinBy(match => match.Distance);
        return near.Choice is not null ? $"; did you mean {Text(near.Choice)}?"
            : known.Count is > 0 and <= MostListed ? $"; the choices are {Printable(string.Join(", ", known))}"
            : "";
    }

    // Edit distance, in which swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1], previous = [.. Enumerable.Range(0, b.Length + 1)], row = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            (older, previous, row) = (previous, row, older);
        }

        return previous[b.Length];
    }
}
