namespace SeisOnnx.Numerics;

/// <summary>Least squares with a few unknowns: (AᵀA + damping I) x = Aᵀb, by Cholesky's method in double precision.</summary>
internal static class LeastSquares
{
    /// <summary>Solves normal equations.</summary>
    /// <param name="normal">AᵀA. Only the lower triangle of as many rows as there are unknowns is read, so the array may be larger.</param>
    /// <param name="right">Aᵀb, with one value for each unknown.</param>
    /// <param name="damping">Added to the diagonal. It must be above zero if the equations may be singular.</param>
    public static double[] Solve(double[,] normal, ReadOnlySpan<double> right, double damping = 0)
    {
        var lower = Factor(normal, right.Length, damping);
        double[] unknowns = right.ToArray();
        SubstituteForward(lower, unknowns);
        for (int i = unknowns.Length - 1; i >= 0; i--)
        {
            double known = 0;
            for (int k = i + 1; k < unknowns.Length; k++)
            {
                known += lower[k, i] * unknowns[k];
            }
            unknowns[i] = (unknowns[i] - known) / lower[i, i];
        }
        return unknowns;
    }

    /// <summary>The variance of each unknown when the data have errors of unit variance: the diagonal of the damped matrix's inverse.</summary>
    public static double[] Variances(double[,] normal, double damping = 0)
    {
        int count = Math.Min(normal.GetLength(0), normal.GetLength(1));
        var lower = Factor(normal, count, damping);
        double[] variances = new double[count];
        for (int i = 0; i < count; i++)
        {
            double[] column = new double[count];
            column[i] = 1;
            SubstituteForward(lower, column);
            variances[i] = column.Sum(value => value * value);
        }
        return variances;
    }

    /// <summary>The factors with which some columns of A, each as long as the values, add up most nearly to the values.</summary>
    public static double[] Fit(IReadOnlyList<double[]> columns, double[] values, double damping = 0)
    {
        static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();
        double[,] normal = new double[columns.Count, columns.Count];
        for (int i = 0; i < columns.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                normal[i, j] = Dot(columns[i], columns[j]);
            }
        }
        return Solve(normal, [.. columns.Select(column => Dot(column, values))], damping);
    }

    /// <summary>The straight line through some points. It is level if they all have one x.</summary>
    /// <param name="x">Each point's abscissa.</param>
    /// <param name="y">Each point's value.</param>
    /// <param name="weights">Of each point's squared misfit; or none, for weights of 1.</param>
    /// <param name="damping">Added to the weighted sum of the squared distances from the mean x, which holds the slope back.</param>
    public static StraightLine Line(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> weights = default,
        double damping = 0
    )
    {
        double total = 0;
        double sumX = 0;
        double sumY = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            total += weight;
            sumX += weight * x[i];
            sumY += weight * y[i];
        }
        double meanX = sumX / total;
        double meanY = sumY / total;
        double spread = damping;
        double together = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double weighted = (weights.IsEmpty ? 1 : weights[i]) * (x[i] - meanX);
            spread += weighted * (x[i] - meanX);
            together += weighted * (y[i] - meanY);
        }
        return new(meanX, meanY, spread > 0 ? together / spread : 0);
    }

    private static double[,] Factor(double[,] normal, int count, double damping)
    {
        double[,] lower = new double[count, count];
        for (int j = 0; j < count; j++)
        {
            for (int i = j; i < count; i++)
            {
                double rest = normal[i, j];
                for (int k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }
                // Rounding can leave a singular matrix's pivot just below zero.
                lower[i, j] = i == j ? Math.Sqrt(Math.Max(rest, 0) + damping) : rest / lower[j, j];
            }
        }
        return lower;
    }

    private static void SubstituteForward(double[,] lower, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                values[i] -= values[k] * lower[i, k];
            }
            values[i] /= lower[i, i];
        }
    }
}

/// <summary>A fitted line, held by the points' centre, where it is known best.</summary>
internal readonly record struct StraightLine(double MeanX, double MeanY, double Slope)
{
    public double At(double x) => MeanY + Slope * (x - MeanX);
}
