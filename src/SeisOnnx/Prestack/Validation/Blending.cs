namespace SeisOnnx.Prestack;

/// <summary>The sums of products of some estimates and their truth, from which the weights that blend them best follow by least squares.</summary>
internal sealed class Blending(int estimates)
{
    // The last row and column are the truth's.
    private readonly double[,] _products = new double[estimates + 1, estimates + 1];

    /// <summary>Whether no trace with any energy has been added.</summary>
    public bool IsEmpty => !(_products[estimates, estimates] > 0);

    /// <summary>Adds one trace: each estimate of it, and then its truth.</summary>
    public void Add(IReadOnlyList<float[]> traces, double weight)
    {
        for (int i = 0; i <= estimates; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double sum = 0;
                float[] a = traces[i];
                float[] b = traces[j];
                for (int t = 0; t < a.Length; t++)
                {
                    sum += (double)a[t] * b[t];
                }
                _products[j, i] = _products[i, j] += weight * sum;
            }
        }
    }

    /// <summary>
    /// The weights from 0 to 1 of the chosen estimates, by coordinate descent, and the error that they leave in decibels of the truth.
    /// An estimate that predicts nothing gets none, which is what fades a result to zero.
    /// </summary>
    public (double[] Weights, double ErrorDb) Fit(params int[] chosen)
    {
        double[] weights = new double[chosen.Length];
        double Predicted(int i) => chosen.Select((j, place) => weights[place] * _products[i, j]).Sum();
        for (int round = 0; round < 2000; round++)
        {
            int place = round % chosen.Length;
            int i = chosen[place];
            double step = _products[i, i] > 0 ? (_products[i, estimates] - Predicted(i)) / _products[i, i] : 0;
            weights[place] = Math.Clamp(weights[place] + step, 0, 1);
        }
        double truth = _products[estimates, estimates];
        double error = truth + chosen.Select((i, place) => weights[place] * (Predicted(i) - 2 * _products[i, estimates])).Sum();
        return (Array.ConvertAll(weights, weight => Math.Round(weight, 3)), 10 * Math.Log10(Math.Max(error / truth, 1e-12)));
    }
}
