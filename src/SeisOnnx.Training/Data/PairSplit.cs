using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Pairs;

namespace SeisOnnx.Training.Data;

/// <summary>One line of a window that has examples.</summary>
/// <param name="Window">The window.</param>
/// <param name="Line">The line, counted in its grid.</param>
/// <param name="HeldOut">Whether it stands for its traces that are held out, or for the others.</param>
/// <param name="Samples">About how many samples those have.</param>
internal readonly record struct PairPlace(PanelWindow Window, int Line, bool HeldOut, long Samples);

/// <summary>Chooses the examples that are held out: whole gathers, a run of a cube's inlines, or else stretches of traces.</summary>
internal sealed class PairSplit
{
    private const int OneIn = 7,
        MostHeldOut = 8,
        FewestTraces = 16;

    private readonly HashSet<int> _heldOut;

    public PairSplit(Survey survey, PartnerFile target)
    {
        int[] partners = target.Match.Partners;
        bool IsTaught(int trace) => trace >= 0 && partners[trace] >= 0;
        var grids = survey.Geometry.Gathers;
        int[][] lines =
        [
            .. from grid in grids
            from line in Enumerable.Range(0, grid.Lines)
            let taught = Enumerable.Range(0, grid.Traces).Select(trace => grid[line, trace]).Where(IsTaught).ToArray()
            where taught.Length > 0
            select taught,
        ];
        int traces = lines.Sum(line => line.Length);
        if (traces < FewestTraces)
        {
            throw new InputException(
                $"{target.Path} holds only {traces} of the traces of {survey.Path}. Give at least {FewestTraces}, and better thousands."
            );
        }
        int count = Math.Clamp((lines.Length + OneIn / 2) / OneIn, 1, Math.Max(MostHeldOut, 400 * lines.Length / traces));
        bool cube = grids.Any(grid => grid.IsCube);
        if (lines.Length >= 3)
        {
            // A cube's neighbouring inlines are so alike that scattered ones would flatter the score.
            _heldOut = [.. (cube ? lines[^count..] : Subsample.Evenly(lines, count)).SelectMany(line => line)];
            Description = $"{count:N0} of {lines.Length:N0} {(cube ? "inlines" : "gathers")}";
        }
        else
        {
            int[] all = [.. lines.SelectMany(line => line)];
            int stretches = Math.Clamp(traces / OneIn / FewestTraces, 1, MostHeldOut);
            int length = traces / OneIn / stretches;
            // Geology changes along a line, so one stretch would say little.
            _heldOut = [.. Enumerable.Range(1, stretches).SelectMany(i => all.Skip(i * traces / stretches - length).Take(length))];
            Description = $"{_heldOut.Count:N0} of {traces:N0} traces, in {stretches} stretch{(stretches > 1 ? "es" : "")}";
        }

        PairPlace[] places =
        [
            .. from window in PairWindows.Of(survey)
            from line in Enumerable.Range(window.Lines.CoreStart, window.Lines.CoreCount)
            let grid = survey.Geometry.Grids[window.Grid]
            from side in Enumerable
                .Range(window.Traces.CoreStart, window.Traces.CoreCount)
                .Select(trace => grid[line, trace])
                .Where(IsTaught)
                .CountBy(IsHeldOut)
            select new PairPlace(window, line, side.Key, (long)side.Value * window.Samples.CoreCount),
        ];
        Training = [.. places.Where(place => !place.HeldOut)];
        HeldOut = [.. places.Where(place => place.HeldOut)];
        if (Training.Count == 0 || HeldOut.Count == 0)
        {
            throw new InputException(
                $"Too few traces of {target.Path} have a place in {survey.Description}. Give more, or group them otherwise with --gather-by."
            );
        }
    }

    public IReadOnlyList<PairPlace> Training { get; }

    public IReadOnlyList<PairPlace> HeldOut { get; }

    /// <summary>What is held out, such as "2 of 13 gathers".</summary>
    public string Description { get; }

    public bool IsHeldOut(int trace) => _heldOut.Contains(trace);

    /// <summary>Places from all through a list, whose windows have about so many samples together.</summary>
    public static PairPlace[] Sample(IReadOnlyList<PairPlace> places, long samples) =>
        Subsample.Evenly(places, (int)Math.Max(1, samples / places.Average(place => place.Window.Size / place.Window.Lines.Count)));
}
