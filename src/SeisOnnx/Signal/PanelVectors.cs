using System.Numerics;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Signal;

/// <summary>Reads and writes a panel a vector at a time. The last vector may reach beyond its end, where it reads zeros and writes nothing.</summary>
internal static class PanelVectors
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Load(Panel panel, int first) =>
        first + Vector<float>.Count <= panel.Values.Length ? new(panel.Values, first) : Padded(panel.Values.AsSpan(first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Panel panel, int first, Vector<float> values)
    {
        if (!values.TryCopyTo(panel.Values.AsSpan(first)))
        {
            StorePart(values, panel.Values.AsSpan(first));
        }
    }

    private static Vector<float> Padded(ReadOnlySpan<float> part)
    {
        Span<float> whole = stackalloc float[Vector<float>.Count];
        whole.Clear();
        part.CopyTo(whole);
        return new(whole);
    }

    private static void StorePart(Vector<float> values, Span<float> part)
    {
        for (int i = 0; i < part.Length; i++)
        {
            part[i] = values[i];
        }
    }
}
