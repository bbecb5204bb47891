using System.Numerics.Tensors;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
using SeisOnnx.Numerics;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Makes and describes the <see cref="MultiplesCheck"/> of a finished pass.</summary>
internal sealed class MultiplesEvidence(FinishedPass done, int[] live, SeaFloor? floor, Device? device, Work work) : StepReport
{
    private const int ShotsTried = 8;
    private const int ShotsCorrelated = 48;

    // Of the RMS of the data along the added primary.
    private const float Weak = 0.3f;

    private readonly MultiplesCheck _check = Run(done, live, floor, device, work);

    public override IEnumerable<object> Findings => [_check];

    public override IEnumerable<string> Warnings =>
        _check.PrimarySurvival < Checks.SignalSurvival.Enough
            ?
            [
                $"Only {Math.Floor(100 * _check.PrimarySurvival)}% of a weak primary survives among the multiples of {done.Plan.Survey.Path}. "
                    + "Look at what was removed, with --multiples or --report, and try --method srme, or for Radon a higher --cut.",
            ]
            : [];

    public override void Describe(Result result) =>
        result
            .Add(
                "Water period",
                $"the autocorrelation at {1000 * _check.WaterPeriodSeconds:F0} ms goes from {_check.CorrelationBefore:F2} to {_check.CorrelationAfter:F2}",
                ("waterPeriodSeconds", Result.Number(_check.WaterPeriodSeconds)),
                ("autocorrelationBefore", Result.Number(_check.CorrelationBefore)),
                ("autocorrelationAfter", Result.Number(_check.CorrelationAfter))
            )
            .Add(
                "Weak primary",
                $"{100 * _check.PrimarySurvival:F0}% of its amplitude survives, when one is added to the data",
                ("primarySurvival", Result.Number(_check.PrimarySurvival))
            );

    private static MultiplesCheck Run(FinishedPass done, int[] live, SeaFloor? floor, Device? device, Work work)
    {
        var plan = (MarinePlan)done.Plan;
        var prediction = plan.Prediction;
        var arrivals = new FirstArrivals(plan.Line with { SeaFloor = floor });
        double delay =
            (prediction?.Calibration?.SeaFloor?.Delay * prediction?.Line.Interval ?? floor?.WaveletDelay ?? 0) / plan.Line.Interval;
        Panel After(int shot) => Preview.Finite(plan.Survey.Read(plan.Windows[shot], done.Output, done.States));

        var correlations = Subsample
            .Evenly(live, ShotsCorrelated)
            .Select(shot => WaterPeriod.Of(plan.Line, arrivals, delay, plan.Line.Shots[shot], After(shot)))
            .ToArray();
        int[] tried = [.. live.Skip((live.Length - ShotsTried) / 2).Take(ShotsTried)];
        return new(
            plan.Line.Interval * correlations.Average(one => one.Lag),
            correlations.Average(one => one.Before),
            correlations.Average(one => one.After),
            Survival(done, plan, tried, AddedPrimary(plan, arrivals, delay, tried[0]), After, device, work)
        );
    }

    // A flat reflector, whose hyperbola is faster than the multiples that it crosses, between the first and the second of the water layer.
    private static Func<LineShot, Panel> AddedPrimary(MarinePlan plan, FirstArrivals arrivals, double delay, int typical)
    {
        var line = plan.Line;
        double floor = arrivals.SeaFloor - delay;
        double record = line.SamplesFromZero - delay;
        // In deep water, a short record ends soon after the first multiple.
        double latest = Math.Clamp(2 * floor + 3 * arrivals.Period, 0.7 * record, 0.95 * record);
        double zero = Math.Min(Math.Max(2.4 * floor, floor + 3 * arrivals.Period), latest);
        double Time(double offset) =>
            plan.PrimaryTime?.Invoke(typical, (delay + zero) * line.Interval, offset) / line.Interval
            ?? delay + double.Hypot(zero, line.WaterTime(offset) / 1.3);
        Panel Unit(LineShot shot)
        {
            var traces = new Panel(1, shot.Offsets.Length, line.Samples);
            for (int trace = 0; trace < traces.Count; trace++)
            {
                double time = Time(shot.Offsets[trace]) - line.Delay;
                for (
                    int t = Math.Max(0, (int)(time - 2 * arrivals.Period));
                    shot.Live[trace] && t < Math.Min(line.Samples, time + 2 * arrivals.Period);
                    t++
                )
                {
                    double square = Math.Pow(Math.PI * (t - time) / arrivals.Period, 2);
                    traces[trace][t] = (float)((1 - 2 * square) * Math.Exp(-square));
                }
            }
            return traces;
        }
        float[] shape = Unit(line.Shots[typical]).Values;
        double[] near =
        [
            .. line.Shots[typical].Read().Values.Where((_, i) => shape[i] != 0).Select(value => (double)value * value).DefaultIfEmpty(),
        ];
        float size = Weak * (float)Math.Sqrt(near.Average() * near.Length / (TensorPrimitives.SumOfSquares(shape) + 1e-30));
        return shot => new Panel(1, shot.Offsets.Length, line.Samples).Combine(0, Unit(shot), size);
    }

    // Every shot gets the primary, and a few go through the whole pass again.
    private static double Survival(
        FinishedPass done,
        MarinePlan plan,
        int[] shots,
        Func<LineShot, Panel> added,
        Func<int, Panel> without,
        Device? device,
        Work work
    )
    {
        var changed = plan.Line with
        {
            Shots = [.. plan.Line.Shots.Select(shot => shot with { Read = () => shot.Read().Combine(1, added(shot), 1) })],
        };
        var guides = plan.Prediction?.For(changed).Estimate(work, shots).SelectMany(part => part.ToArray()).ToDictionary();
        // Another system's prediction stays as it is.
        var given = guides is null ? done.Rows.Batches([], work).Single() : null;
        SurveyPanel Row(int i)
        {
            var row = (given?.Row ?? plan.Row)(plan.Windows[shots[i]]);
            TensorPrimitives.Add(row.Samples, added(plan.Line.Shots[shots[i]]).Values, row.Samples);
            row.Guide = guides?[shots[i]].Values ?? row.Guide;
            return row;
        }
        var sums = new (double Kept, double Whole)[shots.Length];
        using var chain = FittedChain.Create(done.Pass, device, shots.Length, shots.Max(shot => plan.Windows[shot].Size), work);
        chain.Run(shots.Length, Row, (i, result) =>
        {
            float[] primary = added(plan.Line.Shots[shots[i]]).Values;
            float[] change = result.Panel.ToPanel().Minus(without(shots[i])).Values;
            sums[i] = (change.Zip(primary, (a, b) => (double)a * b).Sum(), primary.Sum(value => (double)value * value));
        });
        return sums.Sum(sum => sum.Kept) / sums.Sum(sum => sum.Whole);
    }
}
