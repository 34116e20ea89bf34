using System.Runtime.CompilerServices;

namespace LossCluster.Core.Estimators.Closed.Exact;

/// <summary>
/// A number that is not negative, with a double's digits and an exponent that cannot overflow: a mantissa times a power
/// of 2²⁵⁶. Unlike a logarithm, it keeps all its digits at 1e1000000.
/// </summary>
internal readonly struct WideDouble
{
    private const int Bits = 256;

    // 2²⁵⁶ and its reciprocal. A mantissa lies from 1 up to the base, so any product of two is still a double.
    private const double Base = 1.157920892373162e77;
    private const double Shrink = 1 / Base;

    private readonly double _mantissa;
    private readonly long _exponent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideDouble(double mantissa, long exponent)
    {
        for (; mantissa is >= Base and <= double.MaxValue; exponent++)
        {
            mantissa *= Shrink;
        }

        for (; mantissa is < 1 and > 0; exponent--)
        {
            mantissa *= Base;
        }

        (_mantissa, _exponent) = (mantissa, exponent);
    }

    public static WideDouble One => new(1, 0);

    public double Log => Math.Log(_mantissa) + (_exponent * Bits * Math.Log(2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator *(WideDouble a, double factor) => new(a._mantissa * factor, a._exponent);

    public static WideDouble operator *(WideDouble a, WideDouble b) => new(a._mantissa * b._mantissa, a._exponent + b._exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideDouble operator +(WideDouble a, WideDouble b)
    {
        if (a._exponent == b._exponent)
        {
            return new(a._mantissa + b._mantissa, a._exponent);
        }

        var (large, small) = b._mantissa == 0 || (a._mantissa != 0 && a._exponent > b._exponent) ? (a, b) : (b, a);
        return large._exponent - small._exponent == 1 ? new(large._mantissa + (small._mantissa * Shrink), large._exponent) : large;
    }

    /// <summary>The ratio as a plain double, which is 0 if it is too small for one.</summary>
    public static double operator /(WideDouble a, WideDouble b) =>
        Math.ScaleB(a._mantissa / b._mantissa, Bits * (int)Math.Clamp(a._exponent - b._exponent, -8, 8));
}
