using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Fills or takes the samples of one bundle of a <see cref="Spread"/>.</summary>
internal delegate void BundleAction(int bundle, Span<Complex16> samples);

/// <summary>
/// Multi-dimensional convolution with a line's data: (X P)[s, r] = sum over k of X[s, k] * P[k, r], which is one matrix product for each
/// frequency (Berkhout and Verschuur, 1997). Time is padded to twice its length, so nothing wraps around. A shot of the result needs only
/// the same shot of X, so the work goes by blocks of shots and only P's spectrum is held whole.
/// </summary>
internal sealed class DataConvolution : IDisposable
{
    public const int BlockShots = 32;

    // The share of the data's energy that may lie above the highest frequency used.
    private const double Negligible = 1e-6;

    private readonly bool _compact;
    private readonly int _stations;
    private readonly int _bundles;
    private readonly int _size;
    private readonly Spread _traces;
    private readonly Complex16Array _data;
    private readonly Complex16Array _block;
    private readonly ThreadLocal<Scratch> _scratch;
    private readonly Work _work;

    /// <param name="data">P.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="compact">Whether to keep the spectrum in 16-bit floats, whose rounding lies 66 dB down.</param>
    public DataConvolution(Spread data, Work work, bool compact = false)
    {
        _compact = compact;
        (_stations, _bundles, _size, _work) = (data.Stations, data.BundlesInShot, 2 * Fft.NextSize(data.Samples), work);
        _scratch = new(() =>
            new(
                new Fft([_size]),
                new Complex16Buffer(_size),
                new Complex16Buffer(BlockShots * 2 * _bundles),
                new Complex16Buffer(BlockShots * 2 * _bundles),
                new Complex16Buffer(compact ? _stations * 2 * _bundles : 1)
            )
        );
        Frequencies = CountFrequencies(data);
        (_data, _block) = (
            new Complex16Array(Frequencies, _stations * (compact ? 1 : 2) * _bundles),
            new Complex16Array(Frequencies, BlockShots * 2 * _bundles)
        );
        _traces = data;
        Weigh(0, 1);
    }

    public int Frequencies { get; }

    /// <summary>The bundles in a block, of which a caller may keep a buffer.</summary>
    public int BlockBundles => BlockShots * _bundles;

    /// <summary>The first shot of each block.</summary>
    public IEnumerable<int> Blocks => Enumerable.Range(0, (_stations + BlockShots - 1) / BlockShots).Select(block => block * BlockShots);

    /// <summary>Takes the data's spectrum afresh, with a power of the <see cref="Obliquity"/>. Sound takes the given samples from station to station.</summary>
    public void Weigh(int power, double samplesInStation)
    {
        _work.For(_traces.Bundles, bundle => Analyse(bundle, (i, samples) => _traces[i].CopyTo(samples), _data, 2 * bundle, 1f / _size));
        int length = Fft.NextSize(_stations + 24);
        _work.For(
            power == 0 ? 0 : Frequencies,
            () => (Fft: new Fft([length]), Column: new Complex16Buffer(length)),
            (k, own) =>
            {
                var matrix = Matrix(k);
                Obliquity.Apply(matrix, 2 * _bundles, samplesInStation * k / _size, power, own.Fft, own.Column.Span);
                if (_compact)
                {
                    TensorPrimitives.ConvertToHalf(Complex16.Values(matrix), MemoryMarshal.Cast<Complex16, Half>(_data[k]));
                }
            }
        );
    }

