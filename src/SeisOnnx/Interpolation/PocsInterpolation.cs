using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Projection onto convex sets (Abma and Kabir, 2006): in tapered overlapping windows, shrink the f-k spectrum by a falling threshold
/// and put the recorded traces back, over and over. Thirty-two windows go through each FFT, as the real and imaginary parts of sixteen lanes.
/// </summary>
internal sealed class PocsInterpolation
{
    private const int Slots = 2 * Complex16.Width;
    private const float FirstThreshold = 0.9f,
        LastThreshold = 0.01f;

    private readonly Panel _guess;
    private readonly int[] _window;
    private readonly int[] _padded;
    private readonly int[] _mirror;

    private PocsInterpolation(Panel guess)
    {
        _guess = guess;
        _window = [Math.Min(32, guess.Lines), Math.Min(guess.Lines > 1 ? 32 : 64, guess.Traces), Math.Min(64, guess.Samples)];
        _padded = Array.ConvertAll(_window, size => Fft.NextSize(size * 3 / 2));
        _mirror = [.. from i in Mirrored(0) from j in Mirrored(1) from k in Mirrored(2) select (i * _padded[1] + j) * _padded[2] + k];

        IEnumerable<int> Mirrored(int axis) => Enumerable.Range(0, _padded[axis]).Select(i => (_padded[axis] - i) % _padded[axis]);
    }

    public static Panel Fill(Panel data, bool[] live, int iterations, Work work) =>
        new PocsInterpolation(LinearInterpolation.Fill(data, live)).Run(live, iterations, work);

    private Panel Run(bool[] live, int iterations, Work work)
    {
        int length = _window[2];
        int[] starts = TraceWindow.Starts(_guess.Samples, length);
        float[] total = new float[_guess.Samples],
            taper = [.. Enumerable.Range(0, length).Select(t => TraceWindow.Taper(t, length))];
        foreach (int start in starts)
        {
            System.Numerics.Tensors.TensorPrimitives.Add(total.AsSpan(start, length), taper, total.AsSpan(start, length));
        }
        var windows = TraceWindow.Cover(_guess, live, _window[0], _window[1]);
        var result = _guess.Copy();
        foreach (int trace in windows.SelectMany(window => window.Unknown.Select(place => window.Traces[place])))
        {
            result[trace].Clear();
        }

        // Batches are solved in parallel but added in order, so the sums do not depend on the threads.
        var spaces = new Workspace?[work.Threads];
        foreach (
            var round in (from window in windows from start in starts select new Job(window, start))
                .Chunk(Slots)
                .Chunk(work.Threads)
        )
        {
            work.For(round.Length, i => (spaces[i] ??= new Workspace(this)).Solve(round[i], iterations));
            foreach (var (batch, slot, job) in round.SelectMany((jobs, batch) => jobs.Select((job, slot) => (batch, slot, job))))
            {
                foreach (int place in job.Window.Unknown)
                {
                    var trace = result[job.Window.Traces[place]];
                    for (int t = 0; t < length; t++)
                    {
                        trace[job.Start + t] +=
                            spaces[batch]!.Value(slot, place, t) * job.Window.Share[place] * taper[t] / total[job.Start + t];
                    }
                }
            }
        }
        return result;
    }

    private int Padded(int place, int t) => (place / _window[1] * _padded[1] + place % _window[1]) * _padded[2] + t;

    private readonly record struct Job(TraceWindow Window, int Start);

    private sealed class Workspace(PocsInterpolation pocs)
    {
        private readonly Fft _fft = new(pocs._padded);
        private readonly Complex16Buffer _x = new(pocs._mirror.Length);
        private readonly Complex16Buffer _recorded = new(pocs._window[0] * pocs._window[1] * pocs._window[2]);
        private readonly Complex16Buffer _known = new(pocs._window[0] * pocs._window[1]);
        private readonly float[] _peaks = new float[Slots];

        public float Value(int slot, int place, int t) => Floats(_x)[pocs.Padded(place, t) * Slots + slot] * _peaks[slot];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Solve(Job[] jobs, int iterations)
        {
            Load(jobs);
            int length = pocs._window[2];
            Span<Complex16> x = _x.Span,
                recorded = _recorded.Span;
            Complex16 top = default;
            for (int i = 0; i < iterations; i++)
            {
                _fft.Transform(x, inverse: false);
                for (int k = 0; i == 0 && k < x.Length; k++)
                {
                    var (first, second) = Separate(x[k], x[pocs._mirror[k]]);
                    top = new Complex16(Vector512.Max(top.Real, first.Power), Vector512.Max(top.Imaginary, second.Power));
                }
                Shrink(
                    x,
                    top * MathF.Pow(FirstThreshold * MathF.Pow(LastThreshold / FirstThreshold, (float)i / Math.Max(1, iterations - 1)), 2)
                );
                _fft.Transform(x, inverse: true);
                for (int place = 0; place < _known.Span.Length; place++)
                {
                    Complex16 known = _known[place];
                    var trace = x.Slice(pocs.Padded(place, 0), length);
                    for (int t = 0; t < length; t++)
                    {
                        Complex16 change = recorded[place * length + t] - trace[t];
                        trace[t] += new Complex16(change.Real * known.Real, change.Imaginary * known.Imaginary);
                    }
                }
            }
        }

        private static Span<float> Floats(Complex16Buffer buffer) => MemoryMarshal.Cast<Complex16, float>(buffer.Span);

        // The spectra of the real part and of i times the imaginary part.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static (Complex16 First, Complex16 Second) Separate(in Complex16 value, in Complex16 mirrored) =>
            ((value + mirrored.Conjugate) * 0.5f, (value - mirrored.Conjugate) * 0.5f);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Shrink(Span<Complex16> x, Complex16 threshold)
        {
            Vector512<float> scale = Vector512.Create(1f / x.Length),
                tiny = Vector512.Create(1e-20f);
            for (int k = 0; k < x.Length; k++)
            {
                if (pocs._mirror[k] is var mirror && mirror >= k)
                {
                    var (first, second) = Separate(x[k], x[mirror]);
                    first *= scale - scale * threshold.Real / Vector512.MaxNative(first.Power, threshold.Real + tiny);
                    second *= scale - scale * threshold.Imaginary / Vector512.MaxNative(second.Power, threshold.Imaginary + tiny);
                    x[k] = first + second;
                    x[mirror] = (first - second).Conjugate;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Load(Job[] jobs)
        {
            Span<float> x = Floats(_x),
                recorded = Floats(_recorded),
                known = Floats(_known);
            x.Clear();
            known.Clear();
            int length = pocs._window[2];
            foreach (var (slot, (window, start)) in jobs.Index())
            {
                // Each window is scaled to one, so that rounding in a loud one does not drown the quiet one that shares its lane.
                _peaks[slot] = window.Traces.Max(trace =>
                    Math.Abs(System.Numerics.Tensors.TensorPrimitives.MaxMagnitude(pocs._guess[trace].Slice(start, length)))
                );
                float scale = _peaks[slot] > 0 ? 1 / _peaks[slot] : 0;
                for (int place = 0; place < window.Traces.Length; place++)
                {
                    var trace = pocs._guess[window.Traces[place]].Slice(start, length);
                    for (int t = 0, at = pocs.Padded(place, 0); t < length; t++)
                    {
                        x[(at + t) * Slots + slot] = recorded[(place * length + t) * Slots + slot] = trace[t] * scale;
                    }
                }
                foreach (int place in window.Known)
                {
                    known[place * Slots + slot] = 1;
                }
            }
        }
    }
}
