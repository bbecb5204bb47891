using System.Runtime.InteropServices;

namespace SeisOnnx.Numerics;

/// <summary>Equal rows of bands outside the managed heap, so that gigabytes go back to the system the moment they are done with.</summary>
internal sealed unsafe class Complex16Array : IDisposable
{
    private readonly long _rows;
    private void* _block;

    public Complex16Array(long rows, int length)
    {
        (_rows, Length) = (rows, length);
        _block = NativeMemory.AllocZeroed((nuint)(rows * length * sizeof(Complex16) + 64));
    }

    public int Length { get; }

    public Span<Complex16> this[long row] =>
        (ulong)row < (ulong)_rows && _block is not null
            ? new((Complex16*)(((nuint)_block + 63) & ~(nuint)63) + row * Length, Length)
            : throw new ArgumentOutOfRangeException(nameof(row));

    public void Dispose()
    {
        NativeMemory.Free(_block);
        _block = null;
    }
}
