using System.Numerics;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>What a path follows from trace to trace.</summary>
internal enum PathKind
{
    Receiver,
    Midpoint,
    Source,
    Bin,
    Offset,
    Cdp,
    Channel,
}

/// <summary>Where each trace of a line lies, on the ground or along a key, as x + iy in the header's own units.</summary>
internal sealed class TracePath
{
    // Medians are taken over this many steps, spread along the line.
    private const int Sampled = 15;

    private static readonly Thresholds Rule = new();

    private TracePath(PathKind kind, int[] places, Complex[] points)
    {
        Kind = kind;
        Places = places;
        Points = points;
        double[] lengths = new double[Math.Min(Sampled, points.Length - 1)];
        for (int i = 0; i < lengths.Length; i++)
        {
            int at = SampleAt(i, points.Length - 1);
            lengths[i] = Length(points[at + 1] - points[at]) / (places[at + 1] - places[at]);
        }
        Step = StationSpacing.MedianOfMovingSteps(lengths);
        int straight = 0;
        for (int i = 2; i < points.Length; i++)
        {
            double cosine = Cosine(points[i - 1] - points[i - 2], points[i] - points[i - 1]);
            straight += cosine > Rule.StraightCosine ? 1 : 0;
            Turns += cosine < Rule.TurnCosine ? 1 : 0;
        }
        IsLine = Step > 0 && straight >= Rule.StraightShare * (points.Length - 2);
    }

    public PathKind Kind { get; }

    public bool IsOnTheGround => Kind <= PathKind.Bin;

    /// <summary>The place in the line of each point. A dead trace with a blank field has none.</summary>
    public int[] Places { get; }

    public Complex[] Points { get; }

    /// <summary>The usual distance from a trace to the next.</summary>
    public double Step { get; }

    /// <summary>How often it doubles back.</summary>
    public int Turns { get; }

    /// <summary>Whether most steps go the way of the one before.</summary>
    public bool IsLine { get; }

    /// <summary>By the receivers, the CDPs' coordinates, the sources or the bins, whichever first moves. Null if none does.</summary>
    public static TracePath? OnTheGround(TraceIndex index, int[] traces) => FirstMoving(index, traces, PathKind.Receiver, PathKind.Bin);

    /// <summary>By the offset, the CDP number or the channel, whichever first moves. Null if none does.</summary>
    public static TracePath? AlongAKey(TraceIndex index, int[] traces) => FirstMoving(index, traces, PathKind.Offset, PathKind.Channel);

    /// <summary>Null unless the field changes at most of the traces.</summary>
    public static TracePath? Of(TraceIndex index, int[] traces, PathKind kind)
    {
        int samples = Math.Min(Sampled, traces.Length - 1);
        int moves = 0;
        int blanks = 0;
        for (int i = 0; i < samples; i++)
        {
            int at = SampleAt(i, traces.Length - 1);
            Complex from = PointOf(index, traces[at], kind);
            Complex to = PointOf(index, traces[at + 1], kind);
            bool blank = IsBlank(index, traces[at], from) || IsBlank(index, traces[at + 1], to);
            blanks += blank ? 1 : 0;
            moves += !blank && from != to ? 1 : 0;
        }
        if (moves == 0 || moves < Rule.MovingShare * (samples - blanks))
        {
            return null;
        }
        int[] places = new int[traces.Length];
        var points = new Complex[traces.Length];
        int count = 0;
        for (int i = 0; i < traces.Length; i++)
        {
            places[count] = i;
            points[count] = PointOf(index, traces[i], kind);
            count += IsBlank(index, traces[i], points[count]) ? 0 : 1;
        }
        Array.Resize(ref places, count);
        Array.Resize(ref points, count);
        return count < 3 ? null : new(kind, places, points);
    }

    public static Complex PointOf(TraceIndex index, int trace, PathKind kind)
    {
        ref var marks = ref index.Marks[trace];
        ref var stations = ref index.Stations[trace];
        ref var keys = ref index.Keys[trace];
        return kind switch
        {
            PathKind.Receiver => Position(marks.Units, stations.Scalar, stations.GroupX, stations.GroupY),
            PathKind.Midpoint => Position(marks.Units, stations.Scalar, marks.CdpX, marks.CdpY),
            PathKind.Source => Position(marks.Units, stations.Scalar, stations.SourceX, stations.SourceY),
            PathKind.Bin => new Complex(keys.Crossline, keys.Inline),
            PathKind.Offset => keys.Offset,
            PathKind.Cdp => keys.Cdp,
            _ => keys.Channel,
        };
    }

    /// <summary>Faster than <see cref="Complex.Magnitude"/>, and coordinates are far from overflowing.</summary>
    public static double Length(Complex step) => Math.Sqrt(step.Real * step.Real + step.Imaginary * step.Imaginary);

    /// <summary>Of the angle between two steps, or zero if either has no length.</summary>
    public static double Cosine(Complex a, Complex b) =>
        Length(a) * Length(b) is > 0 and var lengths ? (a.Real * b.Real + a.Imaginary * b.Imaginary) / lengths : 0;

    /// <summary>The length of the step to a point from the one before, in usual steps for each trace that it passes.</summary>
    public double StepsTo(int point) => Length(Points[point] - Points[point - 1]) / Step / (Places[point] - Places[point - 1]);

    /// <summary>The path without the points that lie over some steps from the points on both sides.</summary>
    public TracePath WithoutStrays(double steps)
    {
        int last = Points.Length - 1;
        int[] kept = [.. Enumerable.Range(0, last + 1).Where(i => (i > 0 && StepsTo(i) <= steps) || (i < last && StepsTo(i + 1) <= steps))];
        return kept.Length < 3 ? this : new(Kind, Array.ConvertAll(kept, i => Places[i]), Array.ConvertAll(kept, i => Points[i]));
    }

    private static Complex Position(short units, short scalar, int x, int y) =>
        new MapUnits(units, Feet: false).Unpacked(TraceHeader.Factor(scalar) * new Complex(x, y));

    // Multiples of the golden ratio spread evenly, and never fall in step with the length of a cable or a line.
    private static int SampleAt(int number, int steps) => steps <= Sampled ? number : (int)((number + 1) * 0.6180339887 % 1 * steps);

    private static bool IsBlank(TraceIndex index, int trace, Complex point) =>
        point == default && index.States[trace] == TraceState.Missing;

    private static TracePath? FirstMoving(TraceIndex index, int[] traces, PathKind first, PathKind last)
    {
        for (var kind = first; kind <= last; kind++)
        {
            if (Of(index, traces, kind) is { } path)
            {
                return path;
            }
        }
        return null;
    }

    private sealed record Thresholds
    {
        /// <summary>Between two steps: within 60 degrees, they go one way. Crooked lines bend by less.</summary>
        public double StraightCosine { get; init; } = 0.5;

        /// <summary>Between two steps: beyond 120 degrees, the path doubles back.</summary>
        public double TurnCosine { get; init; } = -0.5;

        /// <summary>Of the steps, for the path to be a line. In random order about a third go on.</summary>
        public double StraightShare { get; init; } = 0.6;

        /// <summary>Of the steps, for a field to tell position. One that pairs of traces share moves at a half.</summary>
        public double MovingShare { get; init; } = 0.6;
    }
}
