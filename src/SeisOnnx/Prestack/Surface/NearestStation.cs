using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Finds the points of a map that are nearest to another, by their places in the list. There must be at least one.</summary>
internal sealed class NearestStation
{
    private readonly Complex _origin;
    private readonly KdTree _tree;

    public NearestStation(Complex[] points)
    {
        _origin = points[0];
        _tree = new([.. Enumerable.Range(0, points.Length)], i => PlaceOf(points[i]));
    }

    public int To(Complex point) => _tree.Nearest(PlaceOf(point), 1)[0].Trace;

    public int[] To(Complex point, int count) => Array.ConvertAll(_tree.Nearest(PlaceOf(point), count), near => near.Trace);

    private Place PlaceOf(Complex point) => new(new((float)(point - _origin).Real, (float)(point - _origin).Imaginary), default);
}
