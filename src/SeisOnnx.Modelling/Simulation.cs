using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Surveys;

namespace SeisOnnx.Modelling;

/// <summary>What was modelled.</summary>
/// <param name="Shape">The sizes of the result as an array: the shots first, and time or depth last.</param>
/// <param name="Grid">The earth model's nodes along y if it is 3D, along x, and down.</param>
/// <param name="TimeStepSeconds">The step that was chosen, or zero if no wave was modelled.</param>
/// <param name="CellUpdates">Cells, absorbing edges included, times steps, times shots.</param>
public sealed record SimulationResult(IReadOnlyList<int> Shape, IReadOnlyList<int> Grid, double TimeStepSeconds, double CellUpdates);

/// <summary>Models seismic data by acoustic finite differences.</summary>
public static class Simulation
{
    /// <summary>Models the survey that a YAML file describes.</summary>
    /// <param name="survey">The path of the YAML file.</param>
    /// <param name="output">The SEG-Y, SU or NumPy file to write. It appears whole or not at all.</param>
    /// <param name="overrides">Changes to the survey, each as <c>KEY=VALUE</c>.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The survey or its velocity file is at fault, or the grid is too coarse for the wavelet.</exception>
    public static SimulationResult Run(string survey, string output, IEnumerable<string>? overrides = null, Work? work = null)
    {
        work ??= new Work();
        var settings = SurveySettings.Load(survey, overrides ?? []);
        using var writer = new SurveyWriter(settings, output, new[] { survey, settings.Earth.File }.OfType<string>());
        var earth = EarthModel.Create(settings.Earth, work);
        if (settings.Write is not (Product.Traces or Product.Slices))
        {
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
        var shooter = new Shooter(settings, earth, survey);
        shooter.Shoot([.. Enumerable.Range(0, settings.Sources.Count)], work, writer.WriteShot);
        writer.Commit(writer.Shape);
        return new(writer.Shape, earth.Velocity.Shape, shooter.Medium.Step, (double)shooter.Medium.Cells * shooter.Steps * settings.Sources.Count);
    }
}
