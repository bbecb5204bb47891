using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says what was found of a marine line, checks the result, and shows what was removed.</summary>
internal sealed class MultiplesReport(FinishedPass done) : StepReport
{
    private readonly LinePrediction? _prediction = ((MarinePlan)done.Plan).Prediction;

    public override IEnumerable<object> Findings => _prediction?.Calibration is { } calibration ? [FindingsOf(calibration)] : [];

    public override IEnumerable<string> Warnings => _prediction?.Multiples.Warnings ?? [];

    private double Interval => _prediction!.Recorded.Interval;

    public override StepReport Check(Device? device, Work work) => new MultiplesEvidence(done, device, work);

    public override IReadOnlyList<PageSection> Pictures(Survey? truth) =>
        new MultiplePictures(done.Plan.Survey, done.Output, done.States).All();

    public override void Describe(Result result)
    {
        if (_prediction is not { Calibration: var calibration, Multiples: var multiples })
        {
            return;
        }
        var line = multiples.Line;
        string apertures = multiples.Apertures == 1 ? "one aperture" : $"{multiples.Apertures:N0} apertures";
        string directWave = multiples.Arrivals.HasDirectWave ? "the direct wave was muted for the prediction" : "no direct wave was found";
        result.Add(
            "Grid",
            $"{line.Shots.Count:N0} shots on {multiples.Stations:N0} stations {line.Spacing:0.##} m apart, in {apertures}; {directWave}",
            ("stations", multiples.Stations),
            ("spacingMetres", Math.Round(line.Spacing, 4)),
            ("apertures", multiples.Apertures),
            ("directWaveMuted", multiples.Arrivals.HasDirectWave)
        );
        if (calibration is not null)
        {
            Describe(result, calibration);
        }
        if (multiples is { Misfit: { } misfit, Wavelet: { } wavelet })
        {
            result.Add(
                "Misfit",
                $"{100 * misfit:F2}% of the data's RMS",
                ("misfit", Result.Number(misfit)),
                ("wavelet", Result.Node(new { FirstSample = wavelet.FirstLag, Values = wavelet.Taps }))
            );
        }
    }

    private MultiplesFindings FindingsOf(Calibration calibration) =>
        new()
        {
            GainPower = calibration.GainPower,
            SeaFloorSeconds = calibration.SeaFloor?.ZeroOffsetTime * Interval,
            WaveletDelaySeconds = calibration.SeaFloor?.Delay * Interval,
        };

    private void Describe(Result result, Calibration calibration)
    {
        var (shots, channels) = (calibration.Strengths?.OfShots ?? 0, calibration.Strengths?.OfChannels ?? 0);
        string gain = calibration.GainPower == 0 ? "no gain in time" : $"a gain of time to the power {calibration.GainPower:0.##}";
        result.Add(
            "Amplitudes",
            shots + channels == 0
                ? $"{gain}; shots and channels are even"
                : $"{gain}; shots differ by {100 * shots:F0}% and channels by {100 * channels:F0}%",
            ("gainPower", calibration.GainPower),
            ("shotUnevenness", Math.Round(shots, 4)),
            ("channelUnevenness", Math.Round(channels, 4))
        );
        double milliseconds = 1000 * Interval;
        result.Add(
            "Sea floor",
            calibration.SeaFloor is { } floor
                ? $"at {milliseconds * floor.ZeroOffsetTime:F0} ms, with the wavelet's peak {milliseconds * floor.Delay:F0} ms after the shot"
                : "its reflection could not be followed, so the near offsets are filled from the recorded times alone",
            ("seaFloorSeconds", Result.Number(calibration.SeaFloor?.ZeroOffsetTime * Interval)),
            ("waveletDelaySeconds", Result.Number(calibration.SeaFloor?.Delay * Interval))
        );
    }
}
