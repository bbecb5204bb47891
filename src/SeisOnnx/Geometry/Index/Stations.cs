using System.Numerics;

namespace SeisOnnx.Geometry;

/// <summary>A trace's source and receiver as x + iy. The default stands for a trace without a position.</summary>
internal readonly record struct Stations(Complex Source, Complex Receiver)
{
    public Complex Midpoint => (Source + Receiver) / 2;

    /// <summary>From the source to the receiver.</summary>
    public Complex Offset => Receiver - Source;
}
