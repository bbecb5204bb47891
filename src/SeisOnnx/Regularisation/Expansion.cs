using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx.Regularisation;

/// <summary>A created trace, part of the way from one trace to another. Numbers from the file's trace count on are other created traces.</summary>
internal readonly record struct Blend(int From, int To, double Share);

/// <summary>Plans the traces that <c>--fill-gaps</c> and <c>--upsample</c> add. They are created as missing traces, for a method to restore.</summary>
internal sealed class Expansion
{
    private Expansion(TraceFile file, TraceIndex index, ReadOptions options) => (File, Index, Options) = (file, index, options);

    public TraceFile File { get; }

    public TraceIndex Index { get; }

    public ReadOptions Options { get; }

    public List<Blend> Blends { get; } = [];

    /// <summary>The recorded or created trace at each position of the output.</summary>
    public List<int> Order { get; } = [];

    /// <summary>The output's grids.</summary>
    public List<TraceGrid> Grids { get; } = [];

    /// <summary>The keys that are stretched to make room for new numbers, each with the value that stays as it is.</summary>
    public Dictionary<TraceKey, long> Renumbered { get; } = [];

    public static (TraceFile File, SurveyGeometry Geometry) Apply(
        TraceFile file,
        TraceIndex index,
        SurveyGeometry geometry,
        ReadOptions options
    )
    {
        if (options.Upsample is < 1 or > Limits.CreatedPerRecorded)
        {
            throw new InputException($"--upsample is {options.Upsample}. Give a whole number from 1 to {Limits.CreatedPerRecorded}.");
        }
        if (options.FillGaps && index.Keys.Length == 0)
        {
            throw new InputException(
                $"{file.Path} has no headers, so --fill-gaps cannot tell which traces are absent. Put traces of zeros in their places instead."
            );
        }
        var plan = new Expansion(file, index, options);
        if (geometry.Grids[0].IsCube)
        {
            CubeExpansion.Plan(plan, geometry.Grids);
        }
        else
        {
            LineExpansion.Plan(plan, geometry.Grids);
        }
        foreach (var (key, first) in plan.Renumbered)
        {
            if (index.Keys.Any(keys => Math.Abs(first + options.Upsample * (key.Of(keys) - first)) > int.MaxValue))
            {
                throw new InputException(
                    $"{file.Path} has {key.Name} numbers too large to be spread {options.Upsample} times wider. Renumber them first."
                );
            }
            file.Warnings.Add(
                $"{file.Path} has no whole numbers between its {key.Name} numbers, so each is renumbered to {first} + {options.Upsample} x ({key.Name} - {first})."
            );
        }
        return plan.Blends.Count == 0
            ? (file, geometry)
            : (
                new ExpandedFile(plan, geometry),
                new SurveyGeometry(geometry.Kind, plan.Grids, $"{geometry.Description}; {plan.Blends.Count:N0} traces are created")
            );
    }

    /// <summary>Refuses a plan that would make this many traces in all, before they are listed.</summary>
    public void Allow(double traces)
    {
        double created = traces - File.Layout.Traces,
            most = Math.Min(Limits.CreatedTraces, Math.Max(10_000, (double)Limits.CreatedPerRecorded * File.Layout.Traces));
        if (created > most)
        {
            throw new InputException(
                $"{File.Path} would get {created:N0} new traces, and the limit is {most:N0}. Look for a wrong key with 'seisonnx info', or lower --upsample."
            );
        }
    }

    public int Create(int from, int to, double share)
    {
        Blends.Add(new Blend(from, to, share));
        return File.Layout.Traces + Blends.Count - 1;
    }
}
