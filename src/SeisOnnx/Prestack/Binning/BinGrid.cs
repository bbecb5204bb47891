using System.Collections;
using System.Numerics;
using SeisOnnx.Geometry;

namespace SeisOnnx.Prestack;

/// <summary>
/// A regular grid of midpoints and offset vectors over a survey's recorded traces. Its cells are numbered by inline, then crossline,
/// then offset vector. The offset vectors are the multiples of the step that some recorded trace is nearest to.
/// </summary>
internal sealed class BinGrid
{
    // An empty cell is filled if recorded ones enclose it within this many station intervals.
    private const double Reach = 5;

    private readonly Complex _corner;
    private readonly (int Along, int Across)[] _offsets;
    private readonly Dictionary<(int Along, int Across), int> _offsetNumbers;
    private readonly BitArray _recorded;
    private readonly double _spacing;

    // The recorded traces and their cells, in the order of those.
    private readonly int[] _traces;
    private readonly int[] _homes;

    public BinGrid(string path, TraceSet set, SurveyScales scales, double bin, double offsetStep, double? azimuth)
    {
        Frame = new(set, scales, azimuth);
        Bin = bin;
        OffsetStep = offsetStep;
        _spacing = scales.Spacing;
        // A line has no bins across it.
        Complex Kept(Complex point) => scales.IsAreal ? point : point.Real;
        var traces = set
            .Live.Select(trace => Frame.Of(set.Stations[trace]))
            .Select(trace => (Midpoint: Kept(trace.Midpoint), Offset: Kept(trace.Offset)));
        var (firstAlong, crosslines) = Axis([.. traces.Select(trace => trace.Midpoint.Real)]);
        var (firstAcross, inlines) = Axis([.. traces.Select(trace => trace.Midpoint.Imaginary)]);
        _corner = new(firstAlong, firstAcross);
        _offsets =
        [
            .. traces.Select(trace => Nearest(trace.Offset / offsetStep)).Distinct().OrderBy(offset => (offset.Across, offset.Along)),
        ];
        if (!scales.IsAreal && _offsets[^1].Along <= 0)
        {
            Array.Reverse(_offsets);
        }
        double cells = crosslines * inlines * _offsets.Length;
        double most = Math.Min(Limits.CreatedTraces, (double)Limits.CreatedPerRecorded * set.Live.Length);
        if (cells > most)
        {
            throw new InputException(
                $"{path} would get {inlines:N0} x {crosslines:N0} bins of {_offsets.Length:N0} offsets, which is {cells:N0} traces from {set.Live.Length:N0}, "
                    + $"and the limit is {most:N0}. Its stations are {scales.Spacing:0.#} m apart. Give a larger --bin or --offset-step."
            );
        }
        Inlines = (int)inlines;
        Crosslines = (int)crosslines;
        _offsetNumbers = _offsets.Index().ToDictionary(offset => offset.Item, offset => offset.Index);
        _recorded = new((int)cells);
        _traces = [.. set.Live];
        _homes = [.. traces.Select(trace => CellOf(trace.Midpoint, trace.Offset))];
        Array.Sort(_homes, _traces);
        Array.ForEach(_homes, cell => _recorded[cell] = true);
    }

    public MidpointFrame Frame { get; }

    public double Bin { get; }

    public double OffsetStep { get; }

    public int Inlines { get; }

    public int Crosslines { get; }

    public int Offsets => _offsets.Length;

    public int Count => _recorded.Length;

    /// <summary>Whether it is a line with offsets to both sides.</summary>
    public bool IsSplitSpread => Inlines == 1 && _offsets[0].Along * (long)_offsets[^1].Along < 0;

