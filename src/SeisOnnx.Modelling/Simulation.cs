using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Parts;

namespace SeisOnnx.Modelling;

/// <summary>What was modelled.</summary>
/// <param name="Shape">The sizes of the result as an array: the shots first, and time or depth last.</param>
/// <param name="Grid">The earth model's nodes along y if it is 3D, along x, and down.</param>
/// <param name="TimeStepSeconds">The step that was chosen, or zero if no wave was modelled.</param>
/// <param name="CellUpdates">Cells, absorbing edges included, times steps, times the shots that this call modelled.</param>
public sealed record SimulationResult(IReadOnlyList<int> Shape, IReadOnlyList<int> Grid, double TimeStepSeconds, double CellUpdates);

/// <summary>Models seismic data by acoustic finite differences.</summary>
public static class Simulation
{
    /// <summary>Models the survey that a YAML file describes.</summary>
    /// <param name="survey">The path of the YAML file, or the name of a shipped survey, such as "marine".</param>
    /// <param name="output">The SEG-Y, SU or NumPy file to write. It appears whole or not at all.</param>
    /// <param name="overrides">Changes to the survey, each as <c>KEY=VALUE</c>.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The survey or its velocity file is at fault, or the grid is too coarse for the wavelet.</exception>
    public static SimulationResult Run(string survey, string output, IEnumerable<string>? overrides = null, Work? work = null) =>
        Run(survey, output, overrides ?? [], Division.Whole, work ?? new Work()).Result!;

    /// <summary>A shard gives its part, and anything else the result.</summary>
    internal static (SimulationResult? Result, PartSummary? Part) Run(
        string survey,
        string output,
        IEnumerable<string> overrides,
        Division division,
        Work work
    )
    {
        var settings = SurveySettings.Load(survey, overrides);
        string[] files = [.. new[] { survey, settings.Earth.File }.OfType<string>()];
        OutputFile.Require(output, files);
        using var writer = division.Shard is null ? new SurveyWriter(settings, output, files) : null;
        if (settings.Write is not (Product.Traces or Product.Slices))
        {
            return (
                WriteVolume(
                    settings,
                    writer ?? throw new InputException($"{survey} writes an earth model, which has no shots to split. Drop --shard."),
                    work
                ),
                null
            );
        }
        SurveyWriter.ContainerOf(settings, output);
        var earth = EarthModel.Create(settings.Earth, work);
        var shooter = new Shooter(settings, earth, survey);
        double updates = (double)shooter.Medium.Cells * shooter.Steps;
        using var ledger = new Ledger(
            new JobOutline(output, settings.Sources.Count, "shots", settings.Identity(), files)
            {
                IsLong = updates * settings.Sources.Count > 1e10,
            },
            division,
            work
        );
        foreach (var (shot, bytes) in writer is null ? [] : ledger.Earlier())
        {
            var record = settings.BlankRecord();
            bytes.CopyTo(MemoryMarshal.AsBytes(record.Values.AsSpan()));
            writer!.WriteShot(shot, record);
        }
        try
        {
            shooter.Shoot(ledger.Todo, work, (shot, record) =>
            {
                ledger.Keep(shot, () => MemoryMarshal.AsBytes(record.Values.AsSpan()).ToArray());
                writer?.WriteShot(shot, record);
            });
        }
        catch (OperationCanceledException error)
        {
            throw ledger.Interrupted(error);
        }
        writer?.Commit(writer.Shape);
        ledger.Finish();
        return (
            writer is null ? null : new(writer.Shape, earth.Velocity.Shape, shooter.Medium.Step, updates * ledger.Todo.Count),
            ledger.Part
        );
    }

    private static SimulationResult WriteVolume(SurveySettings settings, SurveyWriter writer, Work work)
    {
        var earth = EarthModel.Create(settings.Earth, work);
        writer.WriteVolume(
            settings.Write switch
            {
                Product.Image => EarthImage.Of(earth, settings.PeakFrequency * settings.Interval),
                Product.Labels => earth.Labels!,
                Product.Salt => earth.SaltProbability(),
                _ => earth.Velocity,
            }
        );
        writer.Commit(earth.Velocity.Shape);
        return new(earth.Velocity.Shape, earth.Velocity.Shape, 0, 0);
    }
}
