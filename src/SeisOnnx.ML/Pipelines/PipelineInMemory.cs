using SeisOnnx.Files;

namespace SeisOnnx.ML;

/// <summary>What a pipeline made of a survey.</summary>
/// <param name="Survey">The output, which is in memory and need not be disposed. It may be given to another pipeline.</param>
/// <param name="Processing">What was done, with any warnings.</param>
public sealed record ProcessedSurvey(Survey Survey, ProcessingResult Processing);

/// <summary>Runs pipelines for an app that wants no output file.</summary>
public static class PipelineInMemory
{
    /// <summary>
    /// Makes a survey of arrays as a job with this pipeline would. It differs from <see cref="SurveyArrays.ToSurvey"/> in one thing: if the
    /// pipeline restores across gathers, filling gaps also creates absent shots.
    /// </summary>
    public static Survey Open(this Pipeline pipeline, SurveyArrays arrays, ReadOptions? options = null, Work? work = null) =>
        arrays.ToSurvey((options ?? new()) with { AcrossGathers = pipeline.Steps.Any(step => step.RestoresGathers) }, work);

    /// <summary>
    /// Runs any pipeline over a survey, as <see cref="Pipeline.Run(Survey, string, string?, string, Work?)"/> does, and returns the output in
    /// memory with 32-bit floats. Meanwhile each pass is kept in a private temporary folder, which is removed however the call ends.
    /// </summary>
    /// <param name="pipeline">The steps.</param>
    /// <param name="survey">The input, from a file or from arrays.</param>
    /// <param name="device">"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The survey does not suit a step, or the device is not available.</exception>
    public static ProcessedSurvey Apply(this Pipeline pipeline, Survey survey, string device = "auto", Work? work = null)
    {
        work ??= new Work();
        var scratch = Directory.CreateTempSubdirectory("seisonnx-");
        try
        {
            // Without an extension, it gets the input's container.
            string path = Path.Combine(scratch.FullName, "result");
            string name = $"{survey.Path} (processed)";
            var result = pipeline.Run(survey, path, SampleFormat.Ieee.Name(), device, work);
            string[] warnings = [.. result.Warnings.Select(warning => warning.Replace(path, name, StringComparison.Ordinal))];
            return new(Survey.Load(path, name, OptionsForOutput(survey, path), work), result with { Warnings = warnings });
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    // The input's keys hold for a copy of its traces, and not for an output with traces of its own.
    private static ReadOptions OptionsForOutput(Survey input, string path)
    {
        var given = input.Options;
        var options = new ReadOptions
        {
            TimeAxis = given.TimeAxis,
            BigEndian = given.BigEndian,
            NullValue = given.NullValue,
            Extrapolate = given.Extrapolate,
            SampleIntervalMicroseconds = given.SampleIntervalMicroseconds,
        };
        using var output = TraceFile.Open(path, options);
        return output.Layout.Traces == input.Traces
            ? options with
            {
                GatherBy = given.GatherBy,
                InlineByte = given.InlineByte,
                CrosslineByte = given.CrosslineByte,
            }
            : options;
    }
}
