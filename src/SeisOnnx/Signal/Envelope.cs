using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Signal;

/// <summary>Smooth local amplitude. It depends on nearby samples only, so a panel's edges and size leave no mark on what is divided by it.</summary>
internal static class Envelope
{
    /// <summary>The envelope is smooth along time, so it is worked out on cells of this many samples.</summary>
    public const int Cell = 4;

    /// <summary>The local RMS of one line's chosen traces, under a bell of about the given half-widths. It is zero where there is no energy.</summary>
    public static Panel Rms(IReadOnlyList<Panel> parts, bool[]? chosen, float traces, int samples)
    {
        var line = parts[0];
        int cells = (line.Samples + Cell - 1) / Cell;
        Panel power = new(1, line.Traces, cells),
            weight = new(1, line.Traces, 1),
            reach = new(1, cells, 1);
        for (int trace = 0; trace < line.Traces; trace++)
        {
            if (chosen is null || chosen[trace])
            {
                weight.Values[trace] = 1;
                foreach (var part in parts)
                {
                    AddPower(part[trace], power[trace]);
                }
            }
        }
        for (int cell = 0; cell < cells; cell++)
        {
            reach.Values[cell] = Math.Min(Cell, line.Samples - cell * Cell);
        }

        power = Transpose(Blur(Transpose(Blur(power, traces)), (float)samples / Cell));
        (weight, reach) = (Blur(weight, traces), Blur(reach, (float)samples / Cell));
        var result = line.Blank();
        for (int trace = 0; trace < line.Traces; trace++)
        {
            var row = power[trace];
            TensorPrimitives.Divide(row, reach.Values, row);
            TensorPrimitives.Divide(row, weight.Values[trace] + 1e-20f, row);
            TensorPrimitives.Sqrt(row, row);
            Stretch(row, result[trace]);
        }
        return result;
    }

    /// <summary>The same for a line or a block of a cube, whose lines are mixed over the same half-width as its traces.</summary>
    public static Panel RmsOfBlock(Panel data, int traces, int samples)
    {
        if (data.Lines == 1)
        {
            return Rms([data], null, traces, samples);
        }
        Panel lines = new(1, data.Lines, data.Traces * data.Samples),
            weight = Blur(new Panel(1, data.Lines, 1, [.. Enumerable.Repeat(1f, data.Lines)]), traces);
        for (int line = 0; line < data.Lines; line++)
        {
            float[] rms = Rms([data.Line(line)], null, traces, samples).Values;
            TensorPrimitives.Multiply(rms, rms, lines[line]);
        }
        lines = Blur(lines, traces);
        for (int line = 0; line < data.Lines; line++)
        {
            TensorPrimitives.Divide(lines[line], weight.Values[line], lines[line]);
        }
        TensorPrimitives.Sqrt(lines.Values, lines.Values);
        return new Panel(data.Lines, data.Traces, data.Samples, lines.Values);
    }

    // Two rounds of a one-pole filter, down the rows and back up. Its tails reach across gaps, where a box filter would find nothing.
    private static Panel Blur(Panel rows, float halfWidth)
    {
        float keep = MathF.Exp(-2 / halfWidth);
        Panel down = rows.Blank(),
            up = rows.Blank();
        for (int round = 0; round < 2; round++)
        {
            Sweep(rows.Values, down.Values, up.Values, rows.Samples, keep);
            TensorPrimitives.Add(down.Values, up.Values, down.Values);
            TensorPrimitives.Subtract(down.Values, rows.Values, rows.Values);
        }
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(float[] rows, float[] down, float[] up, int width, float keep)
    {
        rows.CopyTo(down, 0);
        rows.CopyTo(up, 0);
        // The trace of power keeps the tails out of the denormal range, where arithmetic is slow.
        const int Lanes = 8;
        var trace = Vector256.Create(1e-30f);
        int i = width;
        for (; width >= Lanes && i + Lanes <= rows.Length; i += Lanes)
        {
            int j = rows.Length - i - Lanes;
            (Vector256.Create(down, i) + (keep * Vector256.Create(down, i - width) + trace)).CopyTo(down, i);
            (Vector256.Create(up, j) + (keep * Vector256.Create(up, j + width) + trace)).CopyTo(up, j);
        }
        for (int j = rows.Length - 1 - i; i < rows.Length; i++, j--)
        {
            down[i] += keep * down[i - width] + 1e-30f;
            up[j] += keep * up[j + width] + 1e-30f;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPower(ReadOnlySpan<float> trace, Span<float> cells)
    {
        int t = 0;
        for (; t + Cell <= trace.Length; t += Cell)
        {
            cells[t / Cell] +=
                trace[t] * trace[t] + trace[t + 1] * trace[t + 1] + (trace[t + 2] * trace[t + 2] + trace[t + 3] * trace[t + 3]);
        }
        for (; t < trace.Length; t++)
        {
            cells[t / Cell] += trace[t] * trace[t];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stretch(ReadOnlySpan<float> cells, Span<float> trace)
    {
        for (int cell = 0, t = 0; cell < cells.Length; cell++, t += Cell)
        {
            float here = cells[cell],
                before = cells[Math.Max(cell - 1, 0)] - here,
                after = cells[Math.Min(cell + 1, cells.Length - 1)] - here;
            if (t + Cell > trace.Length)
            {
                trace[t..].Fill(here);
                break;
            }
            (trace[t], trace[t + 1], trace[t + 2], trace[t + 3]) = (
                here + 0.375f * before,
                here + 0.125f * before,
                here + 0.125f * after,
                here + 0.375f * after
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Panel Transpose(Panel rows)
    {
        var turned = new Panel(1, rows.Samples, rows.Traces);
        float[] from = rows.Values,
            to = turned.Values;
        for (int i = 0, at = 0; i < rows.Traces; i++)
        {
            for (int j = i; j < to.Length; j += rows.Traces)
            {
                to[j] = from[at++];
            }
        }
        return turned;
    }
}
