using SeisOnnx.Geometry;

namespace SeisOnnx.Files;

/// <summary>A file that was written.</summary>
/// <param name="Traces">Its traces.</param>
/// <param name="Samples">The samples in each.</param>
/// <param name="Format">Its container and sample format, in words.</param>
/// <param name="Warnings">Whatever was doubtful in the input, or could not be kept.</param>
public sealed record ConversionResult(int Traces, int Samples, string Format, IReadOnlyList<string> Warnings);

/// <summary>Converts between SEG-Y, SU and NumPy files.</summary>
public static class Conversion
{
    /// <summary>Copies every trace to the container that the output's extension names, in one pass.</summary>
    /// <param name="input">The file to read.</param>
    /// <param name="output">The file to write. It appears whole or not at all.</param>
    /// <param name="format">The output's sample format, such as "ieee". By default, no precision is lost.</param>
    /// <param name="options">Overrides for reading the input.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static ConversionResult Convert(
        string input,
        string output,
        string? format = null,
        ReadOptions? options = null,
        Work? work = null
    )
    {
        options ??= new ReadOptions();
        return TraceFile.Read(input, options, file => Copy(file, output, format, options, work ?? new Work()));
    }

    private static ConversionResult Copy(TraceFile source, string output, string? format, ReadOptions options, Work work)
    {
        using var file = source;
        using var writer = new TraceWriter(file, output, format);
        var index = new TraceIndex(file.Layout, options);
        writer.CopyTraces(work, (first, count, records) => index.ReadKeys(first, count, records));
        writer.Commit(SurveyGeometry.Find(file, index, options), work);
        var layout = writer.Layout;
        return new ConversionResult(
            layout.Traces,
            layout.Samples,
            $"{layout.ContainerName}, {layout.Codec.Format.Name()}",
            [.. file.Warnings, .. writer.Warnings]
        );
    }
}
