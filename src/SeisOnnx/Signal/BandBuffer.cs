using System.Runtime.CompilerServices;

namespace SeisOnnx.Signal;

/// <summary>Bands aligned to cache lines, which .NET arrays are not: a vector load that straddles two lines costs double.</summary>
internal sealed unsafe class BandBuffer
{
    private readonly byte[] _pinned;
    private readonly Band* _first;
    private readonly int _count;

    public BandBuffer(int count)
    {
        _pinned = GC.AllocateArray<byte>(checked(count * sizeof(Band) + 64), pinned: true);
        _first = (Band*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + 63) & ~(nuint)63);
        _count = count;
    }

    public Span<Band> Span => new(_first, _count);

    public ref Band this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }
}
