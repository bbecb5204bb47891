using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SeisOnnx;

internal static class FlatArray
{
    /// <summary>The elements of an array of floats with any number of axes, the last running fastest.</summary>
    public static Span<float> Of(Array floats) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<byte, float>(ref MemoryMarshal.GetArrayDataReference(floats)), floats.Length);
}
