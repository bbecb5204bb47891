using System.Numerics.Tensors;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>The inputs of networks that restore a line's missing traces.</summary>
internal static class InterpolationInputs
{
    /// <summary>One channel with zeros for the missing traces, gained to lie nearly all in [-1, 1]. The network gives the line itself.</summary>
    public static ModelInput ZeroFilled(Recording recording)
    {
        var recorded = recording.Data.Keep(recording.Live);
        var scale = Envelope.Rms([recorded], recording.Live, traces: 32, samples: 64);
        TensorPrimitives.Multiply(scale.Values, 3.5f, scale.Values);
        TensorPrimitives.Add(scale.Values, Quiet, scale.Values);
        return new ModelInput([Over(recorded, scale)], [recorded.Blank()], scale);
    }

    /// <summary>The same, and a channel of one for live traces and zero for missing ones, as most inpainting networks take.</summary>
    public static ModelInput ZeroFilledAndMask(Recording recording)
    {
        var (data, mask) = (ZeroFilled(recording), Signs(recording.Data, recording.Live, 0.5f));
        return data with { Channels = [.. data.Channels, mask.Combine(1, mask, 0, 0.5f)] };
    }

    /// <summary>One channel, gained by the nearby peak, so that a network that ends in tanh can reach every value.</summary>
    public static ModelInput UnitPeak(Recording recording)
    {
        var recorded = recording.Data.Keep(recording.Live);
        var scale = PeakEnvelope.Of(recorded, traces: 16, samples: 32);
        // The floor keeps the silence before the first arrivals from being raised to the level of a signal.
        scale.Combine(1.25f, scale, 0, Quiet + 1e-3f);
        return new ModelInput([Over(recorded, scale)], [recorded.Blank()], scale);
    }

    /// <summary>A Wiener estimate, how four others differ from it, and how well it predicts live traces. The network corrects that estimate.</summary>
    public static ModelInput WienerGuided(Recording recording, Work work)
    {
        var (estimate, doubts) = LineEstimates.Of(recording.Data, recording.Live, work);
        return Correcting(estimate, recording.Live, doubts);
    }

    /// <summary>The inputs of a network that corrects an estimate. The doubts give its likely error, and are divided by that in place, as are the hints.</summary>
    public static ModelInput Correcting(Panel estimate, bool[] live, Panel[] doubts, params Panel[] hints)
    {
        // Dividing by the likely error, not the amplitude, makes the correction as easy to learn at 30 dB as at 3.
        Panel amplitude = Envelope.Rms([estimate], null, traces: 8, samples: 24),
            error = Envelope.Rms(doubts, null, traces: 8, samples: 24);
        TensorPrimitives.MultiplyAdd(error.Values, 0.1f, amplitude.Values, amplitude.Values);
        TensorPrimitives.Add(amplitude.Values, Quiet, amplitude.Values);
        TensorPrimitives.MultiplyAdd(amplitude.Values, 0.003f, error.Values, error.Values);

        var ratio = Over(error.Copy(), amplitude);
        TensorPrimitives.Sqrt(ratio.Values, ratio.Values);
        TensorPrimitives.Divide(estimate.Values, amplitude.Values, amplitude.Values);
        return new ModelInput(
            [
                amplitude,
                .. doubts.Select(doubt => Over(doubt, error)),
                ratio,
                Signs(estimate, live),
                .. hints.Select(hint => Over(hint, error)),
            ],
            [estimate],
            error
        );
    }
}
