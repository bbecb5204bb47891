using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of a network that removes swell and ground roll from a line's <see cref="LowBand"/>. Its first output leaves the signal,
/// and its second the data less the ground roll alone.
/// </summary>
internal static class CleaningInputs
{
    /// <summary>The first channels, which are parts of the correction: each band negated, and what the neighbours have in the lower ones.</summary>
    public const int Parts = Bands + PredictedBands;

    public const int Channels = Parts + 2 * Bands + PredictedBands + 4;

    private const int Bands = 6;
    private const int PredictedBands = 4;

    // Between the bands, in Hz.
    private static readonly double[] Crossovers = [5, 8.5, 13, 19, 28];

    // The half-width of each band's envelope in samples, which is a little over one period.
    private static readonly int[] Durations = [32, 22, 15, 11, 9, 8];

    /// <summary>The guide is <see cref="LowBand.Slowness"/>, or zeros where the offsets are unknown.</summary>
    public static ModelInput Banded(Recording recording)
    {
        var (data, live) = (recording.Data.Keep(recording.Live), recording.Live);
        var bands = Split(data);
        var whole = Envelope.Rms([data], live, traces: 2, samples: 16);
        TensorPrimitives.Add(whole.Values, Quiet, whole.Values);

        var envelopes = new Panel[Bands];
        var predictions = new Panel[PredictedBands];
        var scale = data.Blank();
        var trust = data.Blank();
        var weights = data.Blank();
        var part = data.Blank();
        var witnesses = Mix(Signs(data, live, 0.5f).Combine(1, data, 0, 0.5f), 6, data.Blank());
        for (int band = 0; band < Bands; band++)
        {
            envelopes[band] = Envelope.Rms([bands[band]], null, traces: 0.3f, Durations[band]).Combine(1, whole, 1e-3f);
            // A trace counts by the inverse of its power, so that loud ones neither spoil their neighbours nor raise the scale.
            TensorPrimitives.Multiply(envelopes[band].Values, envelopes[band].Values, part.Values);
            TensorPrimitives.Reciprocal<float>(part.Values, part.Values);
            trust.CopyFrom(part, live);
            TensorPrimitives.Add(Mix(trust, 6, weights).Values, 1e-30f, weights.Values);
            witnesses.Values.CopyTo(part.Values, 0);
            TensorPrimitives.Add(scale.Values, Over(part, weights).Values, scale.Values);
            if (band < PredictedBands)
            {
                TensorPrimitives.Multiply(bands[band].Values, trust.Values, part.Values);
                TensorPrimitives.Add(Mix(trust, 2, weights).Values, 1e-30f, weights.Values);
                predictions[band] = Over(Mix(part, 2, data.Blank()), weights);
            }
        }
        TensorPrimitives.Sqrt(scale.Values, scale.Values);
        scale.Combine(1, whole, 0.05f);

        Panel[] channels =
        [
            .. bands.Select(band => Over(Negated(band), scale)),
            .. predictions.Select(prediction => Over(prediction.Copy(), scale)),
            // From here on each is used for the last time, and so is changed in place.
            .. bands.Zip(envelopes, (band, envelope) => Over(band, envelope)),
            .. envelopes.Select(envelope => Logarithm(Over(envelope, scale), 0.01f, 100, 0.5f)),
            .. predictions.Select(prediction => Clipped(Over(prediction, scale), 3)),
            Over(data.Copy(), whole),
            Signs(data, live),
            .. Geometry(recording.Guide ?? data.Blank()),
        ];
        return new(channels, [data, data], scale);
    }

    // The bands add up to the data.
    private static Panel[] Split(Panel data)
    {
        Panel[] below =
        [
            data.Blank(),
            .. Crossovers.Select(corner =>
                TraceFilter.Apply(data, frequency => TraceFilter.LowPass(frequency, corner * LowBand.Interval, 10))
            ),
            data,
        ];
        return [.. below.Skip(1).Zip(below, (upper, lower) => upper.Minus(lower))];
    }

    // How deep each sample lies in the cone of slow waves, and the dip of a straight wave from the source through it, in samples a trace.
    private static Panel[] Geometry(Panel slowness)
    {
        var (depth, dip) = (Logarithm(slowness.Copy().Combine(4, slowness, 0), 1, 60, 0.6f), slowness.Blank());
        for (int trace = 0; trace < slowness.Traces && slowness.Samples > 1; trace++)
        {
            (int before, int after) = (Math.Max(trace - 1, 0), Math.Min(trace + 1, slowness.Traces - 1));
            float rate = slowness[trace][^1] - slowness[trace][^2];
            for (int t = 0; t < slowness.Samples && rate > 0 && after > before; t++)
            {
                (float here, float left, float right) = (slowness[trace][t], slowness[before][t], slowness[after][t]);
                float samples = here * here * (1 / right - 1 / left) / (after - before) / rate;
                dip[trace][t] = left > 0 && right > 0 ? 2 * samples / (Math.Abs(samples) + 5) : 0;
            }
        }
        return [depth, dip];
    }

    // A weighted sum of each trace's neighbours, under a bell of the given standard deviation in traces.
    private static Panel Mix(Panel line, int width, Panel into)
    {
        float[] bell = [.. Enumerable.Range(-2 * width, 4 * width + 1).Select(lag => MathF.Exp(-0.5f * lag * lag / (width * width)))];
        for (int trace = 0; trace < line.Traces; trace++)
        {
            var sum = into[trace];
            sum.Clear();
            for (int other = Math.Max(0, trace - 2 * width); other <= Math.Min(line.Traces - 1, trace + 2 * width); other++)
            {
                TensorPrimitives.MultiplyAdd(line[other], bell[other - trace + 2 * width], sum, sum);
            }
        }
        return into;
    }

    private static Panel Negated(Panel values)
    {
        var negated = values.Blank();
        TensorPrimitives.Negate(values.Values, negated.Values);
        return negated;
    }

    private static Panel Clipped(Panel values, float limit)
    {
        TensorPrimitives.Clamp<float>(values.Values, -limit, limit, values.Values);
        return values;
    }

    private static Panel Logarithm(Panel values, float least, float most, float factor)
    {
        TensorPrimitives.Clamp<float>(values.Values, least, most, values.Values);
        TensorPrimitives.Log(values.Values, values.Values);
        TensorPrimitives.Multiply(values.Values, factor, values.Values);
        return values;
    }
}
