using SeisOnnx.Files;
using SeisOnnx.ML.Operations;

namespace SeisOnnx.ML;

/// <summary>
/// Interpolates prestack traces onto a regular grid of midpoints and offset vectors, as <c>seisonnx regularise</c> does.
/// A long job that is cancelled or killed keeps its results beside the output, and the same call resumes.
/// </summary>
/// <param name="Input">A SEG-Y or SU file with source and receiver coordinates, in any order.</param>
/// <param name="Output">The file to write, in CDP gathers. It appears whole or not at all.</param>
public sealed record RegularisationJob(string Input, string Output)
{
    /// <summary>The distance between midpoints, in metres. The default is half the station interval.</summary>
    public double? BinMetres { get; init; }

    /// <summary>The distance between offset vectors, in metres. The default keeps about the recorded fold.</summary>
    public double? OffsetStepMetres { get; init; }

    /// <summary>The direction of the inlines, in degrees clockwise from north. The default is that of the receiver lines.</summary>
    public double? AzimuthDegrees { get; init; }

    /// <summary>A text file with lines of "time velocity" or "CDP time velocity". Without it the velocities are found.</summary>
    public string? VelocityFile { get; init; }

    /// <summary>How the input is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The output's sample format, such as "ieee", if not the input's.</summary>
    public string? Format { get; init; }

    /// <summary>An HTML page to write, with the gathers, the stations and the fold.</summary>
    public string? Report { get; init; }

    /// <summary>A file to write with the standard deviation of each sample's error, laid out like the output.</summary>
    public string? Uncertainty { get; init; }

    /// <summary>Does the whole job. In the result, the filled cells count as restored traces, and the dead ones as missing.</summary>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The coordinates cannot be used, or the grid would be too large.</exception>
    public JobResult Run(Work? work = null) => ToProcessingJob().Run(work);

    /// <summary>The same job as a pipeline with the stage <c>regularise</c>, which can also run in shards and save its analysis.</summary>
    /// <exception cref="InputException">A setting or the file of velocities is at fault.</exception>
    public ProcessingJob ToProcessingJob()
    {
        foreach (var (name, metres) in new[] { ("--bin", BinMetres), ("--offset-step", OffsetStepMetres) })
        {
            if (metres is not (null or (>= 1e-3 and <= 1e6)))
            {
                throw new InputException($"{name} is {metres}. Give a distance in metres, from 0.001 to 1,000,000.");
            }
        }
        if (AzimuthDegrees is not (null or (>= -360 and <= 360)))
        {
            throw new InputException($"--azimuth is {AzimuthDegrees}. Give degrees clockwise from north, from -360 to 360.");
        }
        var shipped = Pipeline.Load("regularise");
        var step = (RegulariseStep)shipped.Steps.Single() with
        {
            Bin = BinMetres,
            OffsetStep = OffsetStepMetres,
            Azimuth = AzimuthDegrees,
            Velocity = VelocityFile,
        };
        return new(shipped.With([step.Load([], [])]), Input, Output)
        {
            Reading = Reading,
            Format = Format,
            Report = Report,
            Uncertainty = Uncertainty,
        };
    }
}
