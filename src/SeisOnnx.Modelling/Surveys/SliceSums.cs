using System.Numerics.Tensors;
using SeisOnnx.Modelling.Waves;

namespace SeisOnnx.Modelling.Surveys;

/// <summary>The Fourier integrals, of p(t) exp(-2 pi i f t), of a running shot. No trace is kept.</summary>
internal sealed class SliceSums(SurveySettings survey, ReceiverPlane plane, double step)
{
    // The end of the record is faded out over this share of it, or late arrivals that it cuts off would ring in every slice.
    private const double Fade = 0.15;

    private readonly Panel _sums = new(1, 2 * survey.Frequencies.Length, plane.Nodes);

    public void Add(int sample, ReadOnlySpan<float> nodes)
    {
        double weight = survey.Interval * Math.Pow(double.SinPi(0.5 * Math.Min(1, (survey.Samples - sample) / (Fade * survey.Samples))), 2);
        foreach (var (i, frequency) in survey.Frequencies.Index())
        {
            // Time stepping makes a frequency f behave as sin(pi f step) / (pi step), so the sum is taken where that is the one wanted.
            double stepped = Math.Asin(Math.PI * frequency * step) / (Math.PI * step),
                gain =
                    weight
                    * Ricker.Spectrum(frequency, survey.PeakFrequency)
                    / Ricker.Spectrum(stepped, survey.PeakFrequency)
                    * stepped
                    / frequency;
            (double sin, double cos) = double.SinCosPi(-2 * stepped * sample * survey.Interval);
            TensorPrimitives.MultiplyAdd(nodes, (float)(gain * cos), _sums[2 * i], _sums[2 * i]);
            TensorPrimitives.MultiplyAdd(nodes, (float)(gain * sin), _sums[2 * i + 1], _sums[2 * i + 1]);
        }
    }

    public Panel Finish()
    {
        var nodes = plane.Blank(_sums.Traces);
        for (int i = 0; i < nodes.Values.Length; i++)
        {
            nodes.Values[i] = _sums[i % nodes.Samples][i / nodes.Samples];
        }
        return nodes;
    }
}
