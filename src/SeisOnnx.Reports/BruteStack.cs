using SeisOnnx.Geometry;
using SeisOnnx.Multiples;
using SeisOnnx.Prestack;
using SeisOnnx.Signal;

namespace SeisOnnx.Reports;

/// <summary>Stacks of the middle of a marine line, before and after, with one velocity function that is found on the result.</summary>
internal static class BruteStack
{
    private const int MostShots = 160;
    private const int MostBins = 330;
    private const double MostStretch = 1.5;

    /// <param name="line">The line.</param>
    /// <param name="samples">How many of each trace are wanted.</param>
    /// <param name="read">Gives a shot's data and primaries.</param>
    public static (Panel Data, Panel Primaries, double First, double Last) Of(
        MarineLine line,
        int samples,
        Func<int, (Panel Data, Panel Primaries)> read
    )
    {
        int[] shots = [.. Enumerable.Range(0, line.Shots.Count).Skip((line.Shots.Count - MostShots) / 2).Take(MostShots)];
        double[] midpoints =
        [
            .. shots.SelectMany(shot => line.Shots[shot].Offsets.Select(offset => line.Shots[shot].Position + offset / 2)),
        ];
        (double first, double last) = (midpoints.Min(), midpoints.Max());
        double bin = Math.Max(line.Spacing / 2, (last - first) / (MostBins - 1));
        var velocity = Velocity(line, [.. shots.Skip((shots.Length - 24) / 2).Take(24)], shot => read(shot).Primaries);

        Panel data = new(1, (int)Math.Round((last - first) / bin) + 1, samples),
            primaries = data.Blank(),
            fold = data.Blank();
        Span<float> value = stackalloc float[1];
        foreach (int number in shots)
        {
            var (shot, (before, after)) = (line.Shots[number], read(number));
            foreach (int trace in Enumerable.Range(0, shot.Offsets.Length).Where(trace => shot.Live[trace]))
            {
                int place = (int)Math.Round((shot.Position + shot.Offsets[trace] / 2 - first) / bin);
                for (int t = 0; t < samples; t++)
                {
                    double zero = (t + line.Delay) * line.Interval;
                    double time = double.Hypot(zero, shot.Offsets[trace] / velocity.At(zero));
                    if (time < MostStretch * zero && time / line.Interval - line.Delay < samples)
                    {
                        Resampling.Read(before[trace], time / line.Interval - line.Delay, 0, value);
                        data[place][t] += value[0];
                        Resampling.Read(after[trace], time / line.Interval - line.Delay, 0, value);
                        primaries[place][t] += value[0];
                        fold[place][t]++;
                    }
                }
            }
        }
        for (int i = 0; i < fold.Values.Length; i++)
        {
            data.Values[i] /= Math.Max(1, fold.Values[i]);
            primaries.Values[i] /= Math.Max(1, fold.Values[i]);
        }
        return (data, primaries, first - line.Shots[0].Position, last - line.Shots[0].Position);
    }

    private static VelocityFunction Velocity(MarineLine line, int[] shots, Func<int, Panel> read)
    {
        Stations[] stations =
        [
            .. shots
                .Select(shot => line.Shots[shot])
                .SelectMany(shot => shot.Offsets.Select(offset => new Stations(shot.Position, shot.Position + offset))),
        ];
        float[] values = [.. shots.SelectMany(shot => read(shot).Values)];
        int[] live = [.. shots.SelectMany(shot => line.Shots[shot].Live).Index().Where(trace => trace.Item).Select(trace => trace.Index)];
        if (live.Length < 32)
        {
            return new([0], [MarineLine.WaterVelocity]);
        }
        var traces = new PlacedTraces(
            stations,
            new(1, stations.Length, values.Length / stations.Length, values),
            line.Delay * line.Interval
        );
        var set = new TraceSet(stations, live, [], line.Interval, traces.Take);
        return VelocityScan.Of(set, SurveyScales.Measure(set), Work.Serial)[0].Stacking;
    }
}
