using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says how the multiples were predicted from the data, and what was found in order to do it.</summary>
internal sealed class SrmeReport(FinishedPass done, MultiplesAnalysis analysis) : MultiplesReport(done)
{
    public override IEnumerable<object> Findings => analysis.GainPower is null ? [] : [Found];

    public override IEnumerable<string> Warnings => [.. Prediction?.Multiples.Warnings ?? base.Warnings, .. AboutTheFile(analysis.Doubts)];

    protected override SeaFloor? Floor => analysis.SeaFloor;

    private LinePrediction? Prediction => Plan!.Prediction;

    private MultiplesFindings Found =>
        new()
        {
            GainPower = analysis.GainPower!.Value,
            SeaFloorSeconds =
                Floor?.Shallowest - Floor?.WaveletDelay ?? analysis.Calibration?.SeaFloor?.ZeroOffsetTime * Prediction?.Line.Interval,
            WaveletDelaySeconds = Floor?.WaveletDelay ?? analysis.Calibration?.SeaFloor?.Delay * Prediction?.Line.Interval,
            SeaFloorConfirmed = analysis.SeaFloorConfirmed,
            WithinGathers = Prediction is null,
        };

    public override void Describe(Result result)
    {
        result.Fields(("withinGathers", Prediction is null));
        if (Prediction is null)
        {
            string reason = analysis.WhyNoLine is null ? "" : $", because the file {analysis.WhyNoLine}";
            int count = Plan!.Windows.Count;
            result.Add("Prediction", $"within {(count == 1 ? "the gather" : $"each of {count:N0} gathers")}, as over flat layers{reason}");
        }
        else
        {
            DescribeLine(result, Prediction.Multiples);
        }
        if (analysis.GainPower is not null)
        {
            DescribeAmplitudes(result);
            DescribeSeaFloor(result);
        }
        DescribeNetwork(result);
    }

    // Each row decides for itself, and a merge has only their results. Where the network was not run, the result is SRME's, which tells.
    private void DescribeNetwork(Result result)
    {
        if (Done.Pass.Steps.OfType<GeneratorStep>().FirstOrDefault() is not { FallBackAbove: > 0 and var limit } || Done.Pass.Strength == 0)
        {
            return;
        }
        bool FellBack(int row)
        {
            var gather = Plan!.Line.Gather(row);
            var data = gather.Traces.Keep(gather.Live);
            var removed = data.Minus(Preview.Finite(Plan.Survey.Read(Plan.Windows[row], Done.Output, Done.States)).Keep(gather.Live));
            removed.Combine(MathF.ScaleB((float)(1 / Done.Pass.Strength), -Signal.Amplitudes.Normalize(data, gather.Live)), data, 0);
            return !(ResidualRatio.Of(data.Minus(removed), removed, gather.Live) < limit);
        }
        int[] sampled = Numerics.Subsample.Evenly(LiveRows, 8);
        int count = sampled.Count(FellBack);
        result.Fields(("networkSkippedShare", Result.Number((double)count / sampled.Length)));
        if (count > 0)
        {
            string where = sampled.Length == 1 ? "" : $" on {count} of {sampled.Length} sampled gathers";
            result.Add("Network", $"not used{where}: SRME leaves too much for it to tell multiples from weak primaries");
        }
    }

    private static void DescribeLine(Result result, LineMultiples multiples)
    {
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

    private void DescribeAmplitudes(Result result)
    {
        string gain = analysis.GainPower == 0 ? "no gain in time" : $"a gain of time to the power {analysis.GainPower:0.##}";
        if (analysis.Calibration?.Strengths is not { OfShots: var shots, OfChannels: var channels })
        {
            result.Add("Amplitudes", $"the prediction fits best with {gain}", ("gainPower", analysis.GainPower));
            return;
        }
        result.Add(
            "Amplitudes",
            shots + channels == 0
                ? $"{gain}; shots and channels are even"
                : $"{gain}; shots differ by {100 * shots:F0}% and channels by {100 * channels:F0}%",
            ("gainPower", analysis.GainPower),
            ("shotUnevenness", Math.Round(shots, 4)),
            ("channelUnevenness", Math.Round(channels, 4))
        );
    }

    private void DescribeSeaFloor(Result result)
    {
        var found = Found;
        string delay = $"with the wavelet's peak {1000 * found.WaveletDelaySeconds:F0} ms after the shot";
        string range = Floor?.Deepest > 1.02 * Floor?.Shallowest ? $" to {analysis.DeepestSeaFloorMs:N0}" : "";
        string text =
            Floor is not null
                ? $"at {analysis.SeaFloorMs:N0}{range} ms, {(found.SeaFloorConfirmed ? $"confirmed by its multiple, {delay}" : "not confirmed by its multiple")}"
            : found.SeaFloorSeconds is not null ? $"at {1000 * found.SeaFloorSeconds:F0} ms, {delay}"
            : "its reflection could not be followed, so the near offsets are filled from the recorded times alone";
        result.Add(
            "Sea floor",
            text,
            ("seaFloorSeconds", Result.Number(found.SeaFloorSeconds)),
            ("waveletDelaySeconds", Result.Number(found.WaveletDelaySeconds)),
            ("seaFloorMs", Result.Number(analysis.SeaFloorMs)),
            ("seaFloorConfirmed", found.SeaFloorConfirmed)
        );
    }
}
