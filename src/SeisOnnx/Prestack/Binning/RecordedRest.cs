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
    // As a share of the trace's amplitude at that time. Where a trusted prediction leaves less, that is noise, which has no moveout to be moved by.
    // Twice as much is kept whole.
    private const double FaintRest = 0.1;

    // In station intervals. A trace that is this near to the centre stays as it is, noise and all.
    private const double OnCentre = 0.01;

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
        var rest = _terms.Removed(recorded with { Samples = recorded.Samples.Copy().Combine(1, predicted, -Weight) }, interval);
        var whole = _terms.Removed(recorded, interval);
        var mean = new PlacedTraces([centre], new Panel(1, 1, cell.Length), recorded.Start);
        var moveout = new Moveout(MoveoutKind.Normal, Velocities.At(model.Zones, centre.Midpoint), mean, interval);
        float[] moved = new float[moveout.Samples];
        for (int i = 0; i < rest.Count; i++)
        {
            if (Weight == 1 && Distance(rest.Stations[i], centre) > OnCentre * model.Scales.Spacing)
            {
                DropFaint(rest.Samples[i], whole.Samples[i]);
            }
            moveout.Apply(rest.Samples[i], rest.Stations[i].Offset.Magnitude, moved);
            TensorPrimitives.MultiplyAdd(moved.AsSpan(0, cell.Length), 1f / rest.Count, mean.Samples[0], mean.Samples[0]);
        }
        _terms.Restore(mean.Samples, mean.Stations, interval);
        TensorPrimitives.Add(cell, mean.Samples[0], cell);
        TensorPrimitives.Clamp<float>(cell, float.MinValue, float.MaxValue, cell);
    }

    /// <summary>
    /// The share of a prediction's deviation that is left in a cell with recorded traces. It is none where one lies on the centre, and grows
    /// as a random walk does with the way to the nearest, until that is half a station interval.
    /// </summary>
    public float DoubtLeft(Stations centre, Stations[] recorded)
    {
        double nearest = recorded.Min(trace => Distance(trace, centre)) / model.Scales.Spacing;
        return nearest <= OnCentre && recorded.Length == 1
            ? 0
            : (float)Math.Sqrt(Math.Clamp(2 * nearest, recorded.Length > 1 ? 0.5 : 0, 1));
    }

    private static double Distance(Stations trace, Stations centre) =>
        (trace.Source - centre.Source).Magnitude + (trace.Receiver - centre.Receiver).Magnitude;

    private void DropFaint(Span<float> rest, ReadOnlySpan<float> whole)
    {
        int gate = Decay.Gate(model.Scales.DominantFrequency, interval);
        double[] shares = [.. Decay.Levels(rest, gate).Zip(Decay.Steady(Decay.Levels(whole, gate)), (own, all) => Math.Exp(own - all))];
        // A gate's neighbours are kept with it, as the factors are interpolated between them.
        double Kept(int i) => Math.Clamp(shares[Math.Max(0, i - 1)..Math.Min(shares.Length, i + 2)].Max() / FaintRest - 1, 0.01, 1);
        Decay.Apply(rest, [.. shares.Select((_, i) => Math.Log(Kept(i)))], gate, 1);
    }
}