    /// <summary>The round length that is nearest to a measured one, as stations are seldom on their pegs.</summary>
    public static double Round(double metres)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(metres)));
        double[] usual = [1, 1.25, 1.5, 2, 2.5, 3, 3.125, 3.75, 4, 5, 6, 6.25, 7.5, 8, 10];
        double nearest = decade * usual.MinBy(length => Math.Abs(Math.Log(decade * length / metres)));
        return Math.Abs(nearest / metres - 1) < 0.04 ? nearest : decade * Math.Round(metres / decade, 2);
    }

    /// <summary>The offset step that keeps about the recorded fold. It is a multiple of two bins, so that stations fall on a grid too.</summary>
    public static double UsualStep(TraceSet set, SurveyScales scales, double bin)
    {
        int Cells(Func<Stations, Complex> point, double size) =>
            set.Live.Select(trace => Nearest((point(set.Stations[trace]) - point(set.Stations[set.Live[0]])) / size)).Distinct().Count();
        var frame = new MidpointFrame(set, scales, null);
        Complex Kept(Complex point) => scales.IsAreal ? point : point.Real;
        var fold = set
            .Live.CountBy(trace => Nearest(Kept(frame.Of(set.Stations[trace]).Midpoint) / bin))
            .Select(count => count.Value)
            .Order()
            .ToArray();
        int full = fold[fold.Length * 9 / 10];
        int multiple = 1;
        while (Cells(trace => Kept(frame.Of(trace).Offset), 2 * bin * multiple) > (scales.IsAreal ? 4 : 1.6) * full && multiple < 1 << 20)
        {
            multiple *= 2;
        }
        return 2 * bin * multiple;
    }

    /// <summary>
    /// A usual step, halved while cells would average more than about two traces each and halving parts them. On a short line with a long spread,
    /// each midpoint has few of the survey's offsets, and those lie close together.
    /// </summary>
    public static double Uncrowded(double step, TraceSet set, SurveyScales scales, double bin)
    {
        const double MostInCell = 2.2;
        const double LeastParted = 1.3;
        if (scales.IsAreal)
        {
            return step;
        }
        var frame = new MidpointFrame(set, scales, null);
        int Held(double size) =>
            set
                .Live.Select(trace => frame.Of(set.Stations[trace]))
                .Select(trace => Nearest(new(trace.Midpoint.Real / bin, trace.Offset.Real / size)))
                .Distinct()
                .Count();
        while (step > 3 * bin && MostInCell * Held(step) < set.Live.Length && Held(step / 2) > LeastParted * Held(step))
        {
            step /= 2;
        }
        return step;
    }

    /// <summary>A cell's inline, crossline and offset vector, each counted from zero.</summary>
    public (int Inline, int Crossline, int Offset) PlaceOf(int cell) =>
        (cell / Offsets / Crosslines, cell / Offsets % Crosslines, cell % Offsets);

    /// <summary>An offset vector, along and across the inlines.</summary>
    public Complex OffsetOf(int number) => OffsetStep * new Complex(_offsets[number].Along, _offsets[number].Across);

    public Stations StationsOf(int cell)
    {
        var (inline, crossline, offset) = PlaceOf(cell);
        return Frame.At(_corner + Bin * new Complex(crossline, inline), OffsetOf(offset));
    }

    /// <summary>The recorded traces that lie in a cell, in the file's order.</summary>
    public int[] TracesIn(int cell)
    {
        if (!_recorded[cell])
        {
            return [];
        }
        int found = Array.BinarySearch(_homes, cell);
        int first = _homes.AsSpan(0, found).LastIndexOfAnyExcept(cell) + 1;
        int after = _homes.AsSpan(found).IndexOfAnyExcept(cell);
        return [.. _traces[first..(after < 0 ? _homes.Length : found + after)].Order()];
    }

    /// <summary>Whether a cell holds a recorded trace, or lies between two that do along one of the grid's axes. Nothing is extrapolated.</summary>
    public bool IsCovered(int cell)
    {
        var (inline, crossline, number) = PlaceOf(cell);
        var (along, across) = _offsets[number];
        bool Encloses(double step, Func<int, int> cellAt)
        {
            var steps = Enumerable.Range(1, (int)Math.Min(1000, Math.Ceiling(Reach * _spacing / step)));
            bool Holds(int distance) => cellAt(distance) is >= 0 and var other && _recorded[other];
            return steps.Any(Holds) && steps.Any(distance => Holds(-distance));
        }
        return _recorded[cell]
            || Encloses(Bin, distance => Cell(inline, crossline + distance, (along, across)))
            || Encloses(Bin, distance => Cell(inline + distance, crossline, (along, across)))
            || Encloses(OffsetStep, distance => Cell(inline, crossline, (along + distance, across)))
            || Encloses(OffsetStep, distance => Cell(inline, crossline, (along, across + distance)));
    }

    private static (int Along, int Across) Nearest(Complex point) =>
        (int.CreateSaturating(Math.Floor(point.Real + 0.5001)), int.CreateSaturating(Math.Floor(point.Imaginary + 0.5001)));

    // The first bin's centre and the count. The centres lie where the midpoints cluster: at the phase of the mean of exp(2 pi i x / bin).
    private (double First, double Count) Axis(double[] midpoints)
    {
        double phase =
            midpoints.Aggregate(Complex.Zero, (sum, x) => sum + Complex.FromPolarCoordinates(1, Math.Tau * x / Bin)).Phase / Math.Tau;
        double first = Math.Round(midpoints.Min() / Bin - phase);
        return ((first + phase) * Bin, Math.Round(midpoints.Max() / Bin - phase) - first + 1);
    }

    private int CellOf(Complex midpoint, Complex offset)
    {
        var (crossline, inline) = Nearest((midpoint - _corner) / Bin);
        return Cell(Math.Clamp(inline, 0, Inlines - 1), Math.Clamp(crossline, 0, Crosslines - 1), Nearest(offset / OffsetStep));
    }

    private int Cell(int inline, int crossline, (int, int) offset) =>
        (uint)inline < Inlines && (uint)crossline < Crosslines && _offsetNumbers.TryGetValue(offset, out int number)
            ? (inline * Crosslines + crossline) * Offsets + number
            : -1;
}
