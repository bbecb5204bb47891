using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

internal enum GeometryKind
{
    Section,
    Gathers,
    Cube,
    Prestack3D,
}

/// <summary>How a file's traces are arranged, worked out from its headers.</summary>
internal sealed record SurveyGeometry(GeometryKind Kind, IReadOnlyList<TraceGrid> Grids, string Description)
{
    // Stacks often repeat a shot-point number on up to 16 neighbouring traces. So where nothing else marks the runs of a key as gathers,
    // they must be this long on average, and longer still if the CDPs run on like a stack's.
    private const int ConvincingRun = 8,
        ConvincingRunInStack = 20;

    public static SurveyGeometry Find(TraceFile file, TraceIndex index, ReadOptions options)
    {
        var chosen = GatherKey.Parse(options);
        var keys = index.Keys;
        if (file.Layout.Container == Container.Npy)
        {
            return OfArray(file, chosen);
        }
        if (chosen is not null)
        {
            return chosen.Field is null ? Section(keys.Length) : Gathers(Runs(keys, k => k.Chosen), chosen.Name, i => $"{keys[i].Chosen}");
        }

        var bins = new CubeBins(index, 0, keys.Length);
        if (!bins.IsArea)
        {
            return FindGathers(keys, binned: false) ?? Section(keys.Length, bins.IsCrooked ? ", along a crooked line through a cube" : "");
        }
        // Sparse shots may share no bin. Their offsets vary from trace to trace and their shot numbers do not follow the inlines or crosslines.
        bool shots =
            Runs(keys, k => k.Offset).Count > keys.Length / 2
            && Runs(keys, k => k.Shot) is { Count: > 1 } runs
            && runs.Count(run =>
                keys[run.First] is var a && keys[run.First + run.Count - 1] is var b && a.Inline != b.Inline && a.Crossline != b.Crossline
            )
                > runs.Count / 2;
        var prestack = bins.Fold < 1.5 && !shots ? null : FindGathers(keys, binned: true) ?? OffsetCubes(file, index) ?? OffsetLines(keys);
        if (prestack is not null)
        {
            return prestack with { Kind = GeometryKind.Prestack3D, Description = $"prestack 3D, {prestack.Description}" };
        }
        var cube = bins.ToGrid("the cube", file);
        return new(GeometryKind.Cube, [cube], Describe(cube));
    }

    private static SurveyGeometry OfArray(TraceFile file, GatherKey? chosen)
    {
        if (file.Layout.Shape is not [> 1 and var lines, > 1 and var traces, _] || chosen is { Field: null })
        {
            return chosen is { Field: not null } ? throw NoHeaders(file) : Section(file.Layout.Traces);
        }
        if (chosen is null)
        {
            var cube = new TraceGrid("the cube", lines, traces, 0) { Axes = (new(1, 1, lines), new(1, 1, traces)) };
            return new(GeometryKind.Cube, [cube], $"a cube of {lines:N0} x {traces:N0} traces");
        }
        // A stack of gathers is often saved as one array.
        return chosen.Name is "shot" or "CDP" or "inline"
            ? Gathers([.. Enumerable.Range(0, lines).Select(line => (line * traces, traces))], chosen.Name, i => $"{i / traces + 1}")
            : throw NoHeaders(file);
    }

    private static InputException NoHeaders(TraceFile file) =>
        new(
            $"{file.Path} has no headers to group by. For a 3D array, --gather-by shot, cdp or inline takes its first axis as the gathers."
        );

    private static SurveyGeometry Section(int traces, string remark = "") =>
        new(GeometryKind.Section, [new TraceGrid("the section", 1, traces, 0)], $"one section or gather of {traces:N0} traces{remark}");

    private static SurveyGeometry? FindGathers(TraceKeys[] keys, bool binned)
    {
        (string Name, Func<TraceKeys, long> Key, Func<int, string> Label)[] candidates =
        [
            ("shot", k => k.Shot, i => $"{keys[i].Shot}"),
            ("CDP", k => k.Cdp, i => $"{keys[i].Cdp}"),
            ("bin", k => ((long)k.Inline << 32) + k.Crossline, i => $"{keys[i].Inline}/{keys[i].Crossline}"),
        ];
        int way = Math.Sign((long)keys[^1].Cdp - keys[0].Cdp);
        bool stacked =
            way != 0
            && keys.Zip(keys.Skip(1))
                .All(pair =>
                    Math.Sign((long)pair.Second.Cdp - pair.First.Cdp) == way
                    && pair.Second.Offset == pair.First.Offset
                    && pair.Second.Channel >= pair.First.Channel
                );
        foreach (var (name, key, label) in candidates)
        {
            var runs = Runs(keys, key);
            bool Spreads((int First, int Count) run) =>
                keys.Skip(run.First).Take(run.Count).Any(k => (k.Offset, k.Channel) != (keys[run.First].Offset, keys[run.First].Channel));
            double shortest =
                stacked ? ConvincingRunInStack
                : runs.Count(Spreads) * 2 > runs.Count ? 1.5
                : name != "bin" || binned ? ConvincingRun
                : double.PositiveInfinity;
            if (runs.Count > 1 && keys.Length >= shortest * runs.Count)
            {
                return Gathers(runs, name, label);
            }
        }
        return null;
    }

    private static SurveyGeometry? OffsetCubes(TraceFile file, TraceIndex index)
    {
        var runs = Runs(index.Keys, k => k.Offset);
        CubeBins[] cubes =
        [
            .. runs.Select(run => new CubeBins(index, run.First, run.Count)).TakeWhile(bins => bins.IsArea && bins.Fold < 1.5),
        ];
        return cubes.Length < runs.Count
            ? null
            : new(
                GeometryKind.Cube,
                [.. cubes.Select((bins, i) => bins.ToGrid($"offset {index.Keys[runs[i].First].Offset}", file))],
                $"{runs.Count:N0} common-offset cubes"
            );
    }

    // Sorted by line, then offset: each run is a common-offset line.
    private static SurveyGeometry? OffsetLines(TraceKeys[] keys) =>
        Runs(keys, k => k.Offset) is { Count: > 1 } runs && keys.Length >= 1.5 * runs.Count
            ? Gathers(runs, "offset", i => $"{keys[i].Offset}")
            : null;

    private static SurveyGeometry Gathers(List<(int First, int Count)> runs, string key, Func<int, string> label)
    {
        (int least, int most) = (runs.Min(run => run.Count), runs.Max(run => run.Count));
        return new(
            GeometryKind.Gathers,
            [.. runs.Select(run => new TraceGrid($"{key} {label(run.First)}", 1, run.Count, run.First))],
            $"{runs.Count:N0} {key} gather{(runs.Count == 1 ? "" : "s")} of {least:N0}{(most > least ? $" to {most:N0}" : "")} traces"
        );
    }

    private static string Describe(TraceGrid cube)
    {
        int absent = cube.Places - cube.Members.Count();
        return $"a cube of {cube.Lines:N0} x {cube.Traces:N0} traces: inlines {cube.Axes!.Value.Inlines}, crosslines {cube.Axes.Value.Crosslines}"
            + (absent > 0 ? $"; {absent:N0} places have no trace" : "");
    }

    private static List<(int First, int Count)> Runs(TraceKeys[] keys, Func<TraceKeys, long> key)
    {
        List<(int, int)> runs = [];
        for (int first = 0, i = 1; i <= keys.Length; i++)
        {
            if (i == keys.Length || key(keys[i]) != key(keys[first]))
            {
                runs.Add((first, i - first));
                first = i;
            }
        }
        return runs;
    }
}
