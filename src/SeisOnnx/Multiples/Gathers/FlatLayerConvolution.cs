using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// SRME's convolution over flat layers, where every shot is the same: a convolution over offset as well as time, which is a product of
/// f-k spectra (Verschuur, 2006). The gather is put on even offsets from zero, at half its spacing against aliasing, and mirrored.
/// </summary>
internal sealed class FlatLayerConvolution
{
    // The grid has no more offsets than this for each trace, however unevenly they lie.
    private const int MostOffsetsForATrace = 6;

    private static readonly OffsetChange Change = OffsetChange.Assumed with { StraightSamples = 16 };

    private readonly double[] _offsets;
    private readonly double _step;
    private readonly int _count;
    private readonly double _highest;
    private readonly TraceSpectra _data;

    /// <param name="data">Traces from time zero, without the direct wave.</param>
    /// <param name="offsets">Rising, in samples of water time.</param>
    /// <param name="spacing">The usual step between them.</param>
    /// <param name="period">Of the dominant frequency, in samples.</param>
    public FlatLayerConvolution(Panel data, double[] offsets, double spacing, double period)
    {
        _offsets = offsets;
        // Steps of under a fifth of a wavelength alias nothing.
        _step = Math.Max(Math.Max(spacing / 2, Math.Min(spacing, period / 5)), offsets[^1] / (MostOffsetsForATrace * offsets.Length + 64));
        _count = (int)Math.Round(offsets[^1] / _step) + 1;
        _highest = SignalBand.Edge(data);
        _data = Spectra(data);
    }

    /// <summary>The primaries, or without them the data itself, convolved with the data. The scale is arbitrary.</summary>
    public Panel Predict(Panel? primaries, int samples)
    {
        var other = primaries is null ? _data : Spectra(primaries);
        var product = new TraceSpectra(_count, _data.Size, _highest);
        int size = Fft.NextSize(3 * _count);
        var fft = new Fft([size]);
        var first = new Complex16Buffer(size);
        var second = new Complex16Buffer(size);
        for (int band = 0; band < product.Bands; band++)
        {
            Mirror(_data[band], first.Span);
            Mirror(other[band], second.Span);
            fft.Transform(first.Span, inverse: false);
            fft.Transform(second.Span, inverse: false);
            for (int k = 0; k < size; k++)
            {
                first[k] = first[k] * second[k] * (1f / size);
            }
            fft.Transform(first.Span, inverse: true);
            first.Span[.._count].CopyTo(product[band]);
        }
        var gridded = product.Synthesise(samples);
        var predicted = new Panel(1, _offsets.Length, samples);
        for (int trace = 0; trace < predicted.Count; trace++)
        {
            int nearest = (int)Math.Round(_offsets[trace] / _step);
            Change.Apply(gridded[nearest], nearest * _step, _offsets[trace], 0, predicted[trace]);
        }
        return predicted;
    }

    // The far end is tapered, or it would predict an event of its own.
    private void Mirror(Span<Complex16> side, Span<Complex16> both)
    {
        both.Clear();
        for (int i = 0; i < _count; i++)
        {
            both[i] = side[i] * Math.Min(1, 10f * (_count - i) / _count);
            both[(both.Length - i) % both.Length] = both[i];
        }
    }

    // Each offset of the grid is blended from the traces on either side of it, and the near ones are the nearest trace's.
    private TraceSpectra Spectra(Panel traces)
    {
        var gridded = new Panel(1, _count, traces.Samples);
        float[] moved = new float[traces.Samples];
        int next = 0;
        for (int i = 0; i < _count; i++)
        {
            double offset = i * _step;
            while (next < _offsets.Length - 1 && _offsets[next] < offset)
            {
                next++;
            }
            Change.Apply(traces[next], _offsets[next], offset, 0, gridded[i]);
            if (next > 0 && _offsets[next] - offset > 0.02 * _step)
            {
                Change.Apply(traces[next - 1], _offsets[next - 1], offset, 0, moved);
                float share = (float)((_offsets[next] - offset) / (_offsets[next] - _offsets[next - 1]));
                TensorPrimitives.Lerp(gridded[i], moved, share, gridded[i]);
            }
        }
        return new TraceSpectra(_count, 2 * traces.Samples, _highest).Analyse(gridded);
    }
}
