using System.Runtime.InteropServices;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Equal rows of bands outside the managed heap, so that gigabytes go back to the system the moment they are done with.</summary>
internal sealed unsafe class BandArray : IDisposable
{
    private readonly long _rows;
    private void* _block;

    public BandArray(long rows, int length)
    {
        (_rows, Length) = (rows, length);
        _block = NativeMemory.AllocZeroed((nuint)(rows * length * sizeof(Band) + 64));
    }

    public int Length { get; }

    public Span<Band> this[long row] =>
        (ulong)row < (ulong)_rows && _block is not null
            ? new((Band*)(((nuint)_block + 63) & ~(nuint)63) + row * Length, Length)
            : throw new ArgumentOutOfRangeException(nameof(row));

    public void Dispose()
    {
        NativeMemory.Free(_block);
        _block = null;
    }
}
