using System.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>
/// Finds where a run of traces starts again: at the next cable, receiver line, azimuth sector or 2D line.
/// A gap, which the line crosses without changing its way, is no join.
/// </summary>
internal static class LineBreaks
{
    private const int ShortestPart = 3;
    private const int LongRun = 8;

    // In usual steps: a jump back, a jump to the side, and a jump ahead that no key accounts for.
    private const double Back = 3;
    private const double Aside = 8;
    private const double Ahead = 50;

    /// <summary>The places in the line at which a new part begins.</summary>
    public static List<int> Of(TracePath path, TraceIndex index, int[] traces) =>
        path.IsLine && MayHaveAny(path) ? Search(path.WithoutStrays(Back), index, traces) : [];

    /// <summary>
    /// Places that hint at a join, where nothing that tells position does: the sequence number within the line (byte 1) or the channel
    /// starts again, or the source point (byte 17) changes after a long run.
    /// </summary>
    public static List<int> Hinted(TraceIndex index, int[] traces)
    {
        List<int> Where(int shortest, Func<int, bool> isJoin)
        {
            List<int> joins = [];
            for (int i = 1; i <= traces.Length - ShortestPart; i++)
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
        bool ChannelRestarts(int i) => index.Keys[traces[i]].Channel == 1 && index.Keys[traces[i - 1]].Channel > ShortestPart;
        bool SourcePointChanges(int i) => index.Marks[traces[i]].SourcePoint != index.Marks[traces[i - 1]].SourcePoint;
        return Where(ShortestPart, i => SequenceRestarts(index, traces, i)) is [_, ..] sequences ? sequences
            : Where(ShortestPart, ChannelRestarts) is [_, ..] channels ? channels
            : Where(LongRun, SourcePointChanges);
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
                path.StepsTo(i) > Back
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
        for (int i = ShortestPart; i <= path.Points.Length - ShortestPart; i++)
        {
            if ((points.Count == 0 || i - points[^1] >= ShortestPart) && IsJoin(path, i, index, traces))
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
        Complex before = path.Points[point - 1] - path.Points[point - ShortestPart];
        Complex step = path.Points[point] - path.Points[point - 1];
        Complex after = path.Points[point + ShortestPart - 1] - path.Points[point];
        double steps = path.StepsTo(point);
        double leaving = TracePath.Cosine(before, step);
        double arriving = TracePath.Cosine(step, after);
        if (steps > Back && leaving < -0.5 && arriving < -0.5)
        {
            return true;
        }
        // Unsigned offsets turn about at the source, and may jump as they do.
        if (path.Kind == PathKind.Offset)
        {
            return false;
        }
        bool straight = Math.Min(TracePath.Length(before), TracePath.Length(after)) > 1.5 * path.Step;
        if (straight && TracePath.Cosine(before, after) < -0.8 && Math.Abs(leaving) < 0.5)
        {
            return true;
        }
        if (steps <= Back)
        {
            return false;
        }
        int place = path.Places[point];
        bool ahead = leaving > 0.7 && arriving > 0.7;
        if (SequenceRestarts(index, traces, place))
        {
            return true;
        }
        if (!path.IsOnTheGround)
        {
            // Lines are often numbered from 1001, 2001 and so on. No gap is several times as long as all the traces that there are.
            return steps > (ahead ? Math.Max(Ahead, 2.0 * traces.Length) : Aside);
        }
        return steps > (ahead ? Ahead : Aside) && !IsGap(index, traces, path.Places[point - 1], place, steps);
    }

    // Where traces are absent, the CDP or the channel skips about as many as the distance does.
    private static bool IsGap(TraceIndex index, int[] traces, int from, int to, double steps)
    {
        bool Skips(Func<int, long> key)
        {
            double skipped = (double)(key(traces[to]) - key(traces[from])) / (key(traces[from]) - key(traces[from - 1]));
            return skipped > 0.5 * steps && skipped < 3 * steps;
        }
        return Skips(trace => index.Keys[trace].Cdp) || Skips(trace => index.Keys[trace].Channel);
    }
}
