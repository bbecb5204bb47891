using System.Runtime.CompilerServices;

namespace SeisOnnx.Modelling.Waves;

/// <summary>Values on the padded grid, aligned to cache lines, with a margin on both ends that a stencil may read.</summary>
internal sealed unsafe class Field
{
    private const int Margin = 32;

    private readonly float[] _pinned;
    private readonly int _length;

    public Field(int length)
    {
        (_pinned, _length) = (GC.AllocateArray<float>(length + 3 * Margin, pinned: true), length);
        First = (float*)((nuint)Unsafe.AsPointer(ref _pinned[2 * Margin]) & ~(nuint)63);
    }

    public float* First { get; }

    public Span<float> Span => new(First, _length);
}
