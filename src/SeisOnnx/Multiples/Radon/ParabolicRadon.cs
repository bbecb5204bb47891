using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Evenly stepped residual moveouts at the reference offset, in samples.</summary>
internal readonly record struct MoveoutAxis(double First, double Step, int Count)
{
    public double this[int index] => First + index * Step;
}

/// <summary>
/// The high-resolution parabolic Radon transform. At each frequency d(x) = sum over q of m(q) exp(-i w q h), with h = (x / reference)^2,
/// and m solves (L*L + mu / W) m = L*d. W is the power of m at the lower frequencies, which are not aliased (Herrmann and others, 2000).
/// </summary>
/// <param name="squares">Each trace's h.</param>
/// <param name="moveouts">The values of q.</param>
internal sealed class ParabolicRadon(double[] squares, MoveoutAxis moveouts)
{
    /// <summary>mu, as a share of the traces' number. More would leave the loudest multiples, and less would fit the noise.</summary>
    public const float Damping = 0.03f;

    /// <summary>The least W, as a share of its mean, so that an event which the lower frequencies lacked can still appear.</summary>
    public const float LeastWeight = 0.01f;

    /// <summary>The share of W that one band of frequencies hands to the next.</summary>
    public const float Memory = 0.5f;

    private readonly ToeplitzSolver _solver = new(moveouts.Count);
    private readonly Complex16Buffer _first = new(squares.Length);
    private readonly Complex16Buffer _turn = new(squares.Length);
    private readonly Complex16Buffer _phase = new(squares.Length);
    private readonly Complex16Buffer _term = new(squares.Length);
    private readonly Complex16Buffer _column = new(moveouts.Count);
    private readonly Complex16Buffer _model = new(moveouts.Count);

    /// <summary>Replaces the data's spectra by those of a part of its model, and returns the model's energy at each moveout.</summary>
    /// <param name="spectra">Of the traces.</param>
    /// <param name="cut">For a frequency in cycles a sample, the moveout above which the model is kept.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] KeepBeyond(TraceSpectra spectra, Func<double, double> cut)
    {
        double[] energies = new double[moveouts.Count];
        float[] weights = new float[moveouts.Count];
        float[] powers = new float[moveouts.Count];
        float[] diagonal = new float[moveouts.Count];
        var model = _model.Span;
        for (int band = 0; band < spectra.Bands; band++)
        {
            float mean = weights.Average();
            for (int q = 0; q < diagonal.Length; q++)
            {
                diagonal[q] = Damping * squares.Length / (LeastWeight + (mean > 0 ? weights[q] / mean : 1));
            }
            SetPhases(band, spectra.Size);
            Correlate(spectra[band]);
            _solver.Solve(_column.Span, diagonal, model);

            double frequency = (band + 0.5) * Complex16.Width / spectra.Size;
            double least = cut(frequency);
            for (int q = 0; q < model.Length; q++)
            {
                powers[q] = Vector512.Sum(model[q].Power);
                // The lowest frequencies are loud, and tell moveouts apart least.
                energies[q] += powers[q] * frequency * frequency;
                model[q] *= (float)Math.Clamp(0.5 + 0.5 * (moveouts[q] - least) / moveouts.Step, 0, 1);
            }
            float total = powers.Sum() + 1e-30f;
            for (int q = 0; q < weights.Length; q++)
            {
                weights[q] = Memory * weights[q] + powers[q] / total;
            }
            Spread(spectra[band]);
        }
        return energies;
    }

    // exp(i w q h) at the first q, and its factor from one q to the next.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPhases(int band, int size)
    {
        var frequencies = (Vector512<float>.Indices + Vector512.Create<float>(band * Complex16.Width)) * (float)(Math.Tau / size);
        for (int x = 0; x < squares.Length; x++)
        {
            (_first[x].Imaginary, _first[x].Real) = Vector512.SinCos(frequencies * (float)(squares[x] * moveouts.First));
            (_turn[x].Imaginary, _turn[x].Real) = Vector512.SinCos(frequencies * (float)(squares[x] * moveouts.Step));
        }
    }

    // L*d, and the first column of L*L.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(Span<Complex16> data)
    {
        var phases = _phase.Span;
        var terms = _term.Span;
        var turns = _turn.Span;
        for (int x = 0; x < phases.Length; x++)
        {
            phases[x] = new(Vector512<float>.One, default);
            terms[x] = _first[x] * data[x];
        }
        for (int q = 0; q < moveouts.Count; q++)
        {
            Complex16 column = default;
            Complex16 stack = default;
            for (int x = 0; x < phases.Length; x++)
            {
                column += phases[x];
                stack += terms[x];
                phases[x] *= turns[x];
                terms[x] *= turns[x];
            }
            _column[q] = column;
            _model[q] = stack;
        }
    }

    // L m, by Horner's rule.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(Span<Complex16> data)
    {
        var turns = _turn.Span;
        data.Clear();
        for (int q = moveouts.Count - 1; q >= 0; q--)
        {
            var value = _model[q];
            for (int x = 0; x < data.Length; x++)
            {
                data[x] = data[x] * turns[x].Conjugate + value;
            }
        }
        for (int x = 0; x < data.Length; x++)
        {
            data[x] *= _first[x].Conjugate;
        }
    }
}
