using SeisOnnx.Enhancement;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx.NetworkInputs;

/// <summary>The inputs of a denoiser that also widens the band: the low-pass is undone first, and the network removes the noise that this raises.</summary>
internal static class SharpeningInputs
{
    public const int Channels = DenoisingInputs.Channels + 1;

    /// <summary>Limits the filter's gain to about four.</summary>
    private const double Damping = 0.015;

    /// <summary>The denoiser's inputs for the sharpened line, and then what the filter added.</summary>
    public static ModelInput Prepare(Recording recording)
    {
        var line = recording.Live.Contains(false) ? LinearInterpolation.Fill(recording.Data, recording.Live) : recording.Data;
        double corner = recording.BandEdge > 0 ? recording.BandEdge : BandCorner.Of(BandCorner.Energy(line));
        Panel Sharpen(Panel data) => TraceFilter.Apply(data, frequency => TraceFilter.InverseLowPass(frequency, corner, Damping));
        var sharp = Sharpen(line);
        var inputs = DenoisingInputs.Prepare(
            new Recording(sharp, recording.Live)
            {
                Beside = recording.Beside?.Select(other => other == recording.Data ? sharp : Sharpen(other)).ToArray(),
            }
        );
        var added = ModelInput.Over(sharp.Minus(line), inputs.Scale);
        return inputs with { Channels = [.. inputs.Channels, added.Combine(DenoisingInputs.OutputUnit, added, 0)] };
    }
}
