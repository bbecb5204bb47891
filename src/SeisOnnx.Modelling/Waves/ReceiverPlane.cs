using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Modelling.Waves;

/// <summary>
/// A grid of receivers at one depth. While a shot runs, only the nodes around them are read, at that depth; the record is moved to the
/// receivers' own places once, at the end.
/// </summary>
internal sealed class ReceiverPlane
{
    private readonly Medium _medium;
    private readonly Taps[] _across;
    private readonly Taps[] _along;
    private readonly Taps _down;
    private readonly (int First, int Count) _x;
    private readonly (int First, int Count) _y;

    public ReceiverPlane(Medium medium, IEnumerable<double> xs, IEnumerable<double> ys, Taps down)
    {
        static (int, int) Span(Taps[] all) =>
            (all.Min(taps => taps.First), all.Max(taps => taps.First + taps.Weights.Length) - all.Min(taps => taps.First));
        (_medium, _down) = (medium, down);
        _across = [.. xs.Select(x => Taps.At(x, medium.X, medium.Spacing))];
        _along = [.. ys.Select(y => Taps.At(y, medium.Y, medium.Spacing))];
        (_x, _y) = (Span(_across), Span(_along));
    }

    public int Nodes => _x.Count * _y.Count;

    /// <summary>Room for <paramref name="values"/> values at each node.</summary>
    public Panel Blank(int values) => new(_y.Count, _x.Count, values);

    /// <summary>Writes each node's pressure, <paramref name="stride"/> values apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Field pressure, Span<float> nodes, int stride)
    {
        float[] weights = _down.Weights;
        for (int node = 0; node < Nodes; node++)
        {
            var column = pressure.Span.Slice(
                ((_y.First + node / _x.Count) * _medium.X.Count + _x.First + node % _x.Count) * _medium.Z.Count + _down.First,
                weights.Length
            );
            float sum = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                sum += weights[k] * column[k];
            }
            nodes[node * stride] = sum;
        }
    }

    /// <summary>Moves what was recorded at the nodes to the receivers.</summary>
    public Panel AtReceivers(Panel nodes)
    {
        Panel rows = new(_y.Count, _across.Length, nodes.Samples),
            result = new(_along.Length, _across.Length, nodes.Samples);
        for (int i = 0; i < rows.Count; i++)
        {
            var taps = _across[i % rows.Traces];
            for (int k = 0; k < taps.Weights.Length; k++)
            {
                TensorPrimitives.MultiplyAdd(
                    nodes[i / rows.Traces * _x.Count + taps.First - _x.First + k],
                    taps.Weights[k],
                    rows[i],
                    rows[i]
                );
            }
        }
        int length = rows.Traces * rows.Samples;
        foreach (var (line, taps) in _along.Index())
        {
            var target = result.Values.AsSpan(line * length, length);
            for (int k = 0; k < taps.Weights.Length; k++)
            {
                TensorPrimitives.MultiplyAdd(
                    rows.Values.AsSpan((taps.First - _y.First + k) * length, length),
                    taps.Weights[k],
                    target,
                    target
                );
            }
        }
        return result;
    }
}
