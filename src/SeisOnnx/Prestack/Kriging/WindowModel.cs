using System.Numerics;
using System.Runtime.CompilerServices;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// What a window's positions say of its covariance at every frequency. Its columns are the live traces and then the targets,
/// each padded to whole strips of eight.
/// </summary>
internal sealed class WindowModel
{
    // Events bend, so likeness fades as exp(-this x distance^2 / the window's variance).
    private const float MidpointFade = 0.12f;
    private const float OffsetFade = 0.04f;

    private readonly float[] _likeness;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WindowModel(Stations[] live, Stations[] targets, SurveyScales scales, KrigingParameters approach)
    {
        Live = live.Length;
        Targets = targets.Length;
        MostWaves = scales.IsAreal ? 400 : 160;
        static IEnumerable<Stations> Padded(Stations[] traces) =>
            traces.Concat(Enumerable.Repeat(traces[^1], Complex8.For(traces.Length) * Complex8.Width - traces.Length));
        Stations[] columns = [.. Padded(live), .. Padded(targets)];
        Waves = new(columns, scales, approach.Moveout == MoveoutKind.Normal);

        var places = Array.ConvertAll(columns, trace => scales.PlaceOf(trace, approach));
        var centre = places.Aggregate(Vector2.Zero, (sum, place) => sum + place.Midpoint / places.Length);
        float variance =
            places.Average(place => Vector2.DistanceSquared(place.Midpoint, centre)) + (float)(scales.Spacing * scales.Spacing);
        float share = (float)approach.StationShare;
        // A Gaussian rather than a test for equality, which keeps the covariance positive definite however stations are logged.
        double width = scales.Spacing * scales.Spacing / 25;
        float Sameness(Complex apart) =>
            (apart.Real * apart.Real + apart.Imaginary * apart.Imaginary) / width is < 12 and var square ? MathF.Exp(-(float)square) : 0;
        int rows = LiveStrips * Complex8.Width;
        _likeness = new float[rows * columns.Length];
        for (int column = 0; column < columns.Length; column++)
        {
            for (int row = 0; row < Live && (column < Live || column >= rows); row++)
            {
                float fade =
                    MidpointFade * Vector2.DistanceSquared(places[row].Midpoint, places[column].Midpoint)
                    + OffsetFade * Vector3.DistanceSquared(places[row].Offset, places[column].Offset);
                float same =
                    Sameness(columns[row].Source - columns[column].Source) + Sameness(columns[row].Receiver - columns[column].Receiver);
                _likeness[(column / Complex8.Width * rows + row) * Complex8.Width + column % Complex8.Width] =
                    (1 - share * (2 - same)) * MathF.Exp(-fade / variance);
            }
        }
    }

    public int Live { get; }

    public int Targets { get; }

    public int LiveStrips => Complex8.For(Live);

    public int TargetStrips => Complex8.For(Targets);

    public PlaneWaves Waves { get; }

    /// <summary>How many of the waves a covariance is built from.</summary>
    public int MostWaves { get; }

    /// <summary>How much of the waves' covariance is left between each live trace and the eight columns of a strip. It is zero for padding.</summary>
    public ReadOnlySpan<float> Likeness(int strip)
    {
        int size = LiveStrips * Complex8.Width * Complex8.Width;
        return _likeness.AsSpan(strip * size, size);
    }
}
