using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Checks;

/// <summary>
/// Finds the factor by which a pass's standard deviations fit a survey. It hides live traces in small cuts about the real gaps,
/// and sets their errors against the deviations that they are given.
/// </summary>
internal static class ErrorCalibration
{
    // The cuts hold at most this share of the samples that the job works on, and at most this many.
    private const double Budget = 0.08;
    private const int MostSamples = 1 << 18;

    // One cut says little of a survey. The deviations as they are count for this many, so few cuts move them little.
    private const double PriorCuts = 2;

    // No sample counts as more deviations off than this, so that one bad channel cannot widen every error bar.
    private const double FarthestOff = 8;

    private static readonly (int Lines, int Traces, int Samples) OfLine = (1, 64, 128);
    private static readonly (int Lines, int Traces, int Samples) OfCube = (16, 32, 48);

    /// <summary>The factor, and the number of hidden traces that it rests on.</summary>
    /// <param name="survey">The file with its missing traces.</param>
    /// <param name="pass">Restores traces, and adds their uncertainty.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static (double Factor, int HiddenTraces) Find(Survey survey, Pass pass, Work work)
    {
        Cut[] cuts = [.. Windows(survey).Select(window => Hide(survey, window)).OfType<Cut>()];
        if (cuts.Length == 0)
        {
            return (1, 0);
        }
        double[] ratios = new double[cuts.Length];
        var meter = work.Start("Calibrating", cuts.Length, "panels");
        // On the CPU, so that the factor does not depend on the device.
        using var chain = FittedChain.Create(pass, Device.Cpu, cuts.Length, cuts.Max(cut => cut.Window.Size), work);
        chain.Run(
            cuts.Length,
            i => cuts[i].ToRow(survey),
            (i, row) =>
            {
                ratios[i] = Ratio(survey.Read(cuts[i].Window), row, cuts[i].Hidden);
                meter.Advance(1);
            }
        );
        int[] telling = [.. Enumerable.Range(0, cuts.Length).Where(i => double.IsNormal(ratios[i]))];
        double logFactor = telling.Sum(i => cuts[i].Likeness * Math.Log(ratios[i])) / (PriorCuts + telling.Length);
        return (Math.Round(Math.Clamp(Math.Exp(logFactor), 0.01, 100), 3), telling.Sum(i => cuts[i].Hidden.Count(hidden => hidden)));
    }

    // Each has a missing trace near its middle, and they are spread over the survey's gaps and times.
    private static IEnumerable<PanelWindow> Windows(Survey survey)
    {
        int[] MissingIn(PanelWindow window) =>
            [
                .. survey
                    .StatesOf(window)
                    .Index()
                    .Where(trace => trace.Item == TraceState.Missing && window.CoreHolds(trace.Index))
                    .Select(trace => trace.Index),
            ];
        PanelWindow[] holed = [.. survey.Windows().Where(window => MissingIn(window).Length > 0)];
        if (holed.Length == 0)
        {
            yield break;
        }
        var size = holed[0].Lines.Count > 1 ? OfCube : OfLine;
        int count = (int)Math.Min(MostSamples, Budget * holed.Sum(window => window.Size)) / (size.Lines * size.Traces * size.Samples);
        for (int i = 0; i < count; i++)
        {
            var window = holed[(int)((2L * i + 1) * holed.Length / (2 * count))];
            int[] missing = MissingIn(window);
            int centre = missing[(int)((0.5 + i * 0.618) % 1 * missing.Length)];
            yield return window with
            {
                Lines = About(window.Lines, centre / window.Traces.Count, size.Lines),
                Traces = About(window.Traces, centre % window.Traces.Count, size.Traces),
                Samples = About(window.Samples, (int)((0.5 + i * 0.414) % 1 * window.Samples.Count), size.Samples),
            };
        }
    }

    private static Extent About(Extent whole, int place, int count)
    {
        count = Math.Min(count, whole.Count);
        return Extent.Whole(count).Moved(whole.Start + Math.Clamp(place - count / 2, 0, whole.Count - count));
    }

    private static Cut? Hide(Survey survey, PanelWindow window)
    {
        var states = survey.StatesOf(window);
        if (states.Count(TraceStates.HasData) < 3)
        {
            return null;
        }
        var gaps = LikeGaps.Of(new Panel(window.Lines.Count, window.Traces.Count, 0), states)[^1];
        if (gaps.Choose(1) is not [var hidden])
        {
            return null;
        }
        // Gaps that are wider or narrower than the real ones say less of those.
        double unlike = gaps.Difficulty(hidden).Average(value => Math.Log(value)) - gaps.RealDifficulty.Average(value => Math.Log(value));
        return new(window, hidden, Math.Exp(-Math.Abs(unlike)));
    }

    // The factor under which the errors are likeliest, if they have Laplace's distribution. Muted samples are left out.
    private static double Ratio(Panel truth, ResultRow row, bool[] hidden)
    {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < truth.Values.Length; i++)
        {
            if (hidden[i / truth.Samples] && float.IsNormal(truth.Values[i]) && row.Uncertainty[i] > 0)
            {
                sum += Math.Min(FarthestOff, Math.Abs((double)truth.Values[i] - row.Panel.Samples[i]) / row.Uncertainty[i]);
                count++;
            }
        }
        return count >= truth.Samples ? Math.Sqrt(2) * sum / count : double.NaN;
    }

    private sealed record Cut(PanelWindow Window, bool[] Hidden, double Likeness)
    {
        public SurveyPanel ToRow(Survey survey)
        {
            var row = SurveyPanel.Of(survey, Window);
            row.States = SeismicPanel.Encode([.. row.ToStates().Select((state, trace) => Hidden[trace] ? TraceState.Missing : state)]);
            row.Window = SeismicPanel.Encode(PanelWindow.Whole(row.ToPanel()));
            return row;
        }
    }
}
