using SeisOnnx.Training.Networks;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>Starts a network from a trained one of another shape, so that a change of layers or inputs does not lose the training.</summary>
internal static class WeightTransfer
{
    /// <summary>
    /// Overwrites the weights of each convolution that both networks have, with the same filter size and outputs. Inputs that the lender
    /// lacks get zeros, so they change nothing at first. Returns whether there was any.
    /// </summary>
    public static bool Copy(
        NetworkGraph lender,
        IReadOnlyDictionary<string, float[]> lent,
        NetworkGraph borrower,
        Dictionary<string, float[]> weights
    )
    {
        var shapes = lender.Weights().ToDictionary(spec => spec.Name, spec => spec.Shape);
        WeightSpec[] shared =
        [
            .. borrower
                .Weights()
                .Where(spec =>
                    shapes.TryGetValue(spec.Name, out long[]? shape)
                    && shape[0] == spec.Shape[0]
                    && shape.Skip(2).SequenceEqual(spec.Shape.Skip(2))
                ),
        ];
        foreach (var spec in shared)
        {
            float[] from = lent[spec.Name],
                to = weights[spec.Name] = new float[spec.Count];
            int rows = (int)spec.Shape[0];
            (int had, int has) = (from.Length / rows, to.Length / rows);
            for (int row = 0; row < rows; row++)
            {
                Array.Copy(from, row * had, to, row * has, Math.Min(had, has));
            }
        }
        return shared.Length > 0;
    }
}
