using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Modelling.Waves;

/// <summary>
/// Pressure and particle velocity on a staggered grid (Virieux, 1986), eighth order in space and second in time:
/// dv/dt = -grad p / density, and dp/dt = -modulus x div v. The pressure is kept in one part for each axis, which the absorbing layers damp apart.
/// </summary>
internal sealed unsafe class Wavefield(Medium medium)
{
    public const float WeightSum = W1 - W2 + W3 - W4;

    private const float W1 = 1225f / 1024,
        W2 = -245f / 3072,
        W3 = 49f / 5120,
        W4 = -5f / 7168;

    // Adding and subtracting this zeroes the faint tail ahead of a wave before it turns denormal, which is slow.
    private const float Flush = 1e-18f;

    private readonly Field _partX = new(medium.Cells);
    private readonly Field _partY = new(medium.IsCube ? medium.Cells : 0);
    private readonly Field _velocityX = new(medium.Cells);
    private readonly Field _velocityY = new(medium.IsCube ? medium.Cells : 0);
    private readonly Field _velocityZ = new(medium.Cells);

    public Field Pressure { get; } = new(medium.Cells);

    public void Clear()
    {
        foreach (var field in (ReadOnlySpan<Field>)[Pressure, _partX, _partY, _velocityX, _velocityY, _velocityZ])
        {
            field.Span.Clear();
        }
    }

    /// <summary>Takes one time step.</summary>
    public void Advance(Work work)
    {
        int columns = medium.X.Count * medium.Y.Count,
            parts = Math.Clamp(medium.Cells / 20_000, 1, work.Threads);
        int Cut(int part) => (int)((long)columns * part / parts);
        work.For(parts, part => Accelerate(Cut(part), Cut(part + 1)));
        work.For(parts, part => Compress(Cut(part), Cut(part + 1)));
    }

    // The derivative halfway between a value and the next one along an axis.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Slope(float* at, nint next)
    {
        var sum = (Vector512.Load(at + next) - Vector512.Load(at)) * W1;
        sum = Vector512.MultiplyAddEstimate(Vector512.Load(at + 2 * next) - Vector512.Load(at - next), Vector512.Create(W2), sum);
        sum = Vector512.MultiplyAddEstimate(Vector512.Load(at + 3 * next) - Vector512.Load(at - 2 * next), Vector512.Create(W3), sum);
        return Vector512.MultiplyAddEstimate(Vector512.Load(at + 4 * next) - Vector512.Load(at - 3 * next), Vector512.Create(W4), sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Damped(Lanes value, Lanes keep, Lanes take, Lanes change) =>
        Vector512.MultiplyAddEstimate(value, keep, -take * change);

    private bool IsInner(int x, int y) =>
        (uint)(x - Medium.Reach) < medium.X.Count - 2 * Medium.Reach
        && (!medium.IsCube || (uint)(y - Medium.Reach) < medium.Y.Count - 2 * Medium.Reach);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accelerate(int first, int end)
    {
        nint depth = medium.Z.Count,
            plane = depth * medium.X.Count;
        float* p = Pressure.First,
            keepZ = medium.Z.Keep[1].First,
            takeZ = medium.Z.Take[1].First;
        for (int column = first; column < end; column++)
        {
            (int y, int x) = Math.DivRem(column, medium.X.Count);
            if (!IsInner(x, y))
            {
                continue;
            }
            nint top = column * depth;
            float* at = p + top,
                vx = _velocityX.First + top,
                vz = _velocityZ.First + top,
                bx = medium.BuoyancyX.First + top,
                bz = medium.BuoyancyZ.First + top;
            Lanes keep = Vector512.Create(medium.X.Keep[1].First[x]),
                take = Vector512.Create(medium.X.Take[1].First[x]);
            for (nint z = 0; z < depth; z += Lanes.Count)
            {
                Damped(Vector512.Load(vx + z), keep, take, Vector512.Load(bx + z) * Slope(at + z, depth)).Store(vx + z);
                Damped(
                        Vector512.Load(vz + z),
                        Vector512.Load(keepZ + z),
                        Vector512.Load(takeZ + z),
                        Vector512.Load(bz + z) * Slope(at + z, 1)
                    )
                    .Store(vz + z);
            }
            if (medium.IsCube)
            {
                (keep, take) = (Vector512.Create(medium.Y.Keep[1].First[y]), Vector512.Create(medium.Y.Take[1].First[y]));
                float* vy = _velocityY.First + top,
                    by = medium.BuoyancyY.First + top;
                for (nint z = 0; z < depth; z += Lanes.Count)
                {
                    Damped(Vector512.Load(vy + z), keep, take, Vector512.Load(by + z) * Slope(at + z, plane)).Store(vy + z);
                }
            }
            if (medium.FreeSurface)
            {
                (vz[3], vz[2], vz[1], vz[0]) = (vz[4], vz[5], vz[6], vz[7]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compress(int first, int end)
    {
        nint depth = medium.Z.Count,
            plane = depth * medium.X.Count;
        float* keepZ = medium.Z.Keep[0].First,
            takeZ = medium.Z.Take[0].First;
        bool cube = medium.IsCube;
        for (int column = first; column < end; column++)
        {
            (int y, int x) = Math.DivRem(column, medium.X.Count);
            if (!IsInner(x, y))
            {
                continue;
            }
            nint top = column * depth;
            float* p = Pressure.First + top,
                px = _partX.First + top,
                py = _partY.First + top,
                vx = _velocityX.First + top - depth,
                vy = _velocityY.First + top - plane,
                vz = _velocityZ.First + top - 1,
                moduli = medium.Modulus.First + top;
            Lanes keepX = Vector512.Create(medium.X.Keep[0].First[x]),
                takeX = Vector512.Create(medium.X.Take[0].First[x]),
                keepY = Vector512.Create(cube ? medium.Y.Keep[0].First[y] : 0),
                takeY = Vector512.Create(cube ? medium.Y.Take[0].First[y] : 0);
            for (nint z = 0; z < depth; z += Lanes.Count)
            {
                Lanes modulus = Vector512.Load(moduli + z),
                    before = Vector512.Load(px + z),
                    after = Damped(before, keepX, takeX, modulus * Slope(vx + z, depth));
                after.Store(px + z);
                if (cube)
                {
                    Lanes old = Vector512.Load(py + z),
                        changed = Damped(old, keepY, takeY, modulus * Slope(vy + z, plane));
                    changed.Store(py + z);
                    (before, after) = (before + old, after + changed);
                }
                after += Damped(
                    Vector512.Load(p + z) - before,
                    Vector512.Load(keepZ + z),
                    Vector512.Load(takeZ + z),
                    modulus * Slope(vz + z, 1)
                );
                (after + Vector512.Create(Flush) - Vector512.Create(Flush)).Store(p + z);
            }
            if (medium.FreeSurface)
            {
                Mirror(p);
            }
        }
    }

    /// <summary>Makes a column's pressure odd about the free surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mirror(float* column) =>
        (column[4], column[3], column[2], column[1], column[0]) = (0, -column[5], -column[6], -column[7], -column[8]);
}
