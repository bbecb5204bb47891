using System.Numerics;
using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>The sizes, measured on a survey, that windows and wavenumbers follow.</summary>
/// <param name="OriginX">A midpoint's x. Places are counted from it, as map coordinates are too large for floats.</param>
/// <param name="OriginY">Its y.</param>
/// <param name="Spacing">Between neighbouring receivers, or shots if they are closer, in metres.</param>
/// <param name="TypicalOffset">The median, in metres.</param>
/// <param name="IsAreal">Whether the midpoints cover an area rather than a line.</param>
/// <param name="DominantFrequency">The median of the power spectrum, in Hz.</param>
internal sealed record SurveyScales(
    double OriginX,
    double OriginY,
    double Spacing,
    double TypicalOffset,
    bool IsAreal,
    double DominantFrequency
)
{
    public static SurveyScales Measure(TraceSet set)
    {
        int[] all = [.. set.Live, .. set.Missing];
        var stations = set.Stations;
        var origin = stations[set.Live[0]].Midpoint;
        double spacing = StationSpacing.FinerOfReceiversAndShots(stations, all);
        double offset = Statistics.Median(Subsample.Evenly(all, 4096).Select(trace => stations[trace].Offset.Magnitude));
        int Cells(double size) =>
            all.Select(trace => (stations[trace].Midpoint - origin) / size)
                .Select(midpoint => (Math.Floor(midpoint.Real), Math.Floor(midpoint.Imaginary)))
                .Distinct()
                .Count();
        // Halving the cells doubles the count of those on a line, and quadruples that of those in an area.
        bool areal = Cells(2 * spacing) > 2.8 * Cells(4 * spacing) || HasParallelLines(stations, all, spacing);
        return new(origin.Real, origin.Imaginary, spacing, Math.Max(spacing, offset), areal, DominantFrequencyOf(set));
    }

    public static double DominantFrequencyOf(TraceSet set) =>
        MedianFrequency(set.Read(Subsample.Evenly(set.Live, 64)).Samples) / set.Interval;

    public Place PlaceOf(Stations trace, KrigingParameters approach)
    {
        var midpoint = trace.Midpoint - new Complex(OriginX, OriginY);
        double length = trace.Offset.Magnitude;
        var direction = length > 0 ? trace.Offset / length : Complex.One;
        if (approach.Moveout == MoveoutKind.Normal)
        {
            // Flattened reflections change least at the nearest offsets. The slope of this curve is one at the typical offset.
            length = (double.Hypot(length, TypicalOffset) - TypicalOffset) * Math.Sqrt(2);
        }
        length *= approach.OffsetWeight;
        // Doubling the azimuth makes opposite offsets one. The plane then rolls up into a cone, on which distances are kept.
        var around = approach.Reciprocal ? direction * direction * length / 2 : direction * length;
        double height = approach.Reciprocal ? length * Math.Sqrt(0.75) : 0;
        return new(new((float)midpoint.Real, (float)midpoint.Imaginary), new((float)around.Real, (float)around.Imaginary, (float)height));
    }

    // A narrow swath is too thin for its area to show. Its receivers have others beside them, which those of a crooked line seldom do.
    private static bool HasParallelLines(Stations[] stations, int[] traces, double spacing)
    {
        var shots = Subsample.Evenly(traces, 8).Select(trace => stations[trace].Source).ToHashSet();
        var spreads = traces
            .Select(trace => stations[trace])
            .Where(trace => shots.Contains(trace.Source))
            .GroupBy(trace => trace.Source, trace => trace.Receiver);
        bool HasOneBeside(Complex point, Complex[] spread)
        {
            Complex[] steps = [.. spread.Select(other => other - point).Where(step => step != 0).OrderBy(step => step.Magnitude)];
            // Doubling the angles makes the two ways along the line one.
            var along = Complex.Sqrt(steps.Take(2).Aggregate(Complex.Zero, (sum, step) => sum + step * step));
            return steps.Any(step =>
                step.Magnitude > 1.5 * spacing && step.Magnitude < 20 * spacing && Math.Abs(TracePath.Cosine(step, along)) < 0.25
            );
        }
        bool[] beside =
        [
            .. spreads
                .Select(spread => spread.Distinct().ToArray())
                .SelectMany(spread => Subsample.Evenly(spread, 16).Select(point => HasOneBeside(point, spread))),
        ];
        return 10 * beside.Count(has => has) > 7 * beside.Length;
    }

    // In cycles a sample. Each trace has the same say.
    private static double MedianFrequency(Panel sample)
    {
        var transform = ShortTimeSpectra.Of(256);
        var spectrum = new Complex16[transform.Bands];
        double[] power = new double[transform.Length / 2];
        float[] trace = new float[sample.Samples];
        for (int i = 0; i < sample.Count; i++)
        {
            TensorPrimitives.Divide(sample[i], (float)Math.Max(Statistics.Rms(sample[i]), 1e-37), trace);
            for (int window = 0; window < transform.Windows(trace.Length); window++)
            {
                transform.Analyse(trace, window, spectrum);
                for (int bin = 0; bin < power.Length; bin++)
                {
                    power[bin] += spectrum[bin / Complex16.Width].Power[bin % Complex16.Width];
                }
            }
        }
        double left = power.Sum() / 2;
        return (Math.Max(0, Array.FindIndex(power, value => (left -= value) <= 0)) + 0.5) / transform.Length;
    }
}
