using System.Runtime.CompilerServices;
using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>The inline and crossline numbers of some traces, and whether they cover an area or only trace out a line.</summary>
internal sealed class CubeBins
{
    // Numbers that fill less of their bounding box than this are something else: coordinates, or junk in a revision 0 file.
    private const double SparsestCube = 0.02;

    private readonly TraceState[] _states;
    private readonly int[] _traces;
    private readonly int[] _inlineOf;
    private readonly int[] _crosslineOf;
    private readonly int[] _cells = [];

    /// <param name="keys">Of every trace of the file.</param>
    /// <param name="states">Likewise.</param>
    /// <param name="traces">Those to place, in file order.</param>
    public CubeBins(TraceKeys[] keys, TraceState[] states, int[] traces)
    {
        _states = states;
        _traces = Placed(keys, states, traces);
        _inlineOf = new int[_traces.Length];
        _crosslineOf = new int[_traces.Length];
        for (int i = 0; i < _traces.Length; i++)
        {
            _inlineOf[i] = keys[_traces[i]].Inline;
            _crosslineOf[i] = keys[_traces[i]].Crossline;
        }
        Inlines = KeyAxis.Of(_inlineOf);
        Crosslines = KeyAxis.Of(_crosslineOf);
        if (Inlines.Count < 2 || Crosslines.Count < 2)
        {
            return;
        }
        var (steps, jumps) = CountMoves();
        IsCrooked = steps >= 0.9 * (traces.Length - 1);
        double places = (double)Inlines.Count * Crosslines.Count;
        if (places * SparsestCube > traces.Length || places > Array.MaxLength)
        {
            return;
        }
        _cells = Fill((int)places);
        int occupied = _cells.Length - _cells.AsSpan().Count(-1);
        long rim = Inlines.Count + Crosslines.Count;
        Fold = (double)traces.Length / occupied;
        Coverage = occupied / places;
        // A cube with many lines absent has no full squares, but unlike a path it jumps back to start each line.
        IsArea =
            Coverage >= 0.75 || CountSquares() > 0.25 * occupied || (!IsCrooked && occupied > 1.5 * rim) || (jumps >= 2 && occupied > rim);
    }

    public KeyAxis Inlines { get; }

    public KeyAxis Crosslines { get; }

    public bool IsArea { get; }

    /// <summary>Whether each trace is next to the one before it. A cube stored line by line is too, so ask <see cref="IsArea"/> first.</summary>
    public bool IsCrooked { get; }

    /// <summary>Traces for each occupied bin.</summary>
    public double Fold { get; }

    /// <summary>The share of the bounding box's bins that are occupied.</summary>
    public double Coverage { get; }

    /// <summary>The trace that stands for a bin, or -1.</summary>
    public int this[long line, long trace] => _cells[line * Crosslines.Count + trace];

    /// <summary>Each trace with the next on its inline, or with the one beside it on the next inline.</summary>
    public IEnumerable<TracePair> Pairs(bool acrossLines)
    {
        int width = (int)Crosslines.Count;
        int step = acrossLines ? width : 1;
        for (int place = 0; place + step < _cells.Length; place++)
        {
            if (acrossLines || place % width < width - 1)
            {
                yield return new(_cells[place], _cells[place + step]);
            }
        }
    }

    public TraceGrid ToGrid(string name, TraceFile file)
    {
        var duplicates = _cells.Length - _cells.AsSpan().Count(-1) < _traces.Length ? Duplicates(file) : null;
        return new TraceGrid(name, (int)Inlines.Count, (int)Crosslines.Count, _traces[0])
        {
            Cells = duplicates is null && TraceGrid.Follow(_cells) ? null : _cells,
            Duplicates = duplicates,
            Axes = (Inlines, Crosslines),
        };
    }

    // A dead trace whose header is still blank has no place, unless the numbers around it do start at zero.
    private static int[] Placed(TraceKeys[] keys, TraceState[] states, int[] traces)
    {
        bool HasPlace(int trace) =>
            states[trace] != TraceState.Missing
            || keys[trace] != default
            || (trace + 1 < keys.Length && Math.Abs((long)keys[trace + 1].Inline) <= 1);
        return Array.TrueForAll(traces, HasPlace) ? traces : Array.FindAll(traces, HasPlace);
    }

    private ILookup<int, int> Duplicates(TraceFile file)
    {
        int[] extra = [.. Enumerable.Range(0, _traces.Length).Where(i => _cells[PlaceOf(i)] != _traces[i])];
        var duplicates = extra.ToLookup(PlaceOf, i => _traces[i]);
        int example = _traces[extra[0]];
        int other = _cells[PlaceOf(extra[0])];
        file.Warnings.Add(
            $"{file.Path} has duplicate keys at {duplicates.Count:N0} places, "
                + $"such as inline {_inlineOf[extra[0]]}, crossline {_crosslineOf[extra[0]]} "
                + $"(traces {Math.Min(example, other) + 1:N0} and {Math.Max(example, other) + 1:N0}). "
                + "All are kept, and the first live one stands for its place. "
                + "If the keys are elsewhere, pass --inline-byte and --crossline-byte, or --gather-by."
        );
        return duplicates;
    }

    // From each trace to the next: a step to a bin nearby, or a jump to another line and across half the cube.
    private (int Steps, int Jumps) CountMoves()
    {
        int steps = 0;
        int jumps = 0;
        for (int i = 1; i < _traces.Length; i++)
        {
            long down = Math.Abs((long)_inlineOf[i] - _inlineOf[i - 1]);
            long along = Math.Abs((long)_crosslineOf[i] - _crosslineOf[i - 1]);
            steps += down <= 2 * Inlines.Step && along <= 2 * Crosslines.Step ? 1 : 0;
            bool far = down > Inlines.Step * Inlines.Count / 2 || along > Crosslines.Step * Crosslines.Count / 2;
            jumps += down > 0 && along > 0 && far ? 1 : 0;
        }
        return (steps, jumps);
    }

    private int[] Fill(int places)
    {
        int[] cells = new int[places];
        cells.AsSpan().Fill(-1);
        for (int i = 0; i < _traces.Length; i++)
        {
            ref int cell = ref cells[PlaceOf(i)];
            if (cell < 0 || (_states[cell] == TraceState.Missing && _states[_traces[i]] != TraceState.Missing))
            {
                cell = _traces[i];
            }
        }
        return cells;
    }

    private int CountSquares()
    {
        int width = (int)Crosslines.Count;
        int squares = 0;
        for (int p = 0; p < _cells.Length - width; p++)
        {
            squares += p % width < width - 1 && (_cells[p] | _cells[p + 1] | _cells[p + width] | _cells[p + width + 1]) >= 0 ? 1 : 0;
        }
        return squares;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int i) => Inlines.IndexOf(_inlineOf[i]) * (int)Crosslines.Count + Crosslines.IndexOf(_crosslineOf[i]);
}
