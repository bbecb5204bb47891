using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>
/// Works out what lies beside what in a file with headers. It parts the components, groups each into cubes or gathers,
/// and then puts each gather in order and cuts it where it starts again.
/// </summary>
internal sealed class GeometryFinder(TraceFile file, TraceIndex index, ReadOptions options, Work work)
{
    private static readonly Thresholds Rule = new();

    private readonly TraceKeys[] _keys = index.Keys;
    private readonly NeighbourMisfit _likeness = new(file, index);
    private readonly GatherKey? _chosen = GatherKey.Parse(options);
    private readonly List<string> _findings = [];
    private bool _regrouped;

    public SurveyGeometry Find()
    {
        int[] traces = SeismicTraces();
        if (_chosen is { Field: null })
        {
            return SurveyGeometry.Section(TraceGrid.Line("the section", traces));
        }
        if (CubeKeys.AreNarrowed(options))
        {
            Regroup("The inline and crossline numbers start two bytes apart, so they are read as 16-bit numbers.");
        }
        if (CubeKeys.ConvertFloats(index, file.Layout.Codec.Format))
        {
            Regroup($"The inline and crossline numbers are stored as {CubeKeys.FloatsName(index.InlineField, index.CrosslineField)}.");
        }
        var geometry = Components.Find(index, traces, _likeness) is { } components ? Stack(components, "components", Group) : Group(traces);
        if (_chosen is null && (options.InlineByte, options.CrosslineByte) is not (189, 193) && geometry.Kind < GeometryKind.Cube)
        {
            file.Warnings.Add(
                $"{file.Path} has no cube's line numbers in bytes {options.InlineByte} and {options.CrosslineByte}, "
                    + $"so it is taken for {geometry.Description}. Check --inline-byte and --crossline-byte."
            );
        }
        return LineRefiner.Refine(geometry with { Regrouped = _regrouped, Remarks = _findings }, index, _likeness);
    }

    private static bool IsCube(CubeBins bins) => bins.IsArea && bins.Fold < Rule.StackedFold;

    private static string Describe(TraceGrid cube)
    {
        int absent = cube.Cells.AsSpan().Count(-1);
        var (inlines, crosslines) = cube.Axes!.Value;
        return $"a cube of {cube.Lines:N0} x {cube.Traces:N0} traces: inlines {inlines}, crosslines {crosslines}"
            + (absent > 0 ? $"; {absent:N0} places have no trace" : "");
    }

    private static SurveyGeometry In3D(SurveyGeometry prestack) =>
        prestack with
        {
            Kind = GeometryKind.Prestack3D,
            Description = $"prestack 3D, {prestack.Description}",
        };

    private int[] SeismicTraces()
    {
        int[] traces = new int[index.Roles.Length - index.Count(TraceRole.Auxiliary)];
        for (int trace = 0, count = 0; count < traces.Length; trace++)
        {
            if (index.Roles[trace] != TraceRole.Auxiliary)
            {
                traces[count++] = trace;
            }
        }
        return traces;
    }

    private void Regroup(string? finding = null)
    {
        _regrouped = true;
        if (finding is not null && !_findings.Contains(finding))
        {
            _findings.Add(finding);
        }
    }

    private SurveyGeometry Group(int[] traces) => _chosen is null ? Group(traces, mayLayer: true) : ByChosenKey(traces, _chosen);

    private SurveyGeometry GroupLayer(int[] traces) => Group(traces, mayLayer: false);

    private SurveyGeometry Group(int[] traces, bool mayLayer)
    {
        var bins = new CubeBins(_keys, index.States, traces);
        if (
            bins is { Inlines.Count: > 1, Crosslines.Count: > 1 }
            && bins.Coverage < Rule.FullCoverage
            && StrayBins.Mend(file, index, traces, bins) is { } rest
        )
        {
            Regroup();
            traces = rest;
            bins = new CubeBins(_keys, index.States, traces);
        }
        if (!bins.IsArea && HiddenCube.Find(file, index, traces, _likeness, work) is { } finding)
        {
            Regroup(finding);
            bins = new CubeBins(_keys, index.States, traces);
        }
        var finder = new GatherFinder(index, traces);
        if (IsCube(bins) && !finder.AreShotsOverBins())
        {
            return Cube(bins);
        }
        if (StrayKeys.Mend(file, index, traces))
        {
            Regroup();
        }
        if (finder.ByStandardKey(bins.IsArea) is { } gathers)
        {
            var found = mayLayer ? Layered(gathers) : gathers;
            return bins.IsArea ? In3D(found) : found;
        }
        if (bins.IsArea)
        {
            return (OffsetCubes(traces) ?? OffsetLines(traces)) is { } prestack
                ? In3D(prestack)
                : RepeatedCubes(traces, bins) ?? Cube(bins);
        }
        if (finder.BySource() is { } shots)
        {
            Regroup("The shots have no field record number, so they are told apart by their source point number or position.");
            return shots;
        }
        return SurveyGeometry.Section(TraceGrid.Line("the section", traces), bins.IsCrooked ? ", along a crooked line through a cube" : "");
    }

