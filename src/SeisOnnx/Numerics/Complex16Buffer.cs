using System.Runtime.CompilerServices;

namespace SeisOnnx.Numerics;

/// <summary>Bands aligned to cache lines, which .NET arrays are not: a vector load that straddles two lines costs double.</summary>
internal sealed unsafe class Complex16Buffer
{
    private readonly byte[] _pinned;
    private readonly Complex16* _first;
    private readonly int _count;

    public Complex16Buffer(int count)
    {
        _pinned = GC.AllocateArray<byte>(checked(count * sizeof(Complex16) + 64), pinned: true);
        _first = (Complex16*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + 63) & ~(nuint)63);
        _count = count;
    }

    public Span<Complex16> Span => new(_first, _count);

    public ref Complex16 this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Span[index];
    }
}
