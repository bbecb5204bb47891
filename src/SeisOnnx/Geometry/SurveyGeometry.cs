using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

internal enum GeometryKind
{
    Section,
    Gathers,
    Cube,
    Prestack3D,
}

/// <summary>An arrangement of a file's traces in grids. It is the only thing that groups traces, and a trace in no grid is only copied.</summary>
internal sealed record SurveyGeometry(GeometryKind Kind, IReadOnlyList<TraceGrid> Grids, string Description)
{
    /// <summary>Whether the gathers or cubes are other than the standard keys alone would give.</summary>
    public bool Regrouped { get; init; }

    /// <summary>Whether the gathers were found in the headers as the records of shots.</summary>
    public bool FoundShots { get; init; }

    /// <summary>Whether some gather is split, sorted or spaced, so that its traces no longer lie side by side in file order.</summary>
    public bool Refined { get; init; }

    /// <summary>What was found that a plain file does not have, in sentences.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>The grids, with each gather whole again and in file order.</summary>
    public IReadOnlyList<TraceGrid> Gathers => Refined ? [.. Rejoined()] : Grids;

    /// <summary>Works out the arrangement from the headers. It may mend the index's keys, and add to the file's warnings.</summary>
    public static SurveyGeometry Find(TraceFile file, TraceIndex index, ReadOptions options, Work? work = null) =>
        file.Layout.Container == Container.Npy
            ? OfArray(file, GatherKey.Parse(options))
            : new GeometryFinder(file, index, options, work ?? Work.Serial).Find();

    public static SurveyGeometry Section(TraceGrid section, string remark = "") =>
        new(GeometryKind.Section, [section], $"one section or gather of {section.Traces:N0} traces{remark}");

    /// <summary>Gathers that are named for a key, such as "shot".</summary>
    public static SurveyGeometry OfGathers(List<TraceGrid> gathers, string key) =>
        new(GeometryKind.Gathers, gathers, $"{gathers.Count:N0} {key} gather{(gathers.Count == 1 ? "" : "s")} of {SizesOf(gathers)}");

    /// <summary>Such as "20 to 48 traces".</summary>
    public static string SizesOf(List<TraceGrid> lines)
    {
        int least = int.MaxValue;
        int most = 0;
        foreach (var line in lines)
        {
            least = Math.Min(least, line.Traces);
            most = Math.Max(most, line.Traces);
        }
        return most > least ? $"{least:N0} to {most:N0} traces" : $"{least:N0} traces";
    }

    /// <summary>This arrangement after traces have been added to its grids.</summary>
    public SurveyGeometry With(SurveyGeometry expanded)
    {
        TraceGrid Like(TraceGrid grid, TraceGrid before) =>
            grid with
            {
                Component = before.Component,
                Part = before.Part,
                PartOf = before.PartOf,
            };
        var grids = expanded.Grids.Count == Grids.Count ? [.. expanded.Grids.Zip(Grids, Like)] : expanded.Grids;
        return this with { Grids = grids, Description = expanded.Description };
    }

    private static SurveyGeometry OfArray(TraceFile file, GatherKey? chosen)
    {
        if (file.Layout.Shape is not [> 1 and var lines, > 1 and var traces, _] || chosen is { Field: null })
        {
            return chosen is { Field: not null } ? throw NoHeaders(file) : Section(new("the section", 1, file.Layout.Traces, 0));
        }
        if (chosen is null)
        {
            var cube = new TraceGrid("the cube", lines, traces, 0) { Axes = (new(1, 1, lines), new(1, 1, traces)) };
            return new(GeometryKind.Cube, [cube], $"a cube of {lines:N0} x {traces:N0} traces");
        }
        // A stack of gathers is often saved as one array.
        TraceGrid Gather(int line) => new($"{chosen.Name} {line + 1}", 1, traces, line * traces);
        return chosen.Name is "shot" or "CDP" or "inline"
            ? OfGathers([.. Enumerable.Range(0, lines).Select(Gather)], chosen.Name)
            : throw NoHeaders(file);
    }

    private static InputException NoHeaders(TraceFile file) =>
        new(
            $"{file.Path} has no headers to group by. For a 3D array, --gather-by shot, cdp or inline takes its first axis as the gathers."
        );

    private IEnumerable<TraceGrid> Rejoined()
    {
        for (int first = 0, end; first < Grids.Count; first = end)
        {
            List<int> members = [];
            for (end = first; end == first || (end < Grids.Count && Grids[end].Part > 0); end++)
            {
                members.AddRange(Grids[end].Members);
            }
            members.Sort();
            var grid = Grids[first];
            yield return grid.IsCube ? grid : TraceGrid.Line(grid.PartOf ?? grid.Name, [.. members]) with { Component = grid.Component };
        }
    }
}
