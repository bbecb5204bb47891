using SeisOnnx.Interpolation;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>For a 3D shot record: one slice of its receiver grid for each frequency of a band.</summary>
internal sealed class FrequencyPieces : Pieces
{
    private readonly Panel _shot;
    private readonly bool[] _live;
    private readonly InputScheme _scheme;
    private readonly FrequencySlices _band;

    public FrequencyPieces(SeismicPanel row, TileSettings settings)
    {
        (_shot, _live, _scheme) = (row.ToPanel(), row.ToLive(), settings.Scheme);
        _band = FrequencySlices.Between(settings.Band![0], settings.Band[1], _shot);
        Shapes = [.. Enumerable.Repeat((1, _shot.Lines, _shot.Traces), row.NeedsRestoring() ? _band.Count : 0)];
    }

    public override IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; }

    public override Func<int, Work, ModelInput> Prepare(Work work) =>
        (i, inner) => _scheme.Prepare(SliceInputs.Recording(_band.Slice(_shot, i), _live), inner);

    public override Panel Assemble(Func<int, PieceResult> results, Work work) => _band.Replace(_shot, i => results(i).Outputs, work);
}
