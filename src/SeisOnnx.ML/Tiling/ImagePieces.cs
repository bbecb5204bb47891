using System.Numerics.Tensors;
using SeisOnnx.Multiples;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Tiling;

/// <summary>
/// For networks that remake every sample: the panel itself or, for a 2D network in a cube, every line of both directions.
/// Their mean has no stripes along either.
/// </summary>
internal sealed class ImagePieces : Pieces
{
    // A direction with fewer traces than this shows the network little but edges.
    private const int FewestTraces = 12,
        FewestWithLinesBeside = 8;

    private readonly SeismicPanel _row;
    private readonly int _gainPower;
    private readonly InputScheme _scheme;
    private readonly Panel _panel;
    private readonly int[][] _slices;
    private readonly bool _whole;
    private readonly CorrectionLimiter? _caution;

    public ImagePieces(SeismicPanel row, int gainPower, TileSettings settings)
    {
        _row = row;
        _gainPower = gainPower;
        _scheme = settings.Scheme;
        _panel = row.ToPanel();
        if (settings.Dimensions == 3 && _panel.Lines == 1)
        {
            throw new InputException(
                "The model is three-dimensional, and the data is a section or a gather. Give it a cube, or use a 2D model."
            );
        }
        bool[] live = row.ToLive();
        int fewest = Math.Min(_scheme.ByLine ? FewestWithLinesBeside : FewestTraces, Math.Max(_panel.Lines, _panel.Traces));
        _whole = settings.Dimensions == 3 || _panel.Lines == 1;
        IEnumerable<int[]> all = _whole
            ?
            [
                [.. Enumerable.Range(0, _panel.Count)],
            ]
            : _panel.Slices().Where(slice => slice.Length >= fewest);
        var window = row.ToWindow();
        if ((settings.LeastLeftover > 0 || settings.MostLeftover > 0) && _scheme.Guide == Guide.Multiples)
        {
            _caution = new(_panel, ScaledGuide()!.Keep(live), live, settings.LeastLeftover, settings.MostLeftover);
        }
        _slices = [.. all.Where(slice => _caution?.IsWanted != false && slice.Any(trace => live[trace] && window.CoreHolds(trace)))];
        Shapes = Array.ConvertAll(_slices, slice =>
            _whole ? (_panel.Lines, _panel.Traces, _panel.Samples) : (1, slice.Length, _panel.Samples)
        );
    }

    public override IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; }

    public override bool ReplacesAll => true;

    public override Panel? Unaided => _caution?.Primaries;

    public override Func<int, Work, ModelInput> Prepare(Work work)
    {
        var recording = new Recording(_panel, _row.ToLive()) { Guide = ScaledGuide(), BandEdge = _row.BandEdge };
        if (_scheme.ByLine && !_whole)
        {
            var lines = new BlockLines(recording);
            return (i, inner) => _scheme.Prepare(lines.Take(_slices[i]), inner);
        }
        var prepared = _scheme.Prepare(recording, work);
        return (i, _) => _whole ? prepared : prepared.Take(_slices[i]);
    }

    public override Panel Assemble(Func<int, PieceResult> results, Work work)
    {
        var (sum, counts) = (_panel.Blank(), new int[_panel.Count]);
        foreach (var (i, slice) in _slices.Index())
        {
            var result = results(i).Outputs[0];
            foreach (var (place, trace) in slice.Index())
            {
                TensorPrimitives.Lerp(sum[trace], result[place], 1f / ++counts[trace], sum[trace]);
            }
        }
        return _scheme.Finish(_caution?.Apply(sum) ?? sum, _panel, _row.BandEdge);
    }

    private Panel? ScaledGuide()
    {
        var guide = _scheme.Guide == Guide.None ? null : _row.ToGuide(_scheme.Guide);
        if (_scheme.Guide == Guide.Multiples)
        {
            Amplitudes.Scale(guide!.Values, -_gainPower);
        }
        return guide;
    }
}
