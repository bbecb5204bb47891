using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;

namespace SeisOnnx.ML.Checks;

/// <summary>A gather or a region of a survey, and the live traces that each trial hides in it.</summary>
internal sealed record TestRegion(PanelWindow[] Windows, TraceState[] States, LikeGaps Gaps, List<bool[]> Trials)
{
    public int Missing => Enumerable.Range(0, States.Length).Count(trace => Gaps.StandsFor(trace) && Windows[0].CoreHolds(trace));
}

/// <summary>Hides live traces in gaps like the real ones, and scores how well a pipeline's first pass brings them back.</summary>
internal sealed class BlindTest
{
    // The samples that one method processes, which bounds the time whatever the file's size.
    private const long Budget = 12_000_000;
    private const int MostRegions = 32;

    private readonly Survey _survey;

    public BlindTest(Survey survey, int mostTrials)
    {
        _survey = survey;
        var all = survey
            .Windows()
            .GroupBy(window => window with { Samples = default })
            .Select(group => group.ToArray())
            .Where(windows =>
                survey.StatesOf(windows[0]) is var states
                && states.Count(state => state is TraceState.Live or TraceState.Damaged) >= 3
                && (survey.MissingTraces == 0 || states.Contains(TraceState.Missing))
            )
            .ToList();
        long size = (long)all.Select(windows => windows.Sum(window => (double)window.Size)).DefaultIfEmpty(1).Average();
        int count = (int)Math.Min(all.Count, Math.Clamp(Budget / size, 2, MostRegions)),
            trials = (int)Math.Clamp(Budget / (size * Math.Max(1, count)), 1, mostTrials);
        Regions =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => all[(int)((2L * i + 1) * all.Count / (2 * count))])
                .SelectMany(windows =>
                {
                    var states = survey.StatesOf(windows[0]);
                    return LikeGaps
                        .Of(new Panel(windows[0].Lines.Count, windows[0].Traces.Count, 0), states)
                        .Select(gaps => new TestRegion(windows, states, gaps, gaps.Choose(trials)));
                })
                .Where(region => region.Trials.Count > 0),
        ];
        if (Regions.Count == 0)
        {
            throw new InputException($"{survey.Path} has too few live traces near its gaps to hide some. Run without --check and --adapt.");
        }
    }

    public IReadOnlyList<TestRegion> Regions { get; }

    /// <summary>For each region, the energies that its missing traces are expected to have, going by the hidden traces near them.</summary>
    /// <param name="pipeline">What restores them.</param>
    /// <param name="device">Where its network runs.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="activity">What the progress is called.</param>
    /// <param name="outlooks">One for each region, to be told of its trials, or null.</param>
    public Recovery[] Score(Pipeline pipeline, Device? device, Work work, string activity, DecimationOutlook[]? outlooks = null)
    {
        var runs = Runs(region => region.Trials);
        float[][] nearness = [.. Regions.Select(region => region.Gaps.Nearness())];
        var sums = new (double Signal, double Error, double Weight)[runs.Length];
        Restore(runs, pipeline, device, work, activity, (i, truth, estimate) =>
        {
            int[] hidden = [.. Enumerable.Range(0, truth.Count).Where(trace => runs[i].Hidden[trace])];
            var core = runs[i].Window.Samples.Core;
            foreach (int trace in hidden)
            {
                var (score, weight) = (Recovery.Of(truth[trace][core], estimate[trace][core]), nearness[runs[i].Region][trace]);
                sums[i] = (
                    sums[i].Signal + weight * score.SignalEnergy,
                    sums[i].Error + weight * score.ErrorEnergy,
                    sums[i].Weight + weight * score.Samples
                );
            }
            int[] sound = Array.FindAll(hidden, trace => Regions[runs[i].Region].States[trace] == TraceState.Live);
            outlooks?[runs[i].Region].AddTrial(truth.Take(sound), estimate.Take(sound));
        });
        return
        [
            .. Regions.Select(
                (region, index) =>
                {
                    var own = sums.Where((_, i) => runs[i].Region == index).ToArray();
                    long samples = (long)Math.Max(1, region.Missing) * _survey.Samples;
                    double scale = samples / own.Sum(sum => sum.Weight),
                        signal = scale * own.Sum(sum => sum.Signal),
                        error = scale * own.Sum(sum => sum.Error);
                    // Traces much deeper in a gap than any hidden one are taken to be lost.
                    float hardest = region.Trials.Max(hidden => region.Gaps.Difficulty(hidden)[^1]);
                    double untested = region.Gaps.RealDifficulty.Average(difficulty => difficulty > 2 * hardest ? 1.0 : 0);
                    return new Recovery(signal, double.Lerp(error, Math.Max(error, signal), untested), samples);
                }
            ),
        ];
    }

    /// <summary>Restores the traces that are really missing, and tells each region's outlook their energy beside their neighbours'.</summary>
    public void Weigh(Pipeline pipeline, Device? device, Work work, DecimationOutlook[] outlooks)
    {
        var runs = Runs(region => [new bool[region.States.Length]]);
        Restore(runs, pipeline, device, work, "Checking", (i, _, restored) =>
        {
            var states = Regions[runs[i].Region].States;
            bool[] live = Array.ConvertAll(states, state => state == TraceState.Live);
            double[] energies =
            [
                .. Enumerable.Range(0, restored.Count).Select(trace => Recovery.Of(restored[trace], restored[trace]).SignalEnergy),
            ];
            float largest = (float)Math.Clamp(energies.Max(), float.Epsilon, float.MaxValue);
            var relative = new Panel(restored.Lines, restored.Traces, 1, Array.ConvertAll(energies, energy => (float)(energy / largest)));
            float[] expected = LinearInterpolation.Fill(relative, live).Values;
            foreach (int trace in Enumerable.Range(0, restored.Count).Where(trace => states[trace] == TraceState.Missing))
            {
                outlooks[runs[i].Region].AddEnergies(energies[trace], (double)expected[trace] * largest);
            }
        });
    }

    private TestRun[] Runs(Func<TestRegion, List<bool[]>> trials) =>
        [
            .. from region in Regions.Index()
            from hidden in trials(region.Item)
            from window in region.Item.Windows
            select new TestRun(region.Index, hidden, window),
        ];

    // Hands each run's number, its panel as recorded and its panel as restored to the judge.
    private void Restore(TestRun[] runs, Pipeline pipeline, Device? device, Work work, string activity, Action<int, Panel, Panel> judge)
    {
        var meter = work.Start(activity, runs.Length, "panels");
        using var chain = FittedChain.Create(pipeline.Passes[0], device, runs.Length, runs.Max(run => run.Window.Size), work);
        var gate = new Lock();
        chain.Run(
            runs.Length,
            i =>
            {
                var row = SurveyPanel.Of(_survey, runs[i].Window);
                var states = Regions[runs[i].Region].States.Select((state, trace) => runs[i].Hidden[trace] ? TraceState.Missing : state);
                row.States = SeismicPanel.Encode([.. states]);
                // The whole window is scored, so all of it is core.
                row.Window = SeismicPanel.Encode(PanelWindow.Whole(row.ToPanel()));
                return row;
            },
            (i, row) =>
            {
                var truth = _survey.Read(runs[i].Window);
                lock (gate)
                {
                    judge(i, truth, row.Panel.ToPanel());
                }
                meter.Advance(1);
            }
        );
    }

    private sealed record TestRun(int Region, bool[] Hidden, PanelWindow Window);
}
