using System.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Stacking velocity in metres a second against zero-offset time in seconds: linear between the picks, and constant beyond them.</summary>
internal sealed record VelocityFunction(double[] Times, double[] Velocities)
{
    public double At(double time)
    {
        int found = Array.BinarySearch(Times, time);
        int after = found < 0 ? ~found : found;
        if (after == 0 || after == Times.Length)
        {
            return Velocities[Math.Min(after, Times.Length - 1)];
        }
        return double.Lerp(Velocities[after - 1], Velocities[after], (time - Times[after - 1]) / (Times[after] - Times[after - 1]));
    }

    /// <summary>The function that lies a share of the way from this one to another.</summary>
    public VelocityFunction Toward(VelocityFunction other, double share)
    {
        double[] times = [.. Times.Union(other.Times).Order()];
        return new(times, Array.ConvertAll(times, time => double.Lerp(At(time), other.At(time), share)));
    }
}

/// <summary>The velocities about one midpoint.</summary>
/// <param name="X">The midpoint's x, in metres.</param>
/// <param name="Y">Its y.</param>
/// <param name="Stacking">Of the reflections.</param>
/// <param name="Linear">Of the strongest straight events, in metres a second.</param>
internal sealed record Velocities(double X, double Y, VelocityFunction Stacking, double Linear)
{
    private Complex Midpoint => new(X, Y);

    /// <summary>The velocities at any midpoint: linear from the nearest of those known toward the nearest that lies beyond the midpoint.</summary>
    public static Velocities At(IReadOnlyList<Velocities> known, Complex midpoint)
    {
        var nearest = known.MinBy(zone => (zone.Midpoint - midpoint).Magnitude)!;
        double Share(Velocities other) =>
            other.Midpoint == nearest.Midpoint ? 0 : ((midpoint - nearest.Midpoint) / (other.Midpoint - nearest.Midpoint)).Real;
        return known.Where(zone => Share(zone) > 0).MinBy(zone => (zone.Midpoint - midpoint).Magnitude) is { } next
            ? new(
                midpoint.Real,
                midpoint.Imaginary,
                nearest.Stacking.Toward(next.Stacking, Share(next)),
                double.Lerp(nearest.Linear, next.Linear, Share(next))
            )
            : nearest;
    }
}
