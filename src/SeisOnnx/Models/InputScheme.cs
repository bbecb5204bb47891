using System.Numerics.Tensors;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.Models;

/// <summary>A line made ready for a network. The restored line is <c>Base + Scale x output</c>.</summary>
internal sealed record ModelInput(Panel[] Channels, Panel Base, Panel Scale)
{
    /// <summary>Copies a window of every channel to a zeroed channels x traces x samples tensor, which may be larger than the window.</summary>
    public void CopyTo(Span<float> tensor, int traces, int samples, Range traceRange, Range sampleRange)
    {
        (int first, int count) = traceRange.GetOffsetAndLength(Base.Traces);
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            for (int trace = 0; trace < count; trace++)
            {
                Channels[channel][first + trace][sampleRange].CopyTo(tensor[((channel * traces + trace) * samples)..]);
            }
        }
    }
}

/// <summary>
/// How a line with missing traces becomes a network's input. Training and inference both come here.
/// Stored models depend on every number in a scheme, so a change needs a new scheme with a new name.
/// </summary>
internal sealed record InputScheme(string Name, int Channels, Func<Panel, bool[], Work, ModelInput> Prepare)
{
    // Far below the data, which is normalised to about one: it only keeps silence from being divided by zero.
    private const float Quiet = 1e-9f;

    /// <summary>One channel with zeros for the missing traces, gained to lie nearly all in [-1, 1]. The network gives the line itself.</summary>
    public static InputScheme ZeroFilled { get; } = new("zero-filled", 1, (line, live, _) =>
        {
            var recorded = line.Keep(live);
            var scale = Envelope.Rms([recorded], live, traces: 32, samples: 64);
            TensorPrimitives.Multiply(scale.Values, 3.5f, scale.Values);
            TensorPrimitives.Add(scale.Values, Quiet, scale.Values);
            return new ModelInput([Over(recorded, scale)], line.Blank(), scale);
        });

    /// <summary>A Wiener estimate, how four others differ from it, and how well it predicts live traces. The network corrects that estimate.</summary>
    public static InputScheme WienerGuided { get; } = new("wiener-guided", 8, Guide);

    public static IReadOnlyDictionary<string, InputScheme> All { get; } =
        new[] { ZeroFilled, WienerGuided }.ToDictionary(scheme => scheme.Name);

    private static ModelInput Guide(Panel line, bool[] live, Work work)
    {
        Panel Pass(Panel pilot, WienerOptions options, Panel? leftOut = null) =>
            WienerInterpolation.Pass(pilot, live, options, work, leftOut);
        var usual = new WienerOptions
        {
            Traces = 48,
            Samples = 64,
            Reach = 8,
            Smoothing = 2,
            Noise = 1e-3f,
        };
        Panel linear = LinearInterpolation.Fill(line, live),
            leftOut = line.Blank();
        var estimate = Pass(Pass(linear, usual), usual with { Reach = 9, Smoothing = 1.5f, Noise = 3e-4f }, leftOut);
        var wide = Pass(estimate, usual with { Traces = 64, Samples = 128, Reach = 14, Smoothing = 3 });
        // Linear interpolation pulls steep events flat, so the search for dips starts from zeros.
        var focused = Pass(line.Keep(live), usual with { Traces = 32, Reach = 10, Noise = 0.05f, DipFocus = 3 });
        var local = Pass(focused, usual with { Traces = 32, Samples = 32, Reach = 7, Smoothing = 1.5f, Noise = 0.01f });

        // Dividing by the likely error, not the amplitude, makes the correction as easy to learn at 30 dB as at 3.
        Panel[] doubts =
        [
            leftOut,
            Change(wide, estimate, 1),
            Change(linear, estimate, 0.3f),
            Change(local, estimate, 0.3f),
            Change(focused, estimate, 0.2f),
        ];
        Panel amplitude = Envelope.Rms([estimate], null, traces: 8, samples: 24),
            error = Envelope.Rms(doubts, null, traces: 8, samples: 24);
        TensorPrimitives.MultiplyAdd(error.Values, 0.1f, amplitude.Values, amplitude.Values);
        TensorPrimitives.Add(amplitude.Values, Quiet, amplitude.Values);
        TensorPrimitives.MultiplyAdd(amplitude.Values, 0.003f, error.Values, error.Values);

        Panel ratio = Over(error.Copy(), amplitude),
            mask = line.Blank();
        TensorPrimitives.Sqrt(ratio.Values, ratio.Values);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            // Zero is left to mean "outside the line", as in a convolution's padding.
            mask[trace].Fill(live[trace] ? 1 : -1);
        }
        return new ModelInput(
            [Over(estimate.Copy(), amplitude), .. doubts.Select(doubt => Over(doubt, error)), ratio, mask],
            estimate,
            error
        );
    }

    private static Panel Change(Panel other, Panel estimate, float weight)
    {
        TensorPrimitives.Subtract(other.Values, estimate.Values, other.Values);
        TensorPrimitives.Multiply(other.Values, weight, other.Values);
        return other;
    }

    private static Panel Over(Panel values, Panel scale)
    {
        TensorPrimitives.Divide(values.Values, scale.Values, values.Values);
        return values;
    }
}
