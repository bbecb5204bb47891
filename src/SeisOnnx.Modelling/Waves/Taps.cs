namespace SeisOnnx.Modelling.Waves;

/// <summary>A point between nodes, as weights on the nodes around it: a Kaiser-windowed sinc (Hicks, 2002). Sources and receivers share it.</summary>
internal sealed record Taps(int First, float[] Weights)
{
    private const int Half = 4;
    private const double Window = 6.31;

    public static Taps At(double metres, GridAxis axis, double spacing)
    {
        double place = axis.Origin + metres / spacing;
        if (axis.Count == 1 || Math.Abs(place - Math.Round(place)) < 1e-6)
        {
            return new(axis.Count == 1 ? 0 : (int)Math.Round(place), [1]);
        }
        int first = (int)Math.Floor(place) - Half + 1;
        return new(
            first,
            [
                .. Enumerable
                    .Range(first, 2 * Half)
                    .Select(node => node - place)
                    .Select(x =>
                        (float)(double.SinPi(x) / (Math.PI * x) * Bessel(Window * Math.Sqrt(1 - x * x / (Half * Half))) / Bessel(Window))
                    ),
            ]
        );
    }

    /// <summary>A depth, less its mirror image above the surface if it has one. Under a free surface, only nodes below it carry weight.</summary>
    public static Taps Down(double metres, Medium medium, bool ghost)
    {
        var own = At(metres, medium.Z, medium.Spacing);
        if (!ghost && !medium.FreeSurface)
        {
            return own;
        }
        int surface = medium.Z.Origin,
            end = Math.Max(own.First + own.Weights.Length, 2 * surface - own.First + 1),
            first = medium.FreeSurface ? Math.Max(surface + 1, own.First) : 2 * surface - end + 1;
        float Weight(int node) => own.Weights.ElementAtOrDefault(node - own.First);
        return new(first, [.. Enumerable.Range(first, Math.Max(0, end - first)).Select(node => Weight(node) - Weight(2 * surface - node))]);
    }

    // The modified Bessel function of order zero.
    private static double Bessel(double x)
    {
        (double sum, double term) = (1, 1);
        for (int k = 1; k < 25; k++)
        {
            sum += term *= x * x / (4 * k * k);
        }
        return sum;
    }
}
