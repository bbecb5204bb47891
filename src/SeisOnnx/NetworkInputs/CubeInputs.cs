using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Masks;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// The inputs of a network that restores lines and cubes alike. In a cube, Wiener windows that span both directions give most of the estimate
/// that it corrects, so it need see each trace in one line only.
/// </summary>
internal sealed class CubeInputs
{
    private readonly bool[] _live;
    private readonly int[][] _slices;
    private readonly LineEstimates[] _lines;
    private readonly Panel _pilot;
    private readonly Panel _solid;
    private readonly Panel _leftOut;
    private readonly float[] _weaker;
    private readonly float[] _shares;

    /// <param name="cube">A normalised block.</param>
    /// <param name="live">Which of its traces are recorded.</param>
    /// <param name="slices">The lines that the network may be shown. There is at least one, and each has both live and missing traces.</param>
    /// <param name="work">Threads.</param>
    public CubeInputs(Panel cube, bool[] live, int[][] slices, Work work)
    {
        (_live, _slices, _lines, _leftOut) = (live, slices, new LineEstimates[slices.Length], cube.Blank());
        work.For(slices.Length, i => _lines[i] = LineEstimates.Of(cube.Take(slices[i]), LiveIn(slices[i]), work with { Threads = 1 }));

        _shares = new float[cube.Count];
        _pilot = cube.Copy();
        _solid = cube.Copy();
        // Where both directions have a live trace nearby, the solid windows know far more than any line.
        _weaker = Array.ConvertAll(Gaps.Precisions(cube, live), both => Math.Min(1, 2 * Math.Min(both.Along, both.Across)));
        float[] difficulty = Gaps.Difficulty(cube, live);
        (bool Scattered, WienerOptions Windows) Treatment(bool[] kind) =>
            (
                _weaker.Where((_, trace) => kind[trace]).Sum() > 0.5 * kind.Count(own => own),
                Refinement.ForCube(cube, [.. difficulty.Select((value, trace) => kind[trace] ? value : 0)])
            );
        foreach (var alike in GapKinds.Of(cube, Array.ConvertAll(live, known => !known)).GroupBy(Treatment))
        {
            bool[] traces = [.. live.Select((_, trace) => alike.Any(kind => kind[trace]))];
            Estimate(cube, traces, alike.Key.Scattered, alike.Key.Windows, work);
        }
    }

    /// <summary>A lone line, for which the channels of the other direction are zero.</summary>
    public static ModelInput OfLine(Recording recording, Work work)
    {
        var (line, live) = recording;
        var (estimate, doubts) = LineEstimates.Of(line, live, work);
        var inputs = InterpolationInputs.Correcting(estimate, live, doubts, Spline(estimate, live));
        var none = line.Blank();
        return inputs with { Channels = [.. inputs.Channels, none, none, none] };
    }

    /// <summary>The inputs for one of the slices.</summary>
    public ModelInput Slice(int number)
    {
        int[] slice = _slices[number];
        bool[] live = LiveIn(slice);
        var (line, doubts) = (_lines[number].Estimate, Array.ConvertAll(_lines[number].Doubts, doubt => doubt.Copy()));
        float usual = slice.Where(trace => !_live[trace]).Average(trace => _shares[trace]);
        Panel estimate = line.Copy(),
            spline = Spline(line, live),
            across = line.Blank(),
            trend = line.Blank(),
            shares = line.Blank();
        foreach (var (i, trace) in slice.Index())
        {
            float share = live[i] ? usual : _shares[trace];
            shares[i].Fill(share);
            foreach (var doubt in doubts)
            {
                TensorPrimitives.Multiply(doubt[i], 1 - 0.7f * share, doubt[i]);
            }
            TensorPrimitives.Multiply(spline[i], 1 - 0.7f * share, spline[i]);
            if (live[i])
            {
                // The leave-one-out error is that of the blend, and the line's own stands beside it.
                doubts[0][i].CopyTo(across[i]);
                TensorPrimitives.Lerp(_lines[number].Doubts[0][i], _leftOut[trace], share, doubts[0][i]);
                continue;
            }
            TensorPrimitives.Subtract(_solid[trace], line[i], across[i]);
            TensorPrimitives.MultiplyAdd(across[i], share, line[i], estimate[i]);
            TensorPrimitives.Multiply(across[i], 0.3f, across[i]);
            // The last pass's change shows where further passes would lead.
            TensorPrimitives.Subtract(_solid[trace], _pilot[trace], trend[i]);
        }
        var inputs = InterpolationInputs.Correcting(estimate, live, doubts, spline, across, trend);
        return inputs with { Channels = [.. inputs.Channels, shares] };
    }

    private static Panel Spline(Panel estimate, bool[] live)
    {
        // Across a wide gap a spline swings wildly, and says nothing.
        var change = LineEstimates.Change(CubicInterpolation.Fill(estimate, live), estimate, 1);
        foreach (var (trace, variance) in Gaps.Variances(live).Index().Where(trace => !live[trace.Index]))
        {
            TensorPrimitives.Multiply(change[trace], 0.25f / (variance * variance), change[trace]);
        }
        return change;
    }

    // Makes the solid estimate of one kind of gap.
    private void Estimate(Panel cube, bool[] kind, bool scattered, WienerOptions windows, Work work)
    {
        var pilot = scattered
            ? WienerInterpolation.Pass(LinearInterpolation.Fill(cube, _live), _live, Refinement.Solid, work, wanted: kind)
            : AlongLines(cube);
        var leftOut = cube.Blank();
        _solid.CopyFrom(WienerInterpolation.Pass(pilot, _live, windows, work, leftOut, kind), kind);
        _pilot.CopyFrom(pilot, kind);
        _leftOut.CopyFrom(leftOut, [.. Enumerable.Range(0, cube.Count).Select(trace => leftOut[trace].ContainsAnyExcept(0))]);
        foreach (int trace in Enumerable.Range(0, cube.Count).Where(trace => kind[trace]))
        {
            // Among scattered holes, a trace that is far from live ones in one direction still has its diagonal neighbours. One in a dead line has none.
            _shares[trace] = 0.3f + 0.7f * (scattered ? Math.Min(1, 4 * _weaker[trace]) : _weaker[trace]);
        }
    }

    private Panel AlongLines(Panel cube)
    {
        var joined = new CubeSlices(cube, _live);
        foreach (var (i, slice) in _slices.Index())
        {
            joined.Add(slice, _lines[i].Estimate);
        }
        return joined.Finish();
    }

    private bool[] LiveIn(int[] slice) => Array.ConvertAll(slice, trace => _live[trace]);
}
