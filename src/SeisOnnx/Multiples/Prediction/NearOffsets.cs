using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;

namespace SeisOnnx.Multiples;

/// <summary>Traces that were predicted for one shot, in order of offset.</summary>
internal sealed record MadeTraces(double[] Offsets, Panel Traces);

/// <summary>
/// Fills the gap between the source and the first channel by interpolation across gathers. Most multiples bounce there.
/// That follows each event's own moveout and dip, where a copy of the nearest trace suits the sea floor's reflection only.
/// </summary>
/// <param name="line">The line.</param>
/// <param name="arrivals">Its dominant period.</param>
/// <param name="muted">A shot's traces from time zero on, without the direct wave.</param>
internal sealed class NearOffsets(MarineLine line, FirstArrivals arrivals, Func<int, Panel> muted)
{
    // In stations. A wider gap is too much for one window.
    private const int WidestGap = 24;
    private const int TargetsInWindow = 96;

    // Flattened at the speed of water, the near traces change far less with offset than with midpoint.
    private static readonly KrigingParameters Approach = KrigingParameters.For(MoveoutKind.Normal, areal: false) with
    {
        OffsetWeight = 0.1,
    };
    private static readonly Velocities Water = new(0, 0, new([0], [MarineLine.WaterVelocity]), MarineLine.WaterVelocity);

    private readonly double[] _nearest =
    [
        .. line.Shots.Select(shot => shot.Offsets.Where((_, i) => shot.Live[i]).DefaultIfEmpty(double.NaN).MinBy(Math.Abs)),
    ];

    /// <summary>The made traces of the shots between two positions, by the shot's number. They do not depend on which others are asked for.</summary>
    public Dictionary<int, MadeTraces> Between(double first, double last, Work work)
    {
        double[] gaps = [.. _nearest.Where(double.IsFinite).Select(Math.Abs)];
        int width = gaps.Length == 0 ? 0 : (int)Math.Round(Statistics.Median<double>(gaps.AsSpan()) / line.Spacing);
        if (width is < 2 or > WidestGap)
        {
            return [];
        }
        (int Shot, int Trace)[] live =
        [
            .. from shot in line.Shots.Index()
            from trace in Enumerable.Range(0, shot.Item.Live.Length)
            where shot.Item.Live[trace] && Math.Abs(shot.Item.Offsets[trace]) < (width + 48) * line.Spacing
            select (shot.Index, trace),
        ];
        var stations = Array.ConvertAll(live, trace => Place(trace.Shot, line.Shots[trace.Shot].Offsets[trace.Trace]));
        var scales = new SurveyScales(
            line.Shots[0].Position,
            0,
            line.Spacing,
            3 * width * line.Spacing,
            IsAreal: false,
            1 / (arrivals.Period * line.Interval)
        );
        var neighbours = new Neighbourhood(stations, [.. Enumerable.Range(0, live.Length)], scales, Approach);

        double length = (double)TargetsInWindow / width * line.Spacing;
        int[][] windows =
        [
            .. Enumerable
                .Range(0, line.Shots.Count)
                .Where(shot => Math.Abs(_nearest[shot]) >= line.Spacing)
                .GroupBy(shot => (int)((line.Shots[shot].Position - line.Shots[0].Position) / length))
                .Select(window => window.ToArray())
                .Where(window => line.Shots[window[^1]].Position >= first && line.Shots[window[0]].Position <= last),
        ];
        var (made, meter) = (new MadeTraces[windows.Length][], work.Start("Filling the near offsets", windows.Length, "windows"));
        work.For(windows.Length, i =>
        {
            double[][] offsets = Array.ConvertAll(windows[i], shot => Missing(shot, width));
            Stations[] targets = [.. windows[i].SelectMany((shot, n) => offsets[n].Select(offset => Place(shot, offset)))];
            int[] around = neighbours.Around(targets);
            var known = new Panel(1, around.Length, line.SamplesFromZero);
            foreach (var (place, trace) in around.Index())
            {
                muted(live[trace].Shot)[live[trace].Trace].CopyTo(known[place]);
            }
            var recorded = new PlacedTraces(Array.ConvertAll(around, trace => stations[trace]), known, Start: 0);
            var predicted = new WindowInterpolation(scales, line.Interval, Approach, Water).Predict(recorded, targets);
            int[] Rows(int shot) => [.. Enumerable.Range(offsets[..shot].Sum(before => before.Length), offsets[shot].Length)];
            made[i] = [.. offsets.Select((own, shot) => new MadeTraces(own, predicted.Take(Rows(shot))))];
            meter.Advance(1);
        });
        return windows.Zip(made).SelectMany(window => window.First.Zip(window.Second)).ToDictionary();
    }

    // On the side of the shot's nearest trace. Reciprocity gives the other.
    private double[] Missing(int shot, int width)
    {
        int count = Math.Min(width, (int)Math.Round(Math.Abs(_nearest[shot]) / line.Spacing));
        return [.. Enumerable.Range(0, count).Select(station => Math.Sign(_nearest[shot]) * station * line.Spacing).Order()];
    }

    private Stations Place(int shot, double offset) => new(line.Shots[shot].Position, line.Shots[shot].Position + offset);
}
