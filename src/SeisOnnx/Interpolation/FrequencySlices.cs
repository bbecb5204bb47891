using System.Numerics.Tensors;

namespace SeisOnnx.Interpolation;

/// <summary>Takes a 3D shot record to slices of one frequency each, and back. A slice is two panels: its real and its imaginary part.</summary>
internal sealed class FrequencySlices
{
    private readonly double[] _frequencies;

    // For each frequency, cos and -sin of its phase at each sample.
    private readonly Panel _waves;

    /// <param name="frequencies">In cycles a sample.</param>
    /// <param name="samples">The record's length.</param>
    public FrequencySlices(double[] frequencies, int samples)
    {
        (_frequencies, _waves) = (frequencies, new Panel(frequencies.Length, 2, samples));
        for (int i = 0; i < frequencies.Length; i++)
        {
            for (int t = 0; t < samples; t++)
            {
                (double sin, double cos) = double.SinCosPi(-2 * frequencies[i] * t);
                (_waves[2 * i][t], _waves[2 * i + 1][t]) = ((float)cos, (float)sin);
            }
        }
    }

    public int Count => _frequencies.Length;

    /// <summary>The frequencies of the record's discrete Fourier transform that lie in a band.</summary>
    public static FrequencySlices Between(double low, double high, Panel shot)
    {
        double[] inside =
        [
            .. Enumerable
                .Range(0, shot.Samples / 2 + 1)
                .Select(k => (double)k / shot.Samples)
                .Where(f => f >= low - 1e-9 && f <= high + 1e-9),
        ];
        return shot.Lines == 1
                ? throw new InputException(
                    "Frequency slices are cut from a grid of receivers. Give each 3D shot the shape [lines, receivers, samples]."
                )
            : inside.Length == 0
                ? throw new InputException(
                    $"No frequency of a record of {shot.Samples:N0} samples lies between {low:G3} and {high:G3} cycles a sample. Widen the band."
                )
            : new(inside, shot.Samples);
    }

    public Panel[] Slice(Panel shot, int index) =>
        [
            .. Enumerable
                .Range(2 * index, 2)
                .Select(wave => new Panel(
                    1,
                    shot.Lines,
                    shot.Traces,
                    [.. Enumerable.Range(0, shot.Count).Select(trace => TensorPrimitives.Dot(shot[trace], _waves[wave]))]
                )),
        ];

    /// <summary>The record with the given slices in place of its own. Its other frequencies stay.</summary>
    public Panel Replace(Panel shot, Func<int, Panel[]> slices, Work work)
    {
        var result = shot.Copy();
        float[][] parts = [.. Enumerable.Range(0, Count).SelectMany(slices).Select(part => part.Values)];
        work.For(shot.Count, trace =>
        {
            for (int wave = 0; wave < parts.Length; wave++)
            {
                float change = parts[wave][trace] - TensorPrimitives.Dot(shot[trace], _waves[wave]);
                TensorPrimitives.MultiplyAdd(
                    _waves[wave],
                    change * (_frequencies[wave / 2] is 0 or 0.5 ? 1 : 2) / shot.Samples,
                    result[trace],
                    result[trace]
                );
            }
        });
        return result;
    }
}
