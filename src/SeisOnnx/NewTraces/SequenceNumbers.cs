using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A header field that counts traces, through the file or anew in each gather or line.</summary>
/// <param name="Field">Where it is.</param>
/// <param name="First">The number that it starts from.</param>
/// <param name="Starts">The positions in the output at which it starts.</param>
internal sealed record SequenceNumbers(HeaderField Field, long First, int[] Starts)
{
    /// <summary>The fields of a file that are sequence numbers. Others, such as an inline number in the same bytes, are not.</summary>
    public static IEnumerable<SequenceNumbers> Find(Expansion plan, bool cdpGathers)
    {
        HeaderField[] fields =
        [
            TraceHeader.LineSequence,
            TraceHeader.FileSequence,
            .. cdpGathers ? [TraceHeader.CdpTrace] : (HeaderField[])[],
        ];
        int last = plan.File.Layout.Traces - 1;
        foreach (var field in fields.Where(field => TraceKey.Numbers.All(key => key.Field(plan.Index)?.Byte != field.Byte)))
        {
            long At(int trace) => field.Read(plan.RecordedHeader(trace), plan.File.Layout.Codec.BigEndian);
            // A trace's number in its CDP gather may instead be that of its offset class, which skips where traces are absent.
            if (At(1) <= At(0) || (field == TraceHeader.CdpTrace && plan.Options.Upsample == 1 && !Restarts(plan, At).Counted))
            {
                continue;
            }
            int[] starts =
                At(last) - At(0) >= last ? [0]
                : plan.Grids is [{ IsCube: true }, ..] && IsStoredByGrid(plan) ? LineStarts(plan)
                : Restarts(plan, At).Starts;
            yield return new(field, At(0), starts);
        }
    }

    public long NumberAt(int position)
    {
        int run = Array.BinarySearch(Starts, position);
        return First + position - Starts[run < 0 ? ~run - 1 : run];
    }

    private static bool IsStoredByGrid(Expansion plan) =>
        plan.Grids.Zip(plan.Grids.Skip(1)).All(pair => pair.First.Members.Max() < pair.Second.Members.Min());

    // New lines of a cube start a sequence too, and have no recorded trace to show it.
    private static int[] LineStarts(Expansion plan)
    {
        IEnumerable<IEnumerable<int>> Lines(TraceGrid cube) =>
            !IsByCrossline(cube)
                ? cube.Cells!.Chunk(cube.Traces)
                : Enumerable.Range(0, cube.Traces).Select(column => Enumerable.Range(0, cube.Lines).Select(line => cube[line, column]));
        return
        [
            .. plan
                .Grids.SelectMany(Lines)
                .Select(line => line.Where(trace => trace >= 0).DefaultIfEmpty().Min())
                .Append(0)
                .Distinct()
                .Order(),
        ];
    }

    private static bool IsByCrossline(TraceGrid cube) =>
        Math.Abs(cube[cube.Lines / 2, cube.Traces / 2] - cube[cube.Lines / 2 - 1, cube.Traces / 2]) == 1;

    // Where the recorded numbers fall back, and whether they otherwise rise by one.
    private static (int[] Starts, bool Counted) Restarts(Expansion plan, Func<int, long> at)
    {
        List<int> starts = [0];
        bool counted = true;
        long before = at(0);
        for (int trace = 1; trace < plan.File.Layout.Traces; trace++)
        {
            long number = at(trace);
            if (number <= before)
            {
                starts.Add(plan.Positions[trace]);
            }
            counted &= number <= before + 1;
            before = number;
        }
        return ([.. starts], counted);
    }
}
