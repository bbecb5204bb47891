namespace SeisOnnx.Geometry;

/// <summary>Parts the sensors of a multicomponent file, by their identification codes or else by their turns at each station.</summary>
internal static class Components
{
    private static readonly Thresholds Rule = new();

    /// <summary>The components, or null if there is only one.</summary>
    public static List<Layer>? Find(TraceIndex index, int[] traces, NeighbourMisfit likeness) =>
        (TraceCodes.AnyIsSpecial(index.Codes) ? ByCode(index, traces) : null) ?? ByTurn(index, traces, likeness);

    private static List<Layer>? ByCode(TraceIndex index, int[] traces)
    {
        short[] codes = Array.ConvertAll(traces, trace => index.Codes[trace]);
        var counts = TraceCodes.Tally(codes);
        int commonest = counts.Values.DefaultIfEmpty().Max();
        HashSet<int> sensors = [.. counts.Where(code => code.Value > Rule.RarestCode * commonest).Select(code => code.Key)];
        if (sensors.Count < 2 || commonest < Rule.FewestStations / 2)
        {
            return null;
        }
        foreach (ref short code in codes.AsSpan())
        {
            code = sensors.Contains(code) ? code : default;
        }
        if (PeriodOf(codes) is > 1 and var period)
        {
            Repeat(codes, period);
        }
        TakeNearest(codes, traces, index);
        int next = 0;
        return Layer.By(traces, "component", _ => codes[next++], component: code => code);
    }

    // The distance at which the known codes repeat best: one where each component is a block of traces.
    private static int PeriodOf(short[] codes)
    {
        double Agreement(int lag)
        {
            var known = Enumerable.Range(lag, Math.Max(0, codes.Length - lag)).Where(i => codes[i] != 0 && codes[i - lag] != 0);
            return known.Select(i => codes[i] == codes[i - lag] ? 1.0 : 0).DefaultIfEmpty().Average();
        }
        return Enumerable.Range(1, Rule.MostAtAStation).FirstOrDefault(lag => Agreement(lag) > Rule.Repeating, 1);
    }

    private static void Repeat(short[] codes, int period)
    {
        for (int i = period; i < codes.Length; i++)
        {
            codes[i] = codes[i] == 0 ? codes[i - period] : codes[i];
        }
        for (int i = codes.Length - period - 1; i >= 0; i--)
        {
            codes[i] = codes[i] == 0 ? codes[i + period] : codes[i];
        }
    }

    // A dead trace between two blocks belongs to the one whose end is nearer on the ground.
    private static void TakeNearest(short[] codes, int[] traces, TraceIndex index)
    {
        double Apart(int a, int b)
        {
            var first = index.Stations[traces[a]];
            var second = index.Stations[traces[b]];
            double offsets = (double)index.Keys[traces[a]].Offset - index.Keys[traces[b]].Offset;
            double receivers = double.Hypot((double)first.GroupX - second.GroupX, (double)first.GroupY - second.GroupY);
            double channels = (double)index.Keys[traces[a]].Channel - index.Keys[traces[b]].Channel;
            return Math.Abs(offsets) + receivers + Math.Abs(channels);
        }
        foreach (var (i, (left, right)) in Gaps.Neighbours(Array.ConvertAll(codes, code => code != 0)).Index())
        {
            codes[i] = codes[Apart(i, left) <= Apart(i, right) ? left : right];
        }
    }

    // Every station has the same few traces in a row, which only the samples can confirm: offsets that are rounded repeat too.
    private static List<Layer>? ByTurn(TraceIndex index, int[] traces, NeighbourMisfit likeness)
    {
        int count = 1;
        while (count < traces.Length && count <= Rule.MostAtAStation && AreAtOneStation(index, traces[0], traces[count]))
        {
            count++;
        }
        if (count == 1 || count > Rule.MostAtAStation || traces.Length % count != 0 || traces.Length < Rule.FewestStations * count)
        {
            return null;
        }
        return AreInTurns(index, traces, count) ? InTurns(traces, count, likeness) : null;
    }

    private static bool AreInTurns(TraceIndex index, int[] traces, int count) =>
        Enumerable
            .Range(1, traces.Length - 1)
            .Where(i => index.IsLive(traces[i - 1]) && index.IsLive(traces[i]))
            .All(i => AreAtOneStation(index, traces[i - 1], traces[i]) == (i % count != 0));

    private static List<Layer>? InTurns(int[] traces, int count, NeighbourMisfit likeness)
    {
        int next = 0;
        var layers = Layer.By(traces, "component", _ => 1 + next++ % count, component: turn => -turn);
        return Layer.AreDistinct(layers, NeighbourMisfit.Neighbours(traces), likeness) ? layers : null;
    }

    private static bool AreAtOneStation(TraceIndex index, int first, int second)
    {
        ref var a = ref index.Keys[first];
        ref var b = ref index.Keys[second];
        ref var here = ref index.Stations[first];
        ref var there = ref index.Stations[second];
        bool placed = a.Offset != 0 || here.GroupX != 0 || here.GroupY != 0;
        return a.Shot == b.Shot
            && a.Offset == b.Offset
            && here.GroupX == there.GroupX
            && here.GroupY == there.GroupY
            && (placed || a.Cdp == b.Cdp)
            && a.Inline == b.Inline
            && a.Crossline == b.Crossline;
    }

    private sealed record Thresholds
    {
        /// <summary>In traces: three sources into three sensors.</summary>
        public int MostAtAStation { get; init; } = 9;

        /// <summary>Fewer cannot show that the traces come in turns.</summary>
        public int FewestStations { get; init; } = 8;

        /// <summary>As a share of the commonest code's traces. Other programs give the code 1 to the few traces that they restore.</summary>
        public double RarestCode { get; init; } = 0.25;

        /// <summary>The share of the codes that equal the one a period before. With two components, chance gives a half.</summary>
        public double Repeating { get; init; } = 0.7;
    }
}
