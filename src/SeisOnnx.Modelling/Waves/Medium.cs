using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Modelling.Earth;

namespace SeisOnnx.Modelling.Waves;

/// <summary>One axis of the padded grid, with its perfectly matched layer (Berenger, 1994).</summary>
/// <param name="Count">Its nodes.</param>
/// <param name="Origin">The node at the model's zero.</param>
/// <param name="Keep">What is left of a value after a step: on the nodes, then halfway to the next.</param>
/// <param name="Take">The weight of that step's change, likewise.</param>
internal sealed record GridAxis(int Count, int Origin, Field[] Keep, Field[] Take);

/// <summary>An earth model made ready for one time step: padded with absorbing layers, and with every constant folded in. Shots share it.</summary>
internal sealed class Medium
{
    /// <summary>The nodes that the stencil reads on each side.</summary>
    public const int Reach = 4;

    private const int Absorbing = 10;

    // A sinc at the model's edge reaches beyond it, so the damping starts this much further out.
    private const int Undamped = 2;

    // What a wave keeps after crossing the layer twice at right angles. It is this small for the sake of grazing waves.
    private const double Reflection = 1e-6;

    /// <param name="earth">The model.</param>
    /// <param name="step">The time step, in seconds.</param>
    /// <param name="freeSurface">Whether the pressure is zero at depth zero.</param>
    /// <param name="above">Metres of undamped room above the model, for mirror images.</param>
    public Medium(EarthModel earth, double step, bool freeSurface, double above = 0)
    {
        (Spacing, Step, FreeSurface, IsCube) = (earth.Spacing, step, freeSurface, earth.IsCube);
        var velocity = earth.Velocity;
        double strength = 1.5 * TensorPrimitives.Max(velocity.Values) * Math.Log(1 / Reflection) / (Absorbing * Spacing) * step / 2;
        int side = Reach + Absorbing + Undamped,
            top = freeSurface ? Reach : side + (int)Math.Ceiling(above / Spacing);
        GridAxis Axis(int nodes, int origin, int count, int undamped)
        {
            var axis = new GridAxis(count, origin, [new(count), new(count)], [new(count), new(count)]);
            for (int half = 0; half < 2; half++)
            {
                for (int i = Reach; i < count - Reach; i++)
                {
                    double depth = Math.Clamp(
                            Math.Max(undamped - i - half / 2.0, i + half / 2.0 - (origin + nodes - 1 + Undamped)) / Absorbing,
                            0,
                            1
                        ),
                        loss = strength * depth * depth;
                    (axis.Keep[half].Span[i], axis.Take[half].Span[i]) = ((float)((1 - loss) / (1 + loss)), (float)(1 / (1 + loss)));
                }
            }
            return axis;
        }
        X = Axis(velocity.Traces, side, velocity.Traces + 2 * side, side - Undamped);
        Y = IsCube ? Axis(velocity.Lines, side, velocity.Lines + 2 * side, side - Undamped) : new GridAxis(1, 0, [], []);
        Z = Axis(velocity.Samples, top, Extent.RoundUp(top + velocity.Samples + side, 16), freeSurface ? 0 : side - Undamped);
        if ((double)X.Count * Y.Count * Z.Count > 1.5 * EarthModel.MostCells)
        {
            throw new InputException("The model is too large with its absorbing edges. Raise 'earth.spacing', or make it smaller.");
        }
        (Modulus, BuoyancyX, BuoyancyY, BuoyancyZ) = (new(Cells), new(Cells), new(IsCube ? Cells : 0), new(Cells));
        Fill(earth);
    }

    public double Spacing { get; }

    public double Step { get; }

    public bool FreeSurface { get; }

    public bool IsCube { get; }

    public GridAxis X { get; }

    public GridAxis Y { get; }

    public GridAxis Z { get; }

    public int Cells => X.Count * Y.Count * Z.Count;

    /// <summary>Density x (velocity x step / spacing)^2.</summary>
    public Field Modulus { get; }

    /// <summary>One over the density, halfway to the next node.</summary>
    public Field BuoyancyX { get; }

    public Field BuoyancyY { get; }

    public Field BuoyancyZ { get; }

    /// <summary>The longest stable step, less a margin for contrasts in density.</summary>
    public static double StableStep(EarthModel earth) =>
        0.9 * earth.Spacing / (TensorPrimitives.Max(earth.Velocity.Values) * Math.Sqrt(earth.IsCube ? 3 : 2) * Wavefield.WeightSum);

    private void Fill(EarthModel earth)
    {
        float At(Panel values, int y, int x, int z) =>
            values[Math.Clamp(y - Y.Origin, 0, values.Lines - 1) * values.Traces + Math.Clamp(x - X.Origin, 0, values.Traces - 1)][
                Math.Clamp(z - Z.Origin, 0, values.Samples - 1)
            ];
        for (int i = 0; i < Cells; i++)
        {
            (int y, int x, int z) = (i / Z.Count / X.Count, i / Z.Count % X.Count, i % Z.Count);
            float density = At(earth.Density, y, x, z),
                courant = (float)(At(earth.Velocity, y, x, z) * Step / Spacing);
            Modulus.Span[i] = density * courant * courant;
            BuoyancyX.Span[i] = 2 / (density + At(earth.Density, y, x + 1, z));
            BuoyancyZ.Span[i] = 2 / (density + At(earth.Density, y, x, z + 1));
            if (IsCube)
            {
                BuoyancyY.Span[i] = 2 / (density + At(earth.Density, y + 1, x, z));
            }
        }
    }
}
