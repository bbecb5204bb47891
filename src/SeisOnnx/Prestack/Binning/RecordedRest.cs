using System.Numerics.Tensors;
using SeisOnnx.Geometry;

namespace SeisOnnx.Prestack;

/// <summary>
/// Keeps what was recorded in a cell. With y its recorded traces and p the prediction, the cell gets w p(cell) + mean of M (y - w p(y's place)),
/// where M moves a trace to the cell by normal moveout and the surface terms. So all that could be predicted moves along its own dips,
/// and the rest moves as a reflection would. The weight w is zero where predictions are too poor to trust, which leaves plain binning.
/// </summary>
internal sealed class RecordedRest(KrigingModel model, double interval)
{
    private readonly SurfaceTerms _terms = model.Surface ?? new();

    private float Weight => (float)(model.DipWeight ?? 1);

    /// <summary>Adds to a cell's prediction what that lacks of the cell's recorded traces.</summary>
    /// <param name="cell">The prediction at the cell's centre.</param>
    /// <param name="centre">That centre.</param>
    /// <param name="recorded">The traces in the cell.</param>
    /// <param name="predicted">The predictions at their own positions.</param>
    public void AddTo(Span<float> cell, Stations centre, PlacedTraces recorded, Panel predicted)
    {
        TensorPrimitives.Multiply(cell, Weight, cell);
        var rest = _terms.Removed(recorded with { Samples = recorded.Samples.Combine(1, predicted, -Weight) }, interval);
        var mean = new PlacedTraces([centre], new Panel(1, 1, cell.Length), recorded.Start);
        var moveout = new Moveout(MoveoutKind.Normal, Velocities.At(model.Zones, centre.Midpoint), mean, interval);
        float[] moved = new float[moveout.Samples];
        for (int i = 0; i < rest.Count; i++)
        {
            moveout.Apply(rest.Samples[i], rest.Stations[i].Offset.Magnitude, moved);
            TensorPrimitives.MultiplyAdd(moved.AsSpan(0, cell.Length), 1f / rest.Count, mean.Samples[0], mean.Samples[0]);
        }
        _terms.Restore(mean.Samples, mean.Stations, interval);
        TensorPrimitives.Add(cell, mean.Samples[0], cell);
        TensorPrimitives.Clamp<float>(cell, float.MinValue, float.MaxValue, cell);
    }
}
