using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>
/// Stacks of a step's input and result, along the middle of a line or a swath. Both have the gain and the one velocity function that are
/// found on the result, so their difference is the stack of what was removed. It reads a bounded number of traces.
/// </summary>
/// <param name="Before">The input's stack.</param>
/// <param name="After">The result's.</param>
/// <param name="BinMetres">The distance between their traces.</param>
/// <param name="Start">The time of their first sample, in seconds.</param>
internal sealed record BruteStack(Panel Before, Panel After, double BinMetres, double Start)
{
    private const int MostBins = 330;
    private const int MostFold = 32;
    private const int MostSamples = 2000;
    private const int LeastFold = 3;
    private const int FewestBins = 8;
    private const int BinsScanned = 32;
    private const double MostStretch = 1.5;

    // How far to either side of the middle a midpoint may lie, in bins.
    private const int Reach = 8;

    /// <summary>Null unless the traces have positions, and overlap enough to be stacked.</summary>
    /// <param name="input">The survey as it was read.</param>
    /// <param name="output">A file with the same traces.</param>
    /// <param name="outcome">Each trace's state in it.</param>
    /// <param name="selected">The only traces to take, if not all.</param>
    public static BruteStack? Of(Survey input, TraceFile output, TraceState[] outcome, int[]? selected)
    {
        if (
            input.Geometry is { Kind: GeometryKind.Cube } or { Kind: GeometryKind.Section, Grids.Count: 1 }
            || input.SampleIntervalMicroseconds <= 0
        )
        {
            return null;
        }
        var stations = input.Table.Stations;
        int[] placed = Placed(input, selected);
        bool isPrestack = placed.Any(trace => stations[trace].Offset != stations[placed[0]].Offset);
        double bin = isPrestack ? StationSpacing.FinerOfReceiversAndShots(stations, placed) / 2 : 0;
        int[][] bins = double.IsFinite(bin) && bin > 0 ? Binned(stations, placed, bin) : [];
        int[][] full = Array.FindAll(bins, traces => traces.Length >= LeastFold);
        if (full.Length < FewestBins)
        {
            return null;
        }

        int[] all = [.. bins.SelectMany(traces => traces)];
        var timed = input.Arranged(input.Geometry with { Grids = [TraceGrid.Line("the stack", all)] }, commonTime: true);
        var whole = timed.Whole(0);
        var window = whole with { Samples = whole.Samples with { Count = Math.Min(whole.Samples.Count, MostSamples) } };
        (Panel Before, Panel After) Read(int[] traces)
        {
            Panel From(TraceFile file, TraceState[] states) =>
                new WindowReader(file, timed.Index, timed.Corrections)
                    .Read(window with { Traces = Extent.Whole(traces.Length) }, traces, states)
                    .Finite();
            var before = From(input.File, input.Index.States);
            var after = From(output, outcome);
            // Gained by the input, a weak channel that was replaced would outshine all others.
            DisplayGain.Apply(after, before);
            return (before, after);
        }

        double interval = input.RequireInterval();
        double start = timed.StartTime(window);
        int[] scanned = [.. full.Skip((full.Length - BinsScanned) / 2).Take(BinsScanned).SelectMany(traces => traces)];
        var velocity = Velocity(new(Array.ConvertAll(scanned, trace => stations[trace]), Read(scanned).After, start), interval);
        var blank = new Panel(1, bins.Length, window.Samples.Count);
        var stack = new BruteStack(blank, blank.Blank(), bin, start);
        double[] velocities = [.. Enumerable.Range(0, blank.Samples).Select(t => velocity.At(start + t * interval))];
        foreach (var (place, traces) in bins.Index().Where(cell => cell.Item.Length > 0))
        {
            stack.Sum(place, Read(traces), Array.ConvertAll(traces, trace => stations[trace].Offset.Magnitude), velocities, interval);
        }
        return stack;
    }

    // The recorded traces of one component that have a position.
    private static int[] Placed(Survey survey, int[]? selected)
    {
        var table = survey.Table;
        bool IsPlaced(int trace) =>
            table.Roles[trace] == TraceRole.Seismic
            && survey.Index.States[trace].HasData()
            && table.Stations[trace] != default
            && !table.Strays[trace];
        int[] placed = [.. (selected ?? Enumerable.Range(0, survey.Traces)).Where(IsPlaced)];
        return Array.FindAll(placed, trace => table.Components[trace] == table.Components[placed[0]]);
    }

    // Bins lie along the midpoints' longest direction. Each takes the traces nearest to its own middle, which follows a crooked line.
    private static int[][] Binned(Stations[] stations, int[] placed, double bin)
    {
        var axis = PrincipalAxis.Of(Array.ConvertAll(Subsample.Evenly(placed, 4096), trace => stations[trace].Midpoint));
        double Along(int trace) => axis.AlongAndAcross(stations[trace].Midpoint).Real / bin;
        double Across(int trace) => axis.AlongAndAcross(stations[trace].Midpoint).Imaginary / bin;
        double centre = Statistics.Median(Subsample.Evenly(placed, 4096).Select(Along));
        int BinOf(int trace) => (int)Math.Round(Along(trace) - centre);
        var near = placed.Where(trace => Math.Abs(Along(trace) - centre) < MostBins / 2).ToLookup(BinOf);
        int[] Members(int number)
        {
            double middle = Statistics.Median(near[number].Select(Across).DefaultIfEmpty());
            return
            [
                .. near[number]
                    .Where(trace => Math.Abs(Across(trace) - middle) <= Reach)
                    .GroupBy(trace => Math.Round(Math.Abs(Across(trace) - middle)))
                    .OrderBy(strip => strip.Key)
                    .SelectMany(strip => Subsample.Evenly([.. strip], MostFold))
                    .Take(MostFold),
            ];
        }
        int first = near.Min(cell => cell.Key);
        return [.. Enumerable.Range(first, near.Max(cell => cell.Key) - first + 1).Select(Members)];
    }

    private static VelocityFunction Velocity(PlacedTraces traces, double interval)
    {
        var set = new TraceSet(traces.Stations, [.. Enumerable.Range(0, traces.Count)], [], interval, traces.Take);
        return VelocityScan.Of(set, SurveyScales.Measure(set), Work.Serial)[0].Stacking;
    }

    // Dividing by the root of the fold leaves noise at one level, so the ends of the line and the mute do not outshine the rest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int place, (Panel Before, Panel After) gather, double[] offsets, double[] velocities, double interval)
    {
        float[] fold = new float[velocities.Length];
        Span<float> value = stackalloc float[1];
        for (int trace = 0; trace < offsets.Length; trace++)
        {
            for (int t = 0; t < fold.Length; t++)
            {
                double zero = Start + t * interval;
                double lag = offsets[trace] / velocities[t];
                double time = Math.Sqrt(zero * zero + lag * lag);
                double sample = (time - Start) / interval;
                if (time < MostStretch * zero && sample < fold.Length)
                {
                    Resampling.Read(gather.Before[trace], sample, 0, value);
                    Before[place][t] += value[0];
                    Resampling.Read(gather.After[trace], sample, 0, value);
                    After[place][t] += value[0];
                    fold[t]++;
                }
            }
        }
        TensorPrimitives.Max(fold, 1, fold);
        TensorPrimitives.Sqrt(fold, fold);
        TensorPrimitives.Divide(Before[place], fold, Before[place]);
        TensorPrimitives.Divide(After[place], fold, After[place]);
    }
}
