using System.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>
/// Finds where a run of traces starts again: at the next cable, receiver line, azimuth sector or 2D line.
/// A gap, which the line crosses without changing its way, is no join.
/// </summary>
internal static class LineBreaks
{
    private static readonly Thresholds Rule = new();

    /// <summary>The places in the line at which a new part begins.</summary>
    public static List<int> Of(TracePath path, TraceIndex index, int[] traces) =>
        path.IsLine && MayHaveAny(path) ? Search(path.WithoutStrays(Rule.Back), index, traces) : [];

    /// <summary>
    /// Places that hint at a join, where nothing that tells position does: the sequence number within the line (byte 1) or the channel
    /// starts again, or the source point (byte 17) changes after a long run.
    /// </summary>
    public static List<int> Hinted(TraceIndex index, int[] traces)
    {
        List<int> Where(int shortest, Func<int, bool> isJoin)
        {
            List<int> joins = [];
            for (int i = 1; i <= traces.Length - Rule.ShortestPart; i++)
            {
                if (isJoin(i))
                {
                    if (i - joins.LastOrDefault() < shortest && joins.Count > 0)
                    {
                        return [];
                    }
                    joins.Add(i);
                }
            }
            return joins;
        }
        bool ChannelRestarts(int i) => index.Keys[traces[i]].Channel == 1 && index.Keys[traces[i - 1]].Channel > Rule.ShortestPart;
        bool SourcePointChanges(int i) => index.Marks[traces[i]].SourcePoint != index.Marks[traces[i - 1]].SourcePoint;
        return Where(Rule.ShortestPart, i => SequenceRestarts(index, traces, i)) is [_, ..] sequences ? sequences
            : Where(Rule.ShortestPart, ChannelRestarts) is [_, ..] channels ? channels
            : Where(Rule.LongRun, SourcePointChanges);
    }

    private static bool SequenceRestarts(TraceIndex index, int[] traces, int place)
    {
        int first = index.Marks[traces[0]].LineSequence;
        return index.Marks[traces[place]].LineSequence is > 0 and var here
            && here <= Math.Max(1, first)
            && index.Marks[traces[place - 1]].LineSequence > here;
    }

    private static bool MayHaveAny(TracePath path)
    {
        for (int i = 1; i < path.Points.Length; i++)
        {
            if (
                path.StepsTo(i) > Rule.Back
                || (i > 2 && TracePath.Cosine(path.Points[i] - path.Points[i - 1], path.Points[i - 2] - path.Points[i - 3]) < 0)
            )
            {
                return true;
            }
        }
        return false;
    }

    private static List<int> Search(TracePath path, TraceIndex index, int[] traces)
    {
        List<int> points = [];
        for (int i = Rule.ShortestPart; i <= path.Points.Length - Rule.ShortestPart; i++)
        {
            if ((points.Count == 0 || i - points[^1] >= Rule.ShortestPart) && IsJoin(path, i, index, traces))
            {
                points.Add(i);
            }
        }
        // Traces without a position may lie at a join. They are dealt out so that the parts are equal, if they can be.
        int size = traces.Length / (points.Count + 1);
        int PlaceOf(int point, int number) =>
            (number + 1) * size is var even && even > path.Places[point - 1] && even < path.Places[point] ? even : path.Places[point];
        return [.. points.Select(PlaceOf)];
    }

    private static bool IsJoin(TracePath path, int point, TraceIndex index, int[] traces)
    {
        Complex before = path.Points[point - 1] - path.Points[point - Rule.ShortestPart];
        Complex step = path.Points[point] - path.Points[point - 1];
        Complex after = path.Points[point + Rule.ShortestPart - 1] - path.Points[point];
        double steps = path.StepsTo(point);
        double leaving = TracePath.Cosine(before, step);
        double arriving = TracePath.Cosine(step, after);
        if (steps > Rule.Back && leaving < Rule.BackCosine && arriving < Rule.BackCosine)
        {
            return true;
        }
        // Unsigned offsets turn about at the source, and may jump as they do.
        if (path.Kind == PathKind.Offset)
        {
            return false;
        }
        bool straight = Math.Min(TracePath.Length(before), TracePath.Length(after)) > Rule.StraightSteps * path.Step;
        if (straight && TracePath.Cosine(before, after) < Rule.ReversedCosine && Math.Abs(leaving) < Rule.SidewaysCosine)
        {
            return true;
        }
        if (steps <= Rule.Back)
        {
            return false;
        }
        int place = path.Places[point];
        bool ahead = leaving > Rule.AheadCosine && arriving > Rule.AheadCosine;
        if (SequenceRestarts(index, traces, place))
        {
            return true;
        }
        if (!path.IsOnTheGround)
        {
            // Lines are often numbered from 1001, 2001 and so on. No gap is several times as long as all the traces that there are.
            return steps > (ahead ? Math.Max(Rule.Ahead, 2.0 * traces.Length) : Rule.Aside);
        }
        return steps > (ahead ? Rule.Ahead : Rule.Aside) && !IsGap(index, traces, path.Places[point - 1], place, steps);
    }

    // Where traces are absent, the CDP or the channel skips about as many as the distance does.
    private static bool IsGap(TraceIndex index, int[] traces, int from, int to, double steps)
    {
        bool Skips(Func<int, long> key)
        {
            double skipped = (double)(key(traces[to]) - key(traces[from])) / (key(traces[from]) - key(traces[from - 1]));
            return skipped > Rule.LeastSkipped * steps && skipped < Rule.MostSkipped * steps;
        }
        return Skips(trace => index.Keys[trace].Cdp) || Skips(trace => index.Keys[trace].Channel);
    }

    private sealed record Thresholds
    {
        /// <summary>In traces. A part needs so many to have a direction of its own.</summary>
        public int ShortestPart { get; init; } = 3;

        /// <summary>In traces. Stacks repeat a source point over fewer, which hints at no join.</summary>
        public int LongRun { get; init; } = 8;

        /// <summary>In usual steps: a jump back. Wandering positions go back by less.</summary>
        public double Back { get; init; } = 3;

        /// <summary>In usual steps: a jump to the side. A skid around an obstacle is shorter.</summary>
        public double Aside { get; init; } = 8;

        /// <summary>In usual steps: a jump ahead that no key accounts for. A shorter one is a gap.</summary>
        public double Ahead { get; init; } = 50;

        /// <summary>Between a jump and the line on both sides: over 120 degrees is a return to the start.</summary>
        public double BackCosine { get; init; } = -0.5;

        /// <summary>Between a jump and the line on both sides: within about 45 degrees, the line goes on.</summary>
        public double AheadCosine { get; init; } = 0.7;

        /// <summary>Between the parts on either side: over about 145 degrees, the next line runs back beside this one.</summary>
        public double ReversedCosine { get; init; } = -0.8;

        /// <summary>In size, for the step between such lines: it is within 30 degrees of square to them.</summary>
        public double SidewaysCosine { get; init; } = 0.5;

        /// <summary>In usual steps: what two steps must cover for their direction to be believed.</summary>
        public double StraightSteps { get; init; } = 1.5;

        /// <summary>Numbers skipped for each step of a jump that is a gap. It is loose, as spacings vary.</summary>
        public double LeastSkipped { get; init; } = 0.5;

        /// <summary>The same from above. More is a new range of numbers.</summary>
        public double MostSkipped { get; init; } = 3;
    }
}
