using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Modelling.Earth;

/// <summary>Rock properties on a grid whose first node is at the origin. Lines run along y, traces along x and samples down.</summary>
/// <param name="Spacing">Metres between nodes, on every axis.</param>
/// <param name="Velocity">In m/s.</param>
/// <param name="Density">Relative to water's.</param>
/// <param name="Labels">Each node's lithology, if the model was seeded.</param>
internal sealed record EarthModel(double Spacing, Panel Velocity, Panel Density, Panel? Labels = null)
{
    public const int MostCells = 400_000_000;
    public const float WaterVelocity = 1500;

    public bool IsCube => Velocity.Lines > 1;

    public static EarthModel Create(EarthSettings settings, Work work)
    {
        var model = settings.File is { } path
            ? Read(path, settings.Spacing, settings.FileSpacing ?? settings.Spacing, work)
            : new SeededEarth(settings).Sample(work);
        if (settings.Density == DensityLaw.Constant)
        {
            Array.Fill(model.Density.Values, 1);
        }
        return model;
    }

    /// <summary>Gardner, Gardner and Gregory (1974). It does not hold for water.</summary>
    public static float Gardner(float velocity) => 0.31f * MathF.Sqrt(MathF.Sqrt(velocity));

    /// <summary>The surface's own medium, continued down to a little below a depth.</summary>
    public EarthModel TopAlone(double depth)
    {
        int nodes = (int)Math.Ceiling(depth / Spacing) + 4;
        Panel Top(Panel values) =>
            new(
                values.Lines,
                values.Traces,
                nodes,
                [.. Enumerable.Range(0, values.Count).SelectMany(column => Enumerable.Repeat(values[column][0], nodes))]
            );
        return new(Spacing, Top(Velocity), Top(Density));
    }

    /// <summary>The share of salt around each node, as a soft-edged interpretation would give it.</summary>
    public Panel SaltProbability()
    {
        var salt = new Panel(
            Velocity.Lines,
            Velocity.Traces,
            Velocity.Samples,
            Array.ConvertAll(Labels!.Values, label => label == Lithology.Salt ? 1f : 0)
        );
        Synthetic.Imperfections.Mix(salt, 0.25f, rounds: 2);
        float[] before = new float[salt.Samples];
        for (int trace = 0; trace < 2 * salt.Count; trace++)
        {
            var values = salt[trace / 2];
            values.CopyTo(before);
            for (int z = 0; z < values.Length; z++)
            {
                values[z] = 0.5f * before[z] + 0.25f * (before[Math.Max(z - 1, 0)] + before[Math.Min(z + 1, values.Length - 1)]);
            }
        }
        return salt;
    }

    private static EarthModel Read(string path, double spacing, double stored, Work work)
    {
        using var survey = Survey.OpenValues(path, work with { Progress = null });
        if (survey.Geometry.Grids.Count > 1 || survey.Whole(0).Size > MostCells)
        {
            throw new InputException(
                $"{path} holds {survey.Description}. A velocity model is one section or cube of up to {MostCells:N0} values, with depth on the last axis."
            );
        }
        var velocity = survey.Read(survey.Whole(0));
        (float low, float high) = (TensorPrimitives.Min(velocity.Values), TensorPrimitives.Max(velocity.Values));
        if (!(low >= 100 && high <= 20_000) || survey.Index.Count(TraceState.Live) < survey.Traces)
        {
            throw new InputException(
                $"{path} has velocities from {low:G4} to {high:G4}. Give every node a P velocity in m/s, from 100 to 20,000."
            );
        }
        var density = velocity.Blank();
        for (int trace = 0; trace < velocity.Count; trace++)
        {
            // Water is what is as slow as water from the surface down.
            bool water = true;
            for (int z = 0; z < velocity.Samples; z++)
            {
                water &= velocity[trace][z] is >= 1430 and <= 1550;
                density[trace][z] = water ? 1 : Gardner(velocity[trace][z]);
            }
        }
        double step = stored / spacing;
        double Nodes(int count) => Math.Floor((count - 1) * step + 1e-9) + 1;
        Panel Resampled(Panel values) =>
            Signal.Resampling.Trilinear(
                values,
                ((int)Nodes(values.Lines), (int)Nodes(values.Traces), (int)Nodes(values.Samples)),
                (step, step, step)
            );
        return Nodes(velocity.Lines) * Nodes(velocity.Traces) * Nodes(velocity.Samples) <= MostCells
            ? new EarthModel(spacing, Resampled(velocity), Resampled(density))
            : throw new InputException($"{path} would have more than {MostCells:N0} cells at {spacing} m. Raise 'earth.spacing'.");
    }
}
