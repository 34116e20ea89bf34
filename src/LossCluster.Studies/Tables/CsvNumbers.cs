using System.Text.RegularExpressions;
using LossCluster.Studies.Documents;

namespace LossCluster.Studies.Tables;

/// <summary>
/// Rewrites a sheet's numbers, which may have a decimal comma and marks between thousands, in plain notation.
/// A number such as 1.234 can be read in two ways, so the sheet's other numbers, or else its separator, decide.
/// </summary>
internal sealed partial class CsvNumbers
{
    private readonly bool _isShown;
    private readonly bool _isMixed;

    public CsvNumbers(char separator, IEnumerable<string> cells)
    {
        char[] shown = [.. cells.Where(cell => !Ambiguous().IsMatch(cell)).Select(MarkOf).OfType<char>().Distinct()];
        (_isShown, _isMixed) = (shown.Length == 1, shown.Length > 1);
        DecimalMark = _isShown ? shown[0] : separator == ';' ? ',' : '.';
    }

    public char DecimalMark { get; }

    /// <summary>The cell in plain notation. What is not a number is left for its reader to refuse.</summary>
    public Scalar Plain(Scalar cell)
    {
        string text = cell.Text;
        if (!Ambiguous().IsMatch(text))
        {
            return MarkOf(text) is { } mark ? Rewrite(cell, mark) : Grouped().IsMatch(text) ? Rewrite(cell, '.') : cell;
        }

        return _isShown || (!_isMixed && text.Contains(DecimalMark)) ? Rewrite(cell, DecimalMark) : throw new StudyException(
            cell.Place,
            $"{Quote.Text(text)} is ambiguous, since its mark may stand for decimals or for thousands; "
                + $"write {text.Remove(text.Length - 4, 1)} or {text}0");
    }

    // The decimal mark that a number shows by its form: 0,5 and 1.234,5 and 1.234.567 all show a comma.
    private static char? MarkOf(string text) =>
        !text.AsSpan().ContainsAny('.', ',') ? null : WithPoint().IsMatch(text) ? '.' : WithComma().IsMatch(text) ? ',' : null;

    private static Scalar Rewrite(Scalar cell, char mark) => cell with
    {
        Text = string.Concat(cell.Text.Where(c => c == mark || !(c is '.' or ',' or '\'' or '’' || char.IsWhiteSpace(c))))
            .Replace(',', '.'),
    };

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"\A[-+]?[1-9][0-9]{0,2}([\p{Zs}'’][0-9]{3})+\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"\A[-+]?([0-9]*|[1-9][0-9]{0,2}([\p{Zs}'’,][0-9]{3})+)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"\A[-+]?([0-9]*|[1-9][0-9]{0,2}([\p{Zs}'’.][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex WithComma();
}