    private SurveyGeometry Cube(CubeBins bins)
    {
        var cube = bins.ToGrid("the cube", file);
        return new(GeometryKind.Cube, [cube], Describe(cube));
    }

    private SurveyGeometry ByChosenKey(int[] traces, GatherKey chosen)
    {
        var runs = new KeyRuns(traces, trace => _keys[trace].Chosen);
        var layers = runs.MeanLength < Rule.ShortestRun ? Layer.By(traces, chosen.Name, trace => _keys[trace].Chosen) : [];
        if (layers.Count == 0 || layers.Count > runs.Count / 2)
        {
            return runs.ToGathers(chosen.Name, trace => $"{_keys[trace].Chosen}");
        }
        Regroup($"The traces of each {chosen.Name} are interleaved with the others, and are collected from the whole file.");
        if (layers.TrueForAll(layer => IsCube(layer.Traces)))
        {
            return In3D(Stack(layers, $"{chosen.Name} values", members => Cube(new CubeBins(_keys, index.States, members))));
        }
        return SurveyGeometry.OfGathers(layers.ConvertAll(layer => TraceGrid.Line(layer.Name, layer.Traces)), chosen.Name);
    }

    private bool IsCube(int[] traces) => IsCube(new CubeBins(_keys, index.States, traces));

    private SurveyGeometry Layered(SurveyGeometry gathers) =>
        SmallGathers.Find(file, index, gathers, _likeness) is var (layers, kind) ? Stack(layers, kind, GroupLayer) : gathers;

    private SurveyGeometry? OffsetCubes(int[] traces)
    {
        var runs = new KeyRuns(traces, trace => _keys[trace].Offset);
        List<CubeBins> cubes = [];
        while (cubes.Count < runs.Count)
        {
            cubes.Add(new CubeBins(_keys, index.States, [.. runs[cubes.Count]]));
            if (!IsCube(cubes[^1]))
            {
                return null;
            }
        }
        TraceGrid[] grids = [.. cubes.Select((bins, run) => bins.ToGrid($"offset {_keys[runs[run][0]].Offset}", file))];
        return new(GeometryKind.Cube, grids, $"{runs.Count:N0} common-offset cubes");
    }

    // Sorted by line, then offset: each run is a common-offset line.
    private SurveyGeometry? OffsetLines(int[] traces) =>
        new KeyRuns(traces, trace => _keys[trace].Offset) is { Count: > 1 } runs && runs.MeanLength >= Rule.ShortestRun
            ? runs.ToGathers("offset", trace => $"{_keys[trace].Offset}")
            : null;

    // Angle stacks or vintages that no standard field tells apart: a bin's first trace is in the first cube, its second in the second.
    private SurveyGeometry? RepeatedCubes(int[] traces, CubeBins bins)
    {
        if (bins.Fold < Rule.RepeatedFold)
        {
            return null;
        }
        Dictionary<long, int> met = [];
        int Turn(int trace)
        {
            long bin = ((long)_keys[trace].Inline << 32) + _keys[trace].Crossline;
            return met[bin] = met.GetValueOrDefault(bin) + 1;
        }
        var layers = Layer.By(traces, "volume", Turn);
        return layers.TrueForAll(layer => IsCube(layer.Traces)) ? Stack(layers, "volumes", GroupLayer) : null;
    }

    /// <summary>Arranges each layer by itself, and lists all their grids.</summary>
    private SurveyGeometry Stack(List<Layer> layers, string kind, Func<int[], SurveyGeometry> group)
    {
        Regroup($"It holds {layers.Count:N0} {kind}, which are processed apart.");
        var parts = layers.ConvertAll(layer => group(layer.Traces));
        TraceGrid Named(TraceGrid grid, Layer layer) =>
            grid with
            {
                Name = $"{grid.Name} of {layer.Name}",
                Component = layer.Component != 0 ? layer.Component : grid.Component,
            };
        var grids = parts.SelectMany((part, i) => part.Grids.Select(grid => Named(grid, layers[i]))).OrderBy(grid => grid.First);
        bool alike = parts.TrueForAll(part => part.Description == parts[0].Description);
        return new(parts[0].Kind, [.. grids], $"{layers.Count:N0} {kind}, {(alike ? "each" : "the first")} {parts[0].Description}");
    }

    private sealed record Thresholds
    {
        /// <summary>As a share of the bins. A cube with fewer filled may have been stretched by stray line numbers.</summary>
        public double FullCoverage { get; init; } = 0.75;

        /// <summary>In traces to a bin. Below it, most bins have one trace, and the rest are duplicates.</summary>
        public double StackedFold { get; init; } = 1.5;

        /// <summary>In traces to a bin. From it on, nearly every bin has a second trace, as in two cubes.</summary>
        public double RepeatedFold { get; init; } = 1.9;

        /// <summary>In traces, on average. A key with shorter runs mostly changes at every trace.</summary>
        public double ShortestRun { get; init; } = 1.5;
    }
}
