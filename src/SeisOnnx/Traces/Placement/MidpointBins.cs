using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Placement;

/// <summary>Numbers midpoints from 1: along a straight line in the direction of rising channels, or row by row where they cover an area.</summary>
internal sealed class MidpointBins
{
    // Midpoints in a strip at least this many times as long as it is wide are those of a line, crooked or not.
    private const double Slender = 5;

    private readonly Complex _along;
    private readonly Complex _corner;
    private readonly long _columns;
    private readonly long _rows;

    /// <param name="midpoints">At least one.</param>
    /// <param name="steps">From some receivers to those of the next channel. None is zero.</param>
    /// <param name="size">The bins' size, if not half the usual step.</param>
    public MidpointBins(Complex[] midpoints, Complex[] steps, double? size)
    {
        var axis = PrincipalAxis.Of(midpoints).Direction;
        var span = Bounds(midpoints, axis);
        IsLine = Slender * (span.High - span.Low).Imaginary <= (span.High - span.Low).Real;
        _along = IsLine ? axis : UsualDirection(steps);
        _along *= steps.Sum(step => Math.Sign((step / _along).Real)) < 0 ? -1 : 1;
        Size = size ?? UsualLength(steps) / 2;

        // The bins lie so that the midpoints fall as near their centres as can be.
        double Phase(Func<Complex, double> part) =>
            midpoints
                .Aggregate(Complex.Zero, (sum, point) => sum + Complex.FromPolarCoordinates(1, Math.Tau * part(point / _along) / Size))
                .Phase / Math.Tau;
        double Centre(double low, double phase) => Size * (Math.Round(low / Size - phase) + phase);
        var (low, high) = Bounds(midpoints, _along);
        _corner = new(Centre(low.Real, Phase(point => point.Real)), Centre(low.Imaginary, Phase(point => point.Imaginary)));
        _columns = 1 + int.CreateSaturating(Math.Round((high - _corner).Real / Size));
        _rows = IsLine ? 1 : 1 + int.CreateSaturating(Math.Round((high - _corner).Imaginary / Size));
    }

    public bool IsLine { get; }

    /// <summary>In the positions' unit of length.</summary>
    public double Size { get; }

    public double Count => (double)_columns * _rows;

    /// <summary>The direction in which offsets are positive, or zero over an area.</summary>
    public Complex Forward => IsLine ? _along : 0;

    public string Describe(string unit) =>
        IsLine
            ? $"{_columns:N0} CDPs of {Size:G4} {unit} along a line"
            : $"CDPs in {_rows:N0} rows of {_columns:N0} bins of {Size:G4} {unit}";

    public int NumberOf(Complex midpoint)
    {
        var place = (midpoint / _along - _corner) / Size;
        double row = IsLine ? 0 : Math.Max(0, Math.Round(place.Imaginary));
        return (int)(1 + row * _columns + Math.Max(0, Math.Round(place.Real)));
    }

    private static Complex Unit(Complex vector) => vector == 0 ? 1 : vector / vector.Magnitude;

    private static (Complex Low, Complex High) Bounds(IEnumerable<Complex> points, Complex along)
    {
        var turned = points.Select(point => point / along);
        return (
            new(turned.Min(point => point.Real), turned.Min(point => point.Imaginary)),
            new(turned.Max(point => point.Real), turned.Max(point => point.Imaginary))
        );
    }

    // The mean of the steps near the median, because coordinates are rounded and a small error would add up along the line.
    private static double UsualLength(Complex[] steps)
    {
        double[] lengths = [.. steps.Select(step => step.Magnitude)];
        double median = Statistics.Median<double>(lengths.AsSpan());
        return lengths.Where(length => Math.Abs(length - median) <= 0.1 * median).Average();
    }

    // That of the receiver lines, which is the direction with the most steps within about 10 degrees of it.
    private static Complex UsualDirection(Complex[] steps)
    {
        IEnumerable<Complex> Near(Complex direction) => steps.Where(step => Unit(step / direction).Real > 0.985);
        var usual = Subsample.Evenly(steps, 32).DefaultIfEmpty(1).MaxBy(step => Near(step).Count());
        return Unit(Near(usual).Aggregate(Complex.Zero, Complex.Add));
    }
}
