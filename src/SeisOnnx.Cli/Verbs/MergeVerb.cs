using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Cli.Slurm;
using SeisOnnx.Files;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

internal sealed class MergeVerb : Verb
{
    private readonly Argument<string> _output;

    public MergeVerb()
        : base("merge", "Joins the parts that --shard wrote, into what one process would have written.", "restored.sgy") =>
        _output = Positional("OUT", "The output that the shards were given.");

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string output = parsed.GetRequiredValue(_output),
            here = Environment.CurrentDirectory,
            target = Path.GetFullPath(output is "" ? "." : output);
        var parts = new PartsFolder(output);
        int count = parts.LatestCount() is > 0 and <= Shard.Most and var found
            ? found
            : throw new InputException(
                $"{parts.Path} holds no part. {(Path.Exists(output) ? $"{output} is there, so it may have been merged already." : "Run the verb with --shard I/N first, and name the same output here.")}"
            );

        // What most parts agree on is the job, and the others are named as strays.
        var header = Shard
            .All(count)
            .OrderByDescending(shard => File.GetLastWriteTimeUtc(parts.PathOf(shard)))
            .Select(shard => PartFile.Peek(parts.PathOf(shard)).Header)
            .OfType<PartHeader>()
            .GroupBy(part => string.Join('\n', part.Settings))
            .MaxBy(alike => alike.Count())
            ?.First();
        Ledger.RequireParts(parts, count, header?.Settings);
        var (verb, command) = SplittableVerb.Parse(header!.Command);
        try
        {
            // The command's relative paths count from where it ran.
            MoveTo(header.FolderFrom(parts));
            var files = verb.Inspect(command);
            if (!FileIdentity.Same(new PartsFolder(files.Output).Path, new PartsFolder(target).Path))
            {
                throw new InputException($"{parts.Path} was made for {Path.GetFullPath(files.Output)}. Move it back beside that name.");
            }
            var submission = new SubmissionFolder(files.Output);
            var stamps = submission.Receipt.Stamp(files.Reads);
            var result = verb.Run(
                command,
                new Division
                {
                    Merged = count,
                    Command = header.Command,
                    Log = terminal.Note,
                },
                terminal,
                work
            );
            if (result.Failure is null)
            {
                submission.RecordMerge(header.Command, stamps, files.Writes);
            }
            return result.Add("Merged", $"{count:N0} parts", ("shards", count));
        }
        finally
        {
            MoveTo(here);
        }
    }

    private static void MoveTo(string folder)
    {
        if (Directory.Exists(folder) && !FileIdentity.Same(folder, Environment.CurrentDirectory))
        {
            Environment.CurrentDirectory = folder;
        }
    }
}
