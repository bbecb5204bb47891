using SeisOnnx.Geometry;
using SeisOnnx.Placement;

namespace SeisOnnx.Files;

/// <summary>A file that was written.</summary>
/// <param name="Traces">Its traces.</param>
/// <param name="Samples">The samples in each.</param>
/// <param name="Format">Its container and sample format, in words.</param>
/// <param name="Warnings">Whatever was doubtful in the input, or could not be kept.</param>
public sealed record ConversionResult(int Traces, int Samples, string Format, IReadOnlyList<string> Warnings)
{
    /// <summary>How many files were read for their traces: one, or the shots of a folder.</summary>
    public int Files { get; init; } = 1;

    /// <summary>What was done with a geometry, in words. Null if none was given.</summary>
    public string? Geometry { get; init; }

    /// <summary>How many traces got no position from the geometry. Null if none was given.</summary>
    public int? TracesWithoutPosition { get; init; }
}

/// <summary>Converts between SEG-Y, SU and NumPy files, from SEG-2, and from a folder of shots.</summary>
public static class Conversion
{
    /// <summary>Copies every trace to the container that the output's extension names, in one pass.</summary>
    /// <param name="input">The file to read, or a folder of SEG-2, SEG-Y or SU shots, which are joined in the natural order of their names.</param>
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
    ) => Run(new(input, output, format, options ?? new ReadOptions(), work ?? new Work()));

    /// <summary>Converts as <see cref="Convert"/> does, and fills in positions, elevations, offsets and CDP numbers.</summary>
    /// <param name="input">The file to read, or a folder of shots.</param>
    /// <param name="output">The SEG-Y or SU file to write.</param>
    /// <param name="geometry">SPS files, or tables with a row of headings.</param>
    /// <param name="binMetres">The distance between CDPs. By default it is half that between receivers.</param>
    /// <param name="format">The output's sample format.</param>
    /// <param name="options">Overrides for reading the input.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static ConversionResult AddGeometry(
        string input,
        string output,
        IReadOnlyList<string> geometry,
        double? binMetres = null,
        string? format = null,
        ReadOptions? options = null,
        Work? work = null
    )
    {
        if (binMetres is not (null or (> 0 and < 1e6)))
        {
            throw new InputException($"--bin is {binMetres}. Give a positive number of metres.");
        }
        if (OutputLayout.ContainerOf(output) == Container.Npy)
        {
            throw new InputException($"{output} is an array, which has no headers for the geometry. Write SEG-Y or SU.");
        }
        return Run(new(input, output, format, options ?? new ReadOptions(), work ?? new Work(), new PositionList(geometry), binMetres));
    }

    private static ConversionResult Run(Job job)
    {
        if (!Directory.Exists(job.Input))
        {
            return TraceFile.Read(job.Input, job.Options, file => Copy(file, job, []));
        }
        var folder = JoinedFile.Open(job.Input, job.Options, job.Lists, job.Work);
        return Copy(folder, job, [.. folder.Shots.Select(shot => shot.Path)]) with { Files = folder.Shots.Length };
    }

    private static ConversionResult Copy(TraceFile source, Job job, string[] shots)
    {
        using var owned = source;
        OutputFile.Require(job.Output, [source.Path, .. shots, .. job.Lists]);
        if (job.Positions is not null && source.Layout.HeaderBytes == 0)
        {
            throw new InputException(
                $"{source.Path} is an array, which has no shot or channel numbers to match the geometry with. Drop --geometry."
            );
        }
        using var positioned = job.Positions is null ? null : new PositionedFile(source, job.Positions, job.BinMetres, job.Work);
        var file = positioned ?? source;
        using var writer = new TraceWriter(file, job.Output, job.Format);
        var index = new TraceIndex(file.Layout, job.Options);
        writer.CopyTraces(job.Work, (first, count, records) => index.ReadKeys(first, count, records));
        // Whether the factors describe the samples is for the samples to tell, which takes another pass.
        bool weighs = writer.DropsWeights && !writer.Layout.Codec.Format.IsInteger();
        index = weighs ? TraceIndex.Scan(file, job.Options, job.Work) : index;
        var geometry = SurveyGeometry.Find(file, index, job.Options);
        if (weighs && Weighting.Find(file, index, geometry, []) is { } factors)
        {
            writer.ApplyWeights(factors, job.Work);
        }
        writer.Commit(geometry, job.Work);
        var layout = writer.Layout;
        return new(
            layout.Traces,
            layout.Samples,
            $"{layout.ContainerName}, {layout.Codec.Format.Name()}",
            [.. file.Warnings, .. writer.Warnings]
        )
        {
            Geometry = positioned?.Description,
            TracesWithoutPosition = positioned?.Unplaced,
        };
    }

    private sealed record Job(
        string Input,
        string Output,
        string? Format,
        ReadOptions Options,
        Work Work,
        PositionList? Positions = null,
        double? BinMetres = null
    )
    {
        public List<string> Lists => Positions?.Paths ?? [];
    }
}
