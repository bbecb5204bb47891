using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>The live traces of a prestack file, before or after it was worked on.</summary>
/// <param name="Traces">Their numbers.</param>
/// <param name="StationsOf">The position of each.</param>
/// <param name="Read">Gives any of them.</param>
internal sealed record PrestackView(int[] Traces, Func<int, Stations> StationsOf, Func<int[], Panel> Read);

/// <summary>The pictures of prestack data that were restored or regularised: a gather in each domain, the stations, and the fold.</summary>
/// <param name="before">The input.</param>
/// <param name="after">The output.</param>
/// <param name="scales">The input's sizes.</param>
/// <param name="time">The traces' first time and their sample interval, in seconds.</param>
/// <param name="bin">The size of the bins in which fold is counted, in metres.</param>
internal sealed class PrestackPictures(
    PrestackView before,
    PrestackView after,
    SurveyScales scales,
    (double Start, double Interval) time,
    double bin
)
{
    private const int MostTraces = 200;
    private const int MostSamples = 750;
    private const int MapPixels = 330;

    private static readonly ColourScale Marks = new("", 0, 2, [0xFFFFFF, 0x0072B2, 0xD55E00]);

    /// <summary>The gathers pass through <paramref name="focus"/>, the position of a new trace.</summary>
    public PageSection[] All(Stations focus) =>
        [
            Gathers(focus),
            new(
                "Sources and receivers",
                "Of the live traces: sources in orange, and receivers in blue.",
                Figure.Row(Map("Before", before), Map("After", after))
            ),
            new("Fold", $"The live traces in each bin of {bin:0.##} m.", scales.IsAreal ? FoldMaps() : FoldAlongLine()),
        ];

    private PageSection Gathers(Stations focus)
    {
        double half = Math.Max(scales.Spacing / 2, 0.6 * bin);
        Domain[] domains =
        [
            new("Shot", "receiver", trace => trace.Source, trace => trace.Receiver, half),
            new("Receiver", "source", trace => trace.Receiver, trace => trace.Source, half),
            new("Offset", "midpoint", trace => trace.Offset, trace => trace.Midpoint, scales.IsAreal ? 8 * scales.Spacing : half),
            new("Midpoint", "offset", trace => trace.Midpoint, trace => trace.Offset.Magnitude, 0.6 * bin),
        ];
        var gathers = Array.ConvertAll(domains, domain => Gather(domain, focus));
        var scale = ColourScale.Amplitude(gathers.MaxBy(gather => gather.After.Count).After);
        Chart Draw(Domain domain, string when, Panel traces) =>
            new ImageChart(
                $"{domain.Name} gather, {when}",
                new($"Trace, by {domain.Order}", 0.5, traces.Count + 0.5),
                new("Time (ms)", 1000 * (time.Start - time.Interval / 2), 1000 * (time.Start + (traces.Samples - 0.5) * time.Interval)),
                traces,
                scale
            )
            {
                Width = 210,
            };
        return new(
            "Gathers in each domain",
            "All four pass through one new trace. Before and after show the same positions, on one colour scale.",
            Figure.Rows(
                [.. domains.Zip(gathers, (domain, gather) => Draw(domain, "before", gather.Before))],
                [.. domains.Zip(gathers, (domain, gather) => Draw(domain, "after", gather.After)), scale.Bar(300)]
            )
        );
    }

    // One column for each position along the gather, with the trace there that is nearest to the gather's key.
    private (Panel Before, Panel After) Gather(Domain domain, Stations focus)
    {
        (int Trace, double Away, Complex Along)[] Members(PrestackView view) =>
            [
                .. view
                    .Traces.Select(trace => (Trace: trace, At: view.StationsOf(trace)))
                    .Select(one =>
                        (
                            one.Trace,
                            Away: (domain.Key(one.At) - domain.Key(focus)).Magnitude,
                            Along: domain.Along(one.At) - domain.Along(focus)
                        )
                    )
                    .Where(member => member.Away <= domain.Tolerance),
            ];
        var (old, now) = (Members(before), Members(after));
        var next = now.Select(member => member.Along)
            .Where(along => along.Magnitude > bin / 2)
            .DefaultIfEmpty(bin)
            .MinBy(along => along.Magnitude);
        double step = Math.Max(bin, Math.Round(next.Magnitude / bin) * bin);
        var near = now.Select(member => member.Along).Where(along => !scales.IsAreal || Math.Abs((along / next).Imaginary) < 1);
        var direction = PrincipalAxis.DirectionOf(near.Append(next));
        Dictionary<double, int> Columns((int Trace, double Away, Complex Along)[] members) =>
            members
                .Where(member => !scales.IsAreal || Math.Abs((member.Along / direction).Imaginary) < 0.7 * step)
                .GroupBy(member => Math.Round((member.Along / direction).Real / step) + 0.0)
                .ToDictionary(
                    column => column.Key,
                    column => column.MinBy(member => (Math.Round(2 * member.Away / bin), member.Trace)).Trace
                );
        var (oldColumns, newColumns) = (Columns(old), Columns(now));
        double[] shown = [.. oldColumns.Keys.Union(newColumns.Keys).OrderBy(Math.Abs).Take(MostTraces).Order().DefaultIfEmpty()];
        int samples = Math.Min(MostSamples, before.Read([before.Traces[0]]).Samples);
        Panel Read(PrestackView view, Dictionary<double, int> columns)
        {
            var panel = new Panel(1, shown.Length, samples);
            foreach (var (i, column) in shown.Index().Where(column => columns.ContainsKey(column.Item)))
            {
                view.Read([columns[column]])[0][..samples].CopyTo(panel[i]);
            }
            return Preview.Finite(panel);
        }
        return (Read(before, oldColumns), Read(after, newColumns));
    }

    private ImageChart Map(string title, PrestackView view)
    {
        var (corner, size) = Square(trace => [trace.Source, trace.Receiver]);
        var map = new Panel(1, MapPixels, MapPixels);
        foreach (int kind in (int[])[1, 2])
        {
            foreach (var trace in view.Traces.Select(view.StationsOf))
            {
                var at = ((kind == 1 ? trace.Receiver : trace.Source) - corner) / size * (MapPixels - 2);
                // A source covers only half of a mark, so that both show where they share a line.
                for (int dot = 0; dot < (kind == 1 ? 4 : 2); dot++)
                {
                    map[(int)at.Real + dot % 2][MapPixels - 2 - (int)at.Imaginary + dot / 2] = kind;
                }
            }
        }
        return Plan(title, size, map, Marks);
    }

    private Figure FoldMaps()
    {
        var (corner, size) = Square(trace => [trace.Midpoint]);
        // Pixels of two bins or more, as the bins' own edges are not known and need not run north.
        int pixels = (int)Math.Clamp(size / (2 * bin), 1, MapPixels);
        Panel Count(PrestackView view)
        {
            var map = new Panel(1, pixels, pixels);
            foreach (var at in view.Traces.Select(trace => (view.StationsOf(trace).Midpoint - corner) / size * pixels))
            {
                map[(int)at.Real][pixels - 1 - (int)at.Imaginary] += (float)Math.Pow(bin * pixels / size, 2);
            }
            return map;
        }
        var (old, now) = (Count(before), Count(after));
        var scale = ColourScale.Decibels(1) with { Label = "Fold", Low = 0, High = Math.Max(old.Values.Max(), now.Values.Max()) };
        return Figure.Row(Plan("Before", size, old, scale), Plan("After", size, now, scale), scale.Bar(MapPixels));
    }

    private Figure FoldAlongLine()
    {
        var origin = after.StationsOf(after.Traces[0]).Midpoint;
        var direction = PrincipalAxis.DirectionOf(after.Traces.Select(trace => after.StationsOf(trace).Midpoint - origin));
        IEnumerable<double> Bins(PrestackView view) =>
            view.Traces.Select(trace => Math.Round(((view.StationsOf(trace).Midpoint - origin) / direction).Real / bin));
        double first = Bins(before).Concat(Bins(after)).Min();
        double count = Bins(before).Concat(Bins(after)).Max() - first + 1;
        double merged = Math.Ceiling(count / 400);
        Series Fold(string name, PrestackView view)
        {
            var counts = Bins(view).CountBy(number => (int)((number - first) / merged)).ToDictionary();
            return new(
                name,
                [
                    .. Enumerable
                        .Range(0, (int)Math.Ceiling(count / merged))
                        .Select(i => new Point(i * merged * bin, counts.GetValueOrDefault(i) / merged)),
                ]
            );
        }
        return Figure.Row(
            new LineChart("Fold", "Distance along the line (m)", "Traces in a bin", [Fold("Before", before), Fold("After", after)])
            {
                Width = 760,
            }
        );
    }

    private static ImageChart Plan(string title, double size, Panel values, ColourScale scale) =>
        new(title, new("East (m)", 0, size), new("North (m)", size, 0), values, scale) { Height = MapPixels };

    // The south-west corner and the side of a square that holds some points of all the traces.
    private (Complex Corner, double Size) Square(Func<Stations, Complex[]> pointsOf)
    {
        var points = before.Traces.Select(before.StationsOf).Concat(after.Traces.Select(after.StationsOf)).SelectMany(pointsOf);
        var low = new Complex(points.Min(point => point.Real), points.Min(point => point.Imaginary));
        var extent = new Complex(points.Max(point => point.Real), points.Max(point => point.Imaginary)) - low;
        double size = 1.04 * Math.Max(bin, Math.Max(extent.Real, extent.Imaginary));
        return (low + (extent - new Complex(size, size)) / 2, size);
    }

    private sealed record Domain(string Name, string Order, Func<Stations, Complex> Key, Func<Stations, Complex> Along, double Tolerance);
}
