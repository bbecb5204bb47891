using System.Runtime.CompilerServices;
using SeisOnnx.Files;

namespace SeisOnnx.Numpy;

/// <summary>
/// Looks for signs that time is not an array's last axis. Seismic data have no energy at zero frequency, but much at zero wavenumber;
/// and they lose whole traces, not whole time slices.
/// </summary>
internal static class AxisEvidence
{
    private const int MostLines = 384;
    private const int MostSamples = 1024;
    private const long MostBytes = 1 << 21;

    // Shorter lines cannot tell low frequencies from zero.
    private const int ShortestLine = 40;

    /// <summary>A warning, if another axis looks more like time than the last.</summary>
    public static string? Doubt(TraceFile file)
    {
        var layout = file.Layout;
        var shape = layout.Shape;
        for (int axis = 0; axis < shape.Count - 1; axis++)
        {
            // A cube is judged by a plane through it. The second is for when the first is a dead line.
            int across = shape.Count == 3 ? shape[1 - axis] : 1;
            var plane = Plane.Read(file, axis, across / 2);
            plane = plane.IsEmpty && across > 2 ? Plane.Read(file, axis, across / 2 - 1) : plane;
            if (Sign(plane) is { } sign)
            {
                int stored = layout.Axes?.Order[axis] ?? axis;
                return $"{file.Path} is read with time on its last axis, as traces of {layout.Samples:N0} samples. "
                    + $"But {sign}, so it may be transposed. If time is on axis {stored}, pass --time-axis {stored}; --time-axis last ends this warning.";
            }
        }
        return null;
    }

    private static string? Sign(Plane plane)
    {
        if (plane.IsEmpty || plane.Lines < 8)
        {
            return null;
        }
        var along = plane.Measure(alongLast: true);
        var across = plane.Measure(alongLast: false);
        if (plane.HasDeadColumn() && across.Zero < 2 * along.Zero)
        {
            return "all of them are dead at the same samples";
        }
        bool wavy = plane.Lines >= ShortestLine && across is { Zero: < 0.1, Correlation: > 0.2 };
        return wavy && along.Zero > Math.Max(0.3, 10 * across.Zero) ? "its waves run along another axis" : null;
    }

    /// <summary>The middle of one plane of the array, less its mean. What is not finite counts as zero.</summary>
    private sealed class Plane(int lines, int samples, float[] values)
    {
        public int Lines => lines;

        public bool IsEmpty => !values.AsSpan().ContainsAnyExcept(values[0]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Plane Read(TraceFile file, int axis, int place)
        {
            var layout = file.Layout;
            int length = layout.Shape[axis];
            int lines = (int)Math.Min(Math.Min(length, MostLines), MostBytes / layout.RecordBytes + 1);
            int samples = Math.Min(layout.Samples, MostSamples);
            int width = layout.Shape.Count == 3 ? layout.Shape[1] : 1;
            float[] values = new float[lines * samples];
            byte[] record = new byte[layout.RecordBytes];
            for (int i = 0; i < lines; i++)
            {
                int line = (length - lines) / 2 + i;
                file.ReadRecords(axis == 0 ? line * width + place : place * width + line, record);
                layout.Codec.Decode(
                    record.AsSpan((layout.Samples - samples) / 2 * layout.Codec.Bytes),
                    values.AsSpan(i * samples, samples)
                );
            }
            double sum = 0;
            foreach (ref float value in values.AsSpan())
            {
                // The limit keeps out the numbers that stand for no data.
                value = Math.Abs(value) < 1e25f ? value : 0;
                sum += value;
            }
            float mean = (float)(sum / values.Length);
            foreach (ref float value in values.AsSpan())
            {
                value -= mean;
            }
            return new(lines, samples, values);
        }

        /// <summary>
        /// Medians over the lines of one direction. With the Hann taper w, Zero = (sum w x)^2 / sum (w x)^2 is the power at zero frequency,
        /// which is about 0.5 for white noise. Correlation is that between neighbours.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public (double Zero, double Correlation) Measure(bool alongLast)
        {
            const int MostMeasured = 96;
            int count = alongLast ? lines : samples;
            int length = alongLast ? samples : lines;
            int step = alongLast ? 1 : samples;
            double[] taper = new double[length];
            for (int i = 0; i < length; i++)
            {
                taper[i] = 0.5 - 0.5 * Math.Cos(2 * Math.PI * (i + 0.5) / length);
            }
            List<double> zero = [];
            List<double> correlation = [];
            for (int line = 0; line < count; line += count / MostMeasured + 1)
            {
                int start = alongLast ? line * samples : line;
                double sum = 0;
                double energy = 0;
                double product = 0;
                double before = 0;
                bool varies = false;
                for (int i = 0; i < length; i++)
                {
                    double value = taper[i] * values[start + i * step];
                    varies |= values[start + i * step] != values[start];
                    sum += value;
                    energy += value * value;
                    product += value * before;
                    before = value;
                }
                if (varies)
                {
                    zero.Add(sum * sum / energy);
                    correlation.Add(product / energy);
                }
            }
            return (Median(zero), Median(correlation));
        }

        /// <summary>Whether constant columns interrupt ones of ordinary strength. The quiet between synthetic events sets in gently.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool HasDeadColumn()
        {
            double[] spread = new double[samples];
            for (int line = 1; line < lines; line++)
            {
                for (int t = 0; t < samples; t++)
                {
                    spread[t] += Math.Abs(values[line * samples + t] - values[(line - 1) * samples + t]);
                }
            }
            for (int t = 3; t < samples; t++)
            {
                int end = t;
                while (end < samples && spread[end] == 0)
                {
                    end++;
                }
                if (end > t && end + 2 < samples && IsAbrupt(spread, t - 1, -1) && IsAbrupt(spread, end, 1))
                {
                    return true;
                }
                t = end;
            }
            return false;
        }

        private static bool IsAbrupt(double[] spread, int edge, int way)
        {
            int live = 0;
            double strongest = 0;
            for (int i = edge + way, steps = 0; steps < 8 && i >= 0 && i < spread.Length; i += way, steps++)
            {
                live += spread[i] > 0 ? 1 : 0;
                strongest = Math.Max(strongest, spread[i]);
            }
            return live >= 2 && spread[edge] > 0.4 * strongest;
        }

        private static double Median(List<double> values)
        {
            values.Sort();
            return values.Count == 0 ? double.NaN : values[values.Count / 2];
        }
    }
}
