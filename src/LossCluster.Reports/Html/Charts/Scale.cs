using System.Globalization;

namespace LossCluster.Reports.Html.Charts;

/// <summary>The range of an axis or of a map's colours. It is never empty, and a logarithmic one lies above 0.</summary>
internal readonly record struct Scale(double Least, double Most, bool IsLogarithmic)
{
    // Sizes that can still be padded, squared off to decades and subtracted without overflow or underflow.
    private const double Tiniest = 1e-280, Largest = 1e280, MostPadding = 1e20;

    // Within this ratio a logarithmic axis would look linear, and have no round ticks.
    private const double LeastRatio = 5;

    /// <summary>The scale that just holds some numbers. A logarithmic one passes over those that are not above 0.</summary>
    public static Scale Over(IEnumerable<double> numbers, bool logarithmic)
    {
        double[] all = [.. numbers.Select(n => Math.Abs(n) < Tiniest ? 0 : Math.Clamp(n, -Largest, Largest)).DefaultIfEmpty()];
        double least = all.Min(), most = all.Max(), leastPositive = all.Where(number => number > 0).DefaultIfEmpty(1).Min();
        return logarithmic && most >= LeastRatio * leastPositive ? new Scale(leastPositive, most, true)
            : most - least > 1e-9 * Math.Abs(most) ? new Scale(least, most, false)
            : most == 0 ? new Scale(0, 1, false)
            : new Scale(most - (0.1 * Math.Abs(most)), most + (0.1 * Math.Abs(most)), false);
    }

    /// <summary>A round number as this scale shows it: 0.25, 1,000, 10⁻⁶ or 2.5×10⁻⁶.</summary>
    public string Label(double value)
    {
        // A linear scale writes all its labels one way.
        if (value == 0 || (IsLogarithmic ? value is > 9e-4 and < 9e3 : Math.Max(-Least, Most) is > 1e-3 and < 1e6))
        {
            return value.ToString("#,0.#############", CultureInfo.InvariantCulture);
        }

        string[] parts = value.ToString("0.##########e0", CultureInfo.InvariantCulture).Split('e');
        string power = string.Concat(parts[1].Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
        return parts[0] == "1" ? $"10{power}" : $"{parts[0]}×10{power}";
    }

    /// <summary>Whether a number has no place on this scale, as 0 has none on a logarithmic one.</summary>
    public bool Lacks(double number) => IsLogarithmic && number < Tiniest;

    /// <summary>The number at a share of the way along, which may lie beyond either end.</summary>
    public double At(double share) => IsLogarithmic
        ? Math.Exp(double.Lerp(Math.Log(Least), Math.Log(Most), share))
        : double.Lerp(Least, Most, share);

    public double ShareOf(double number) => IsLogarithmic
        ? (Math.Log(Clamp(number)) - Math.Log(Least)) / (Math.Log(Most) - Math.Log(Least))
        : (Clamp(number) - Least) / (Most - Least);

    public double Clamp(double number) => Math.Clamp(number, Least, Most);

    /// <summary>The scale with room at each end, as shares of its length. One of positive numbers does not come to pass 0.</summary>
    public Scale Padded(double below, double above) => this with
    {
        Least = Math.Max(At(-below), IsLogarithmic ? Tiniest / MostPadding : Least >= 0 ? 0 : double.MinValue),
        Most = Math.Min(At(1 + above), Largest * MostPadding),
    };

    /// <summary>At most so many round numbers on the scale.</summary>
    public List<double> Ticks(int most)
    {
        var (low, high) = IsLogarithmic ? (Math.Log10(Least), Math.Log10(Most)) : (Least, Most);
        if (IsLogarithmic && high - low < 2)
        {
            var scale = this;
            double[] multiples = most > 5 || high - low < 1.4 ? [1, 2, 5] : [1, 3];
            return [.. from power in Enumerable.Range((int)Math.Floor(low), 3)
                       from multiple in multiples
                       let tick = multiple * Math.Pow(10, power)
                       where tick == scale.Clamp(tick)
                       select tick];
        }

        double least = (high - low) / most, unit = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = Math.Max(IsLogarithmic ? 1 : 0, unit * ((least / unit) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 }));
        double first = Math.Ceiling((low / step) - 1e-9);
        var ticks = Enumerable.Range(0, (int)(Math.Floor((high / step) + 1e-9) - first) + 1).Select(i => (first + i) * step);
        return [.. IsLogarithmic ? ticks.Select(power => Math.Pow(10, power)) : ticks];
    }
}
