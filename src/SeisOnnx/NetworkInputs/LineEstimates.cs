using System.Numerics.Tensors;
using SeisOnnx.Interpolation;

namespace SeisOnnx.NetworkInputs;

/// <summary>A line's Wiener estimate, and the reasons to doubt it: how well it predicts live traces, and how four other estimates differ from it.</summary>
internal sealed record LineEstimates(Panel Estimate, Panel[] Doubts)
{
    private static readonly WienerOptions Usual = new()
    {
        Traces = 48,
        Samples = 64,
        Reach = 8,
        Smoothing = 2,
        Noise = 1e-3f,
    };

    public static LineEstimates Of(Panel line, bool[] live, Work work)
    {
        Panel Pass(Panel pilot, WienerOptions options, Panel? leftOut = null) =>
            WienerInterpolation.Pass(pilot, live, options, work, leftOut);
        Panel linear = LinearInterpolation.Fill(line, live),
            leftOut = line.Blank();
        var estimate = Pass(Pass(linear, Usual), Usual with { Reach = 9, Smoothing = 1.5f, Noise = 3e-4f }, leftOut);
        var wide = Pass(estimate, Usual with { Traces = 64, Samples = 128, Reach = 14, Smoothing = 3 });
        // Linear interpolation pulls steep events flat, so the search for dips starts from zeros.
        var focused = Pass(line.Keep(live), Usual with { Traces = 32, Reach = 10, Noise = 0.05f, DipFocus = 3 });
        var local = Pass(focused, Usual with { Traces = 32, Samples = 32, Reach = 7, Smoothing = 1.5f, Noise = 0.01f });
        return new(
            estimate,
            [
                leftOut,
                Change(wide, estimate, 1),
                Change(linear, estimate, 0.3f),
                Change(local, estimate, 0.3f),
                Change(focused, estimate, 0.2f),
            ]
        );
    }

    /// <summary>Turns the other estimate into its weighted difference from the first, in place.</summary>
    public static Panel Change(Panel other, Panel estimate, float weight)
    {
        TensorPrimitives.Subtract(other.Values, estimate.Values, other.Values);
        TensorPrimitives.Multiply(other.Values, weight, other.Values);
        return other;
    }
}
