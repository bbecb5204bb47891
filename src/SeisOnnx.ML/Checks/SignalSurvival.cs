using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Checks;

/// <summary>Runs some rows of a pass with and without added reflections, and projects the difference on those.</summary>
internal sealed class SignalSurvival : StepReport
{
    /// <summary>Less than this share is a warning, on every verb.</summary>
    public const double Enough = 0.9;

    private const int MostRows = 8;

    private readonly string _path;
    private readonly (string Name, double Share)[] _rows;

    private SignalSurvival(string path, (string, double)[] rows)
    {
        _path = path;
        _rows = rows;
    }

    public override IEnumerable<object> Findings => _rows.Length == 0 ? [] : [new SurvivalFindings(Share, Lowest.Share)];

    public override IEnumerable<string> Warnings =>
        _rows.Length == 0 ? [$"{_path} has no gather or panel that reflections could be added to, so it was not checked."]
        : Share < Enough
            ?
            [
                $"Only {Math.Floor(100 * Share)}% of weak reflections that were added to {_path} survived, and {Math.Floor(100 * Lowest.Share)}% in {Lowest.Name}. "
                    + "Look at what was removed, and lower --strength if it shows reflections.",
            ]
        : [];

    private double Share => _rows.Average(row => row.Share);

    private (string Name, double Share) Lowest => _rows.MinBy(row => row.Share);

    /// <summary>The check of a pass that cleans, enhances or applies a learnt process, or else null.</summary>
    public static SignalSurvival? Of(FinishedPass done, Device? device, Work work)
    {
        if ((done.Pass.Effects & (Effects.Cleans | Effects.Enhances | Effects.Remakes)) == 0)
        {
            return null;
        }
        var rows = done.Rows;
        bool HasData(int item) => rows.Survey.StatesOf(rows.Windows[item]).Count(TraceStates.HasData) > 1;
        int[] items = Subsample.Evenly([.. Enumerable.Range(0, rows.Windows.Count).Where(HasData)], MostRows);
        List<(string, double)> shares = [];
        using var chain = FittedChain.Create(
            done.Pass,
            device,
            2,
            items.Select(item => rows.Windows[item].Size).DefaultIfEmpty().Max(),
            work
        );
        foreach (var batch in rows.Batches(items, work))
        {
            foreach (var window in batch.Items.Select(batch.Window))
            {
                if (Try(chain, () => batch.Row(window)) is { } share)
                {
                    shares.Add((rows.Survey.Geometry.Grids[window.Grid].Name, share));
                }
            }
        }
        return new(rows.Survey.Path, [.. shares]);
    }

    public override void Describe(Result result)
    {
        if (_rows.Length > 0)
        {
            result.Add(
                "Signal survival",
                $"{100 * Share:F0}% of weak reflections that were added; the least was {100 * Lowest.Share:F0}%, in {Lowest.Name}",
                ("signalSurvival", Math.Round(Share, 4)),
                ("lowestSignalSurvival", Math.Round(Lowest.Share, 4))
            );
        }
    }

    private static double? Try(FittedChain chain, Func<SurveyPanel> read)
    {
        SurveyPanel[] pair = [read(), read()];
        var row = pair[0];
        var placed = new PlacedPanel
        {
            Samples = row.Samples,
            Shape = row.Shape,
            States = row.States,
            Sources = row.Sources,
            Receivers = row.Receivers,
        };
        var added = WeakReflections.For(row.ToRecorded(), placed.ToOffsets(), row.SampleInterval, row.Delay);
        TensorPrimitives.Add(pair[1].Samples, added.Values, pair[1].Samples);
        var results = new ResultRow[2];
        chain.Run(2, i => pair[i], (i, result) => results[i] = result);

        // A reversed or replaced channel is meant to change as a whole.
        bool IsKept(int trace) =>
            results.All(result =>
                ((NoiseKinds)result.Noise.ElementAtOrDefault(trace) & (NoiseKinds.NoisyChannels | NoiseKinds.ReversedChannels)) == 0
            );
        var window = row.ToWindow();
        var left = results[1].Panel.ToRecorded().Minus(results[0].Panel.ToRecorded());
        double kept = 0;
        double whole = 0;
        foreach (int trace in Enumerable.Range(0, added.Count).Where(trace => window.CoreHolds(trace) && IsKept(trace)))
        {
            var (first, count) = window.Samples.Core.GetOffsetAndLength(added.Samples);
            for (int t = first; t < first + count; t++)
            {
                kept += (double)left[trace][t] * added[trace][t];
                whole += (double)added[trace][t] * added[trace][t];
            }
        }
        return whole > 0 ? kept / whole : null;
    }
}
