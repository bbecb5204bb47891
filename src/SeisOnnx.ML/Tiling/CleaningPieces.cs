using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>For cleaning: the one line of a row, if it has live traces. Both of the network's results are kept, one after the other.</summary>
internal sealed class CleaningPieces(SeismicPanel row, InputScheme scheme) : Pieces
{
    public override IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; } =
        row.ToLive().Contains(true) ? [(1, row.Shape[^2], row.Shape[^1])] : [];

    public override Func<int, Work, ModelInput> Prepare(Work work) =>
        (_, inner) => scheme.Prepare(new Recording(row.ToPanel(), row.ToLive()) { Guide = row.ToGuide(Guide.Slowness) }, inner);

    public override Panel Assemble(Func<int, PieceResult> results, Work work)
    {
        var outputs = results(0).Outputs;
        return new(2, Shapes[0].Traces, Shapes[0].Samples, [.. outputs[0].Values, .. outputs[1].Values]);
    }
}
