using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>The inline and crossline numbers of a run of traces, and whether they cover an area or only trace out a line.</summary>
internal sealed class CubeBins
{
    // Numbers that fill less of their bounding box than this are something else: coordinates, or junk in a revision 0 file.
    private const double SparsestCube = 0.02;

    private readonly TraceIndex _index;
    private readonly int _first;
    private readonly int _count;
    private readonly KeyAxis _inlines;
    private readonly KeyAxis _crosslines;
    private readonly int[] _cells = [];

    public CubeBins(TraceIndex index, int first, int count)
    {
        (_index, _first, _count) = (index, first, count);
        var keys = Placed().Select(trace => index.Keys[trace]);
        if (!keys.Any())
        {
            return;
        }
        (_inlines, _crosslines) = (KeyAxis.Of(keys.Select(k => k.Inline)), KeyAxis.Of(keys.Select(k => k.Crossline)));
        if (_inlines.Count < 2 || _crosslines.Count < 2)
        {
            return;
        }
        int steps = keys.Zip(keys.Skip(1))
            .Count(pair =>
                Math.Abs((long)pair.First.Inline - pair.Second.Inline) <= 2 * _inlines.Step
                && Math.Abs((long)pair.First.Crossline - pair.Second.Crossline) <= 2 * _crosslines.Step
            );
        IsCrooked = steps >= 0.9 * (count - 1);
        double places = (double)_inlines.Count * _crosslines.Count;
        if (places * SparsestCube > count || places > Array.MaxLength)
        {
            return;
        }

        _cells = new int[(int)places];
        _cells.AsSpan().Fill(-1);
        foreach (int trace in Placed())
        {
            ref int cell = ref _cells[PlaceOf(trace)];
            cell = cell < 0 || (index.States[cell] == TraceState.Missing && index.States[trace] != TraceState.Missing) ? trace : cell;
        }
        int width = (int)_crosslines.Count,
            occupied = _cells.Length - _cells.AsSpan().Count(-1);
        int squares = Enumerable
            .Range(0, _cells.Length - width)
            .Count(p => p % width < width - 1 && (_cells[p] | _cells[p + 1] | _cells[p + width] | _cells[p + width + 1]) >= 0);
        Fold = (double)count / occupied;
        IsArea =
            occupied >= 0.75 * places
            || squares > 0.25 * occupied
            || (!IsCrooked && occupied > 1.5 * (_inlines.Count + _crosslines.Count))
            || IsRaster(keys, occupied);
    }

    public bool IsArea { get; }

    /// <summary>Whether each trace is next to the one before it. A cube stored line by line is too, so ask <see cref="IsArea"/> first.</summary>
    public bool IsCrooked { get; }

    /// <summary>Traces for each occupied bin.</summary>
    public double Fold { get; }

    public TraceGrid ToGrid(string name, TraceFile file)
    {
        var duplicates = Placed().Where(trace => _cells[PlaceOf(trace)] != trace).ToLookup(PlaceOf);
        if (duplicates.Count > 0)
        {
            int example = duplicates.First().First(),
                other = _cells[PlaceOf(example)];
            file.Warnings.Add(
                $"{file.Path} has duplicate keys at {duplicates.Count:N0} places, such as inline {_index.Keys[example].Inline}, crossline {_index.Keys[example].Crossline} "
                    + $"(traces {Math.Min(example, other) + 1:N0} and {Math.Max(example, other) + 1:N0}). All are kept, and the first live one stands for its place. "
                    + "If the keys are elsewhere, pass --inline-byte and --crossline-byte, or --gather-by."
            );
        }
        bool inOrder = _cells.Length == _count && _cells.Index().All(cell => cell.Item == _first + cell.Index);
        return new TraceGrid(name, (int)_inlines.Count, (int)_crosslines.Count, _first)
        {
            Cells = inOrder ? null : _cells,
            Duplicates = duplicates.Count > 0 ? duplicates : null,
            Axes = (_inlines, _crosslines),
        };
    }

    // A cube with many lines absent has no full squares, but unlike a path it jumps back to start each line.
    private bool IsRaster(IEnumerable<TraceKeys> keys, int occupied)
    {
        int jumps = keys.Zip(keys.Skip(1))
            .Count(pair =>
                pair.First.Inline != pair.Second.Inline
                && pair.First.Crossline != pair.Second.Crossline
                && (
                    Math.Abs((long)pair.First.Inline - pair.Second.Inline) > _inlines.Step * _inlines.Count / 2
                    || Math.Abs((long)pair.First.Crossline - pair.Second.Crossline) > _crosslines.Step * _crosslines.Count / 2
                )
            );
        return jumps >= 2 && occupied > _inlines.Count + _crosslines.Count;
    }

    // A dead trace whose header is still blank has no place, unless the numbers around it do start at zero.
    private IEnumerable<int> Placed() =>
        Enumerable
            .Range(_first, _count)
            .Where(trace =>
                _index.States[trace] != TraceState.Missing
                || _index.Keys[trace] != default
                || (trace + 1 < _index.Keys.Length && Math.Abs((long)_index.Keys[trace + 1].Inline) <= 1)
            );

    private int PlaceOf(int trace) =>
        _inlines.IndexOf(_index.Keys[trace].Inline) * (int)_crosslines.Count + _crosslines.IndexOf(_index.Keys[trace].Crossline);
}
