using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>The <see cref="LowBand"/> of a gather in short windows of time. Each trace holds one spectrum of <see cref="Cells.Bins"/> values after another.</summary>
internal sealed record BandSpectra(Panel Real, Panel Imaginary)
{
    private static readonly ShortTimeSpectra Transform = ShortTimeSpectra.Of(2 * Cells.Bins);

    public int Traces => Real.Traces;

    public int Windows => Real.Samples / Cells.Bins;

    /// <summary>The spectrum of a cell, which are counted window by window and trace after trace.</summary>
    public Complex16 this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vector512.Create(Real.Values, cell * Cells.Bins), Vector512.Create(Imaginary.Values, cell * Cells.Bins));
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private set
        {
            value.Real.CopyTo(Real.Values, cell * Cells.Bins);
            value.Imaginary.CopyTo(Imaginary.Values, cell * Cells.Bins);
        }
    }

    public static BandSpectra Of(Panel band)
    {
        int windows = Transform.Windows(band.Samples);
        var spectra = new BandSpectra(new(1, band.Traces, windows * Cells.Bins), new(1, band.Traces, windows * Cells.Bins));
        Span<Complex16> one = stackalloc Complex16[1];
        for (int trace = 0; trace < band.Traces; trace++)
        {
            for (int window = 0; window < windows; window++)
            {
                Transform.Analyse(band[trace], window, one);
                Complex16.Values(one)[..Cells.Bins].CopyTo(Cells.At(spectra.Real, trace, window));
                Complex16.Values(one)[Cells.Bins..].CopyTo(Cells.At(spectra.Imaginary, trace, window));
            }
        }
        return spectra;
    }

    public Panel ToBand(int samples)
    {
        var band = new Panel(1, Traces, samples);
        Span<Complex16> one = stackalloc Complex16[1];
        for (int trace = 0; trace < Traces; trace++)
        {
            for (int window = 0; window < Windows; window++)
            {
                Cells.At(Real, trace, window).CopyTo(Complex16.Values(one));
                Cells.At(Imaginary, trace, window).CopyTo(Complex16.Values(one)[Cells.Bins..]);
                Transform.Synthesise(one, window, band[trace]);
            }
        }
        return band;
    }

    public Panel Power() => Dot(this);

    /// <summary>The real part of each value times the conjugate of the other's.</summary>
    public Panel Dot(BandSpectra other)
    {
        var product = Cells.Product(Real, other.Real);
        TensorPrimitives.MultiplyAdd(Imaginary.Values, other.Imaginary.Values, product.Values, product.Values);
        return product;
    }

    public BandSpectra Times(Panel gain) => Map(part => Cells.Product(part, gain));

    public BandSpectra Times(BandSpectra other) =>
        new(
            Cells.Product(Real, other.Real).Minus(Cells.Product(Imaginary, other.Imaginary)),
            Cells.Product(Real, other.Imaginary).Combine(1, Cells.Product(Imaginary, other.Real), 1)
        );

    public BandSpectra TimesConjugate(BandSpectra other) =>
        new(Dot(other), Cells.Product(Imaginary, other.Real).Minus(Cells.Product(Real, other.Imaginary)));

    /// <summary>Divided by the root of a power.</summary>
    public BandSpectra Over(Panel power)
    {
        var gain = power.Blank();
        TensorPrimitives.Add(power.Values, Cells.Silence, gain.Values);
        TensorPrimitives.ReciprocalSqrt<float>(gain.Values, gain.Values);
        return Times(gain);
    }

    public BandSpectra Minus(BandSpectra other) => new(Real.Minus(other.Real), Imaginary.Minus(other.Imaginary));

    /// <summary>The same linear operation on both parts.</summary>
    public BandSpectra Map(Func<Panel, Panel> operation) => new(operation(Real), operation(Imaginary));

    /// <summary>For each trace, a later trace times its own conjugate. The phase of that is the dip between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BandSpectra Turns(int lag)
    {
        var turns = Map(part => part.Blank());
        int later = lag * Windows;
        for (int cell = 0, end = Traces * Windows - later; cell < end; cell++)
        {
            turns[cell] = this[cell + later] * this[cell].Conjugate;
        }
        return turns;
    }

    /// <summary>The unit phasors that delay each window of each trace by some seconds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BandSpectra Delays(int traces, int windows, Func<int, int, double> seconds)
    {
        var phasors = new BandSpectra(new(1, traces, windows * Cells.Bins), new(1, traces, windows * Cells.Bins));
        double before = 0;
        for (int trace = 0; trace < traces; trace++)
        {
            for (int window = 0; window < windows; window++)
            {
                double delay = seconds(trace, window);
                var real = Cells.At(phasors.Real, trace, window);
                var imaginary = Cells.At(phasors.Imaginary, trace, window);
                if (window > 0 && delay == before)
                {
                    phasors[trace * windows + window] = phasors[trace * windows + window - 1];
                    continue;
                }
                before = delay;
                var phasor = System.Numerics.Complex.FromPolarCoordinates(1, -Math.Tau * Cells.Hertz(0) * delay);
                var step = phasor * phasor;
                for (int bin = 0; bin < Cells.Bins; bin++, phasor *= step)
                {
                    real[bin] = (float)phasor.Real;
                    imaginary[bin] = (float)phasor.Imaginary;
                }
            }
        }
        return phasors;
    }
}
