using System.Numerics.Tensors;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Multiples;
using SeisOnnx.Numerics;

namespace SeisOnnx.ML;

/// <summary>Evidence of how well a line's multiples were removed, where its true primaries are not known.</summary>
/// <param name="WaterPeriodSeconds">The water layer's period on the nearest traces.</param>
/// <param name="CorrelationBefore">The size of those traces' autocorrelation at that period, from 0 to 1.</param>
/// <param name="CorrelationAfter">The same for the result. It should be far smaller.</param>
/// <param name="PrimarySurvival">The share of its amplitude that a weak primary keeps, when it is added to the data among the multiples.</param>
public sealed record MultiplesCheck(double WaterPeriodSeconds, double CorrelationBefore, double CorrelationAfter, double PrimarySurvival)
{
    private const int ShotsTried = 8;
    private const int ShotsCorrelated = 48;

    // Of the RMS of the data along the added primary.
    private const float Weak = 0.3f;

    internal static MultiplesCheck Run(FinishedPass done, Device? device, Work work)
    {
        var plan = (MarinePlan)done.Plan;
        var prediction = plan.Prediction;
        var arrivals = new FirstArrivals(plan.Line);
        double delay = prediction?.Prepare(work).Calibration?.SeaFloor?.Delay ?? 0;
        int[] live = [.. Enumerable.Range(0, plan.Line.Shots.Count).Where(shot => plan.Line.Shots[shot].Live.Contains(true))];
        Panel After(int shot) => Reports.Preview.Finite(plan.Survey.Read(plan.Windows[shot], done.Output, done.Outcome.States));

        var correlations = Subsample
            .Evenly(live, ShotsCorrelated)
            .Select(shot => WaterPeriod.Of(plan.Line, arrivals, delay, plan.Line.Shots[shot], After(shot)))
            .ToArray();
        int[] tried = [.. live.Skip((live.Length - ShotsTried) / 2).Take(ShotsTried)];
        return new(
            plan.Line.Interval * correlations.Average(one => one.Lag),
            correlations.Average(one => one.Before),
            correlations.Average(one => one.After),
            Survival(done, plan, tried, AddedPrimary(plan.Line, arrivals, delay, tried[0]), After, device, work)
        );
    }

    // A flat reflector, whose hyperbola is faster than the multiples that it crosses, between the first and the second of the water layer.
    private static Func<LineShot, Panel> AddedPrimary(MarineLine line, FirstArrivals arrivals, double delay, int typical)
    {
        double zero = Math.Min(
            Math.Max(2.4 * (arrivals.SeaFloor - delay), arrivals.SeaFloor - delay + 3 * arrivals.Period),
            0.7 * (line.SamplesFromZero - delay)
        );
        Panel Unit(LineShot shot)
        {
            var traces = new Panel(1, shot.Offsets.Length, line.Samples);
            for (int trace = 0; trace < traces.Count; trace++)
            {
                double time = delay - line.Delay + double.Hypot(zero, line.WaterTime(shot.Offsets[trace]) / 1.3);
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
        var guides = plan.Prediction?.For(changed, work).Estimate(work, shots).SelectMany(part => part.ToArray()).ToDictionary();
        SurveyPanel Row(int i)
        {
            var row = SurveyPanel.Of(plan.Survey, plan.Windows[shots[i]]);
            TensorPrimitives.Add(row.Samples, added(plan.Line.Shots[shots[i]]).Values, row.Samples);
            row.Guide = guides?[shots[i]].Values ?? [];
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