    /// <summary>Convolves one block of shots with the data, or correlates it, which is the adjoint. Bundles are loaded into zeros.</summary>
    public void Apply(int firstShot, bool adjoint, BundleAction load, BundleAction store, int most = BlockShots)
    {
        int shots = Math.Min(Math.Min(BlockShots, most), _stations - firstShot),
            first = firstShot * _bundles,
            bands = 2 * _bundles;
        _work.For(shots * _bundles, i => Analyse(first + i, load, _block, 2 * i, 1));
        _work.For(Frequencies, frequency =>
        {
            Span<Complex16> block = _block[frequency],
                one = _scratch.Value!.One.Span,
                other = _scratch.Value.Other.Span;
            if (adjoint)
            {
                // X P^H is (P X^H)^H, and the block is far smaller to turn than P.
                one.Clear();
                ComplexProduct.Adjoin(block, bands, one, BlockShots / Complex16.Width, shots, _stations);
                ComplexProduct.Multiply(Matrix(frequency), bands, one, other, _stations, _stations, BlockShots / Complex16.Width);
                block.Clear();
                ComplexProduct.Adjoin(other, BlockShots / Complex16.Width, block, bands, _stations, shots);
                return;
            }
            block.CopyTo(one);
            ComplexProduct.Multiply(one, bands, Matrix(frequency), block, shots, _stations, bands);
        });
        _work.For(shots * _bundles, i => Synthesise(first + i, store, 2 * i));
    }

    public void Dispose()
    {
        _data.Dispose();
        _block.Dispose();
        _scratch.Dispose();
    }

    // One frequency of the data. If that is kept compact, this is the thread's own copy.
    private Span<Complex16> Matrix(int frequency)
    {
        if (!_compact)
        {
            return _data[frequency];
        }
        var matrix = _scratch.Value!.Matrix.Span;
        TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<Complex16, Half>(_data[frequency]), Complex16.Values(matrix));
        return matrix;
    }

    private int CountFrequencies(Spread data)
    {
        var (fft, power) = (_scratch.Value!.Fft, new double[_size / 2 + 1]);
        var line = _scratch.Value.Line.Span;
        for (int bundle = 0; bundle < data.Bundles; bundle += 1 + data.Bundles / 97)
        {
            line.Clear();
            // The record's abrupt end would put energy at every frequency.
            for (int t = 0; t < data.Samples; t++)
            {
                line[t] = data[bundle][t] * MathF.Pow(float.SinPi(0.5f * Math.Min(1, (data.Samples - t) / 32f)), 2);
            }
            fft.Transform(line, inverse: false);
            for (int k = 0; k < power.Length; k++)
            {
                power[k] += Vector512.Sum(line[k].Power + line[(_size - k) % _size].Power);
            }
        }
        double spare = Negligible * power.Sum();
        return 1 + Math.Max(0, Array.FindLastIndex(power, value => (spare -= value) < 0));
    }

    // One complex transform serves two sets of sixteen real traces, whose spectra are its even and odd part.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Analyse(int bundle, BundleAction load, Complex16Array spectra, int place, float scale)
    {
        var line = _scratch.Value!.Line.Span;
        line.Clear();
        load(bundle, line);
        _scratch.Value.Fft.Transform(line, inverse: false);
        bool halves = _compact && spectra == _data;
        Span<Complex16> pair = stackalloc Complex16[2];
        for (int k = 0; k < Frequencies; k++)
        {
            Complex16 ahead = line[k] * (scale / 2),
                mirrored = line[k == 0 ? 0 : _size - k].Conjugate * (scale / 2),
                odd = ahead - mirrored;
            var row = halves ? pair : spectra[k][place..];
            (row[0], row[1]) = (ahead + mirrored, new Complex16(odd.Imaginary, -odd.Real));
            if (halves)
            {
                TensorPrimitives.ConvertToHalf(Complex16.Values(pair), MemoryMarshal.Cast<Complex16, Half>(spectra[k].Slice(place / 2, 1)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Synthesise(int bundle, BundleAction store, int place)
    {
        var line = _scratch.Value!.Line.Span;
        line.Clear();
        for (int k = 0; k < Frequencies; k++)
        {
            var row = _block[k];
            (Complex16 a, Complex16 b) = (row[place], row[place + 1]);
            line[k == 0 ? 0 : _size - k] = new Complex16(a.Real + b.Imaginary, b.Real - a.Imaginary);
            line[k] = new Complex16(a.Real - b.Imaginary, a.Imaginary + b.Real);
        }
        _scratch.Value.Fft.Transform(line, inverse: true);
        store(bundle, line);
    }

    private sealed record Scratch(Fft Fft, Complex16Buffer Line, Complex16Buffer One, Complex16Buffer Other, Complex16Buffer Matrix);
}
