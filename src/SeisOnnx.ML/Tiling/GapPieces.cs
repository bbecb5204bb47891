using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>For interpolation: the stretches of each line that hold missing traces. In a cube, the two directions are combined.</summary>
internal sealed class GapPieces : Pieces
{
    // Live traces farther than this from any missing one are not worth the network's time.
    private const int Context = 32;

    // Lines of a block's halo beyond this are only context, for which linear interpolation is enough.
    private const int Margin = 3;

    private readonly Panel _panel;
    private readonly bool[] _live;
    private readonly InputScheme _scheme;
    private readonly int[][] _stretches;
    private readonly bool[]?[] _passed;

    public GapPieces(SeismicPanel row, InputScheme scheme)
    {
        (_panel, _live, _scheme) = (row.ToPanel(), row.ToLive(), scheme);
        var states = row.ToStates();
        var window = row.ToWindow();
        static bool Nearly(Extent extent, int place) => place >= extent.Core.Start.Value - Margin && place < extent.Core.End.Value + Margin;
        bool IsNearCore(int trace) => Nearly(window.Lines, trace / _panel.Traces) && Nearly(window.Traces, trace % _panel.Traces);
        var slices =
            !row.NeedsRestoring() ? []
            : IsSolid
                ? CubeDirections
                    .Choose(_panel, _live, trace => states[trace] == TraceState.Missing)
                    .Where(chosen => chosen.Slice.Any(IsNearCore))
            : CubeSlices.Worthwhile(_panel, _live).Select(slice => (Slice: slice, Passed: (bool[]?)null));
        var stretches = (
            from chosen in slices
            from traces in Around(chosen.Slice, states)
            where traces.Any(trace => _live[trace])
            select (Traces: traces, chosen.Passed)
        ).ToArray();
        _stretches = Array.ConvertAll(stretches, stretch => stretch.Traces);
        _passed = Array.ConvertAll(stretches, stretch => stretch.Passed);
        Shapes = Array.ConvertAll(_stretches, traces => (1, traces.Length, _panel.Samples));
    }

    public override IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; }

    private bool IsSolid => _scheme == InputScheme.CubeGuided && _panel.IsSolid;

    public override UnusedEnds UnusedEndsOf(int piece) =>
        new(_stretches[piece].TakeWhile(IsLive).Count(), Enumerable.Reverse(_stretches[piece]).TakeWhile(IsLive).Count());

    public override Func<int, Work, ModelInput> Prepare(Work work)
    {
        if (IsSolid)
        {
            var cube = new CubeInputs(_panel, _live, _stretches, work);
            return (i, _) => cube.Slice(i);
        }
        return (i, inner) =>
            _scheme.Prepare(new Recording(_panel.Take(_stretches[i]), Array.ConvertAll(_stretches[i], trace => _live[trace])), inner);
    }

    public override Panel Assemble(Func<int, PieceResult> results, Work work)
    {
        var slices = new CubeSlices(_panel, _live);
        foreach (var (i, traces) in _stretches.Index())
        {
            var (outputs, doubt) = results(i);
            slices.Add(traces, outputs[0], doubt + 1e-6f, _passed[i]);
        }
        return slices.Finish();
    }

    private bool IsLive(int trace) => _live[trace];

    private static IEnumerable<int[]> Around(int[] slice, TraceState[] states)
    {
        // Places outside the survey's outline are left off the ends, where they would only look like a gap.
        slice = slice[
            Array.FindIndex(slice, trace => states[trace] != TraceState.Absent)..(
                Array.FindLastIndex(slice, trace => states[trace] != TraceState.Absent) + 1
            )
        ];
        int[] missing = [.. Enumerable.Range(0, slice.Length).Where(i => states[slice[i]] == TraceState.Missing)];
        for (int first = 0, i = 0; i < missing.Length; i++)
        {
            if (i == missing.Length - 1 || missing[i + 1] - missing[i] > 2 * Context)
            {
                yield return slice[Math.Max(0, missing[first] - Context)..Math.Min(slice.Length, missing[i] + Context + 1)];
                first = i + 1;
            }
        }
    }
}
