using System.Numerics.Tensors;
using SeisOnnx.Enhancement;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of networks that enhance images. A small network cannot see far enough to measure the noise or the filter, nor across the
/// lines of a cube, so the shipped ones correct a local f-k Wiener filter that does.
/// </summary>
internal static class EnhancementInputs
{
    /// <summary>The filter for white noise, how the data and two other filters differ from it, and the noise's level.</summary>
    public static ModelInput Denoising(Recording recording, Work work)
    {
        var filtered = new Filtered(recording, work);
        return new ModelInput(filtered.Channels(), [filtered.Estimate], filtered.Noise);
    }

    /// <summary>The same, and each of those with the likeliest low-pass undone. The network corrects the sharpened estimate.</summary>
    /// <param name="recording">The data.</param>
    /// <param name="findCorner">Judges the low-pass from the coherent energy, if the recording does not name its corner.</param>
    /// <param name="work">Threads.</param>
    public static ModelInput Sharpening(Recording recording, Func<double[], double> findCorner, Work work)
    {
        var filtered = new Filtered(recording, work);
        double edge = recording.BandEdge > 0 ? recording.BandEdge : findCorner(BandEdge.Sampled(filtered.Data, work));
        Panel Widen(Panel data, double corner, double damping = 0.03) =>
            TraceFilter.Apply(data, frequency =>
                TraceFilter.LowPass(frequency, corner, 4) is var passed ? (1 + damping) * passed / (passed * passed + damping) : 0
            );
        Panel sharp = Widen(filtered.Estimate, edge),
            bolder = Widen(filtered.Estimate, 0.8 * edge, 0.01).Combine(1, sharp, -1),
            removed = Widen(filtered.Data.Minus(filtered.Estimate), edge),
            scale = Envelope.RmsOfBlock(sharp, 12, 32).Combine(0.3f, filtered.Noise, 1);
        return new ModelInput(
            [
                .. filtered.Channels(),
                Over(sharp.Minus(filtered.Estimate), scale),
                Over(bolder, scale),
                Over(removed, scale),
                Over(filtered.Noise.Copy(), scale),
            ],
            [sharp],
            scale
        );
    }

    /// <summary>The image over its local RMS, then the condition: a channel for each class, or the probability. The network gives the image itself.</summary>
    public static ModelInput Image(Recording recording, Guide condition)
    {
        var data = Filled(recording);
        var scale = Envelope.RmsOfBlock(data, 32, 64);
        scale.Combine(2, scale, 0, Quiet);
        Panel OneHot(int label) =>
            new(data.Lines, data.Traces, data.Samples, Array.ConvertAll(recording.Guide!.Values, value => value == label ? 1f : 0));
        Panel[] conditions = condition switch
        {
            Guide.Classes => [.. Enumerable.Range(0, Lithology.Classes).Select(OneHot)],
            Guide.Probability => [recording.Guide!],
            _ => [],
        };
        return new ModelInput([Over(data.Copy(), scale), .. conditions], [data.Blank()], scale);
    }

    // Zeros in place of dead traces would drag their neighbours down.
    private static Panel Filled(Recording recording) =>
        recording.Live.Contains(false) ? LinearInterpolation.Fill(recording.Data, recording.Live) : recording.Data;

    private sealed class Filtered
    {
        private readonly Panel _wide;
        private readonly Panel _coloured;
        private readonly Panel _white;
        private readonly Panel _amplitude;
        private readonly bool[] _live;

        public Filtered(Recording recording, Work work)
        {
            (Data, _live) = (Filled(recording), recording.Live);
            var field = new NoiseField(Data, work);
            int side = Data.Lines > 1 ? 16 : 32;
            Estimate = LocalWiener.Filter(Data, field, white: true, side, 32, work);
            _wide = LocalWiener.Filter(Data, field, white: true, 2 * side, Data.Lines > 1 ? 32 : 64, work);
            _coloured = LocalWiener.Filter(Data, field, white: false, side, 32, work);
            (_white, _amplitude) = (field.Deviation(white: true), Envelope.RmsOfBlock(Data, 8, 24));
            Noise = field.Deviation(white: false).Combine(1, _amplitude, 0.01f, Quiet);
        }

        public Panel Data { get; }

        public Panel Estimate { get; }

        /// <summary>The standard deviation of the noise, and never zero.</summary>
        public Panel Noise { get; }

        public Panel[] Channels()
        {
            Panel size = _amplitude.Copy().Combine(0.4f, Noise, 1),
                share = Over(Noise.Copy(), size);
            TensorPrimitives.Sqrt(share.Values, share.Values);
            Panel Change(Panel other, float weight) => Over(other.Copy().Combine(weight, Estimate, -weight), Noise);
            return
            [
                Over(Estimate.Copy(), size),
                Change(Data, 1),
                Change(_wide, 3),
                Change(_coloured, 2),
                share,
                Over(_white.Copy(), Noise),
                Signs(Data, _live),
                Signs(Data, _live, Data.Lines > 1 ? 1 : 0),
            ];
        }
    }
}
