using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>For a learnt process: the panel or, in a cube, each inline of its core. A process need not treat the two directions alike.</summary>
internal sealed class PairedPieces : Pieces
{
    private readonly SeismicPanel _row;
    private readonly int _gainPower;
    private readonly PairedInputs _inputs;
    private readonly Panel _panel;
    private readonly bool[] _live;
    private readonly int[] _lines;

    public PairedPieces(SeismicPanel row, int gainPower, PairedInputs inputs)
    {
        _row = row;
        _gainPower = gainPower;
        _inputs = inputs;
        _panel = row.ToPanel();
        _live = row.ToLive();
        var lines = row.ToWindow().Lines;
        _lines =
        [
            .. Enumerable
                .Range(0, _panel.Lines)
                .Where(line => lines.CoreHolds(line) && _live.AsSpan(line * _panel.Traces, _panel.Traces).Contains(true)),
        ];
        Shapes = Array.ConvertAll(_lines, _ => (1, _panel.Traces, _panel.Samples));
    }

    public override IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; }

    public override bool ReplacesAll => true;

    /// <summary>The row's guide holds the second input, if the model has one, and then each trace's offset, if it takes those.</summary>
    public override Func<int, Work, ModelInput> Prepare(Work work)
    {
        int second = _inputs.Second == SecondInput.None ? 0 : _panel.Values.Length;
        int offsets = _inputs.FarthestOffset > 0 ? _panel.Count : 0;
        if (second > 0 && _row.Guide?.Length != second + offsets)
        {
            throw new InputException(
                $"A panel has {second:N0} samples, and its Guide has {(_row.Guide?.Length ?? 0) - offsets:N0}. The model learnt with a guide: set one value for each sample."
            );
        }
        var block = new Recording(_panel, _live)
        {
            Guide =
                second > 0
                    ? new Panel(_panel.Lines, _panel.Traces, _panel.Samples, offsets > 0 ? _row.Guide![..second] : _row.Guide)
                    : null,
            Offsets = offsets > 0 ? _row.Guide![^offsets..] : null,
            FirstSample = _row.ToWindow().Samples.Start,
            GainPower = _gainPower,
        };
        return (i, _) => _inputs.Prepare(BlockLines.Inline(block, _lines[i], _inputs.LinesAside));
    }

    public override Panel Assemble(Func<int, PieceResult> results, Work work)
    {
        if (_panel.Lines == 1)
        {
            return results(0).Outputs[0];
        }
        var block = _panel.Blank();
        foreach (var (i, line) in _lines.Index())
        {
            results(i).Outputs[0].Values.CopyTo(block.Values, line * block.Traces * block.Samples);
        }
        return block;
    }
}
