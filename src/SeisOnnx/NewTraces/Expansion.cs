using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A created trace, part of the way from one trace to another. Numbers from the file's trace count on are other created traces.</summary>
internal readonly record struct Blend(int From, int To, double Share);

/// <summary>Plans the traces that <c>--fill-gaps</c> and <c>--upsample</c> add. They are created as missing traces, for a method to restore.</summary>
internal sealed class Expansion
{
    private readonly Lazy<LostPositions> _lost;

    private Expansion(TraceFile file, TraceIndex index, IReadOnlyList<TraceGrid> grids, ReadOptions options)
    {
        File = file;
        Index = index;
        Options = options;
        GridOf = new int[file.Layout.Traces];
        Array.Fill(GridOf, -1);
        foreach (var (number, grid) in grids.Index())
        {
            foreach (int trace in OutputOrder.Members(grid))
            {
                GridOf[trace] = number;
            }
        }
        _lost = new(() => new LostPositions(file, index, new LiveNeighbours(index.States, grids)));
    }

    public TraceFile File { get; }

    public TraceIndex Index { get; }

    public ReadOptions Options { get; }

    public List<Blend> Blends { get; } = [];

    /// <summary>The number of each recorded trace's grid. A trace in none, such as an auxiliary one, has -1, and keeps its keys.</summary>
    public int[] GridOf { get; }

    /// <summary>The keys of the traces that are in a grid.</summary>
    public IEnumerable<TraceKeys> PlacedKeys => Index.Keys.Where((_, trace) => GridOf[trace] >= 0);

    public IReadOnlyList<PlannedGrid> Planned { get; private set; } = [];

    /// <summary>The recorded or created trace at each position of the output.</summary>
    public int[] Order { get; private set; } = [];

    /// <summary>The position in the output of each recorded or created trace.</summary>
    public int[] Positions { get; private set; } = [];

    /// <summary>The output's grids.</summary>
    public IReadOnlyList<TraceGrid> Grids { get; private set; } = [];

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
        var plan = new Expansion(file, index, geometry.Grids, options);
        var planned = CubeExpansion
            .Plan(plan, [.. geometry.Grids.Where(grid => grid.IsCube)])
            .Concat(LineExpansion.Plan(plan, [.. geometry.Grids.Where(grid => !grid.IsCube)]));
        plan.Planned = [.. planned.OrderBy(grid => plan.GridOf[grid.Original.Members.First()])];
        if (plan.Blends.Count == 0)
        {
            return (file, geometry);
        }
        plan.WarnOfRenumbering();
        plan.Arrange();
        string description = $"{geometry.Description}; {plan.Blends.Count:N0} traces are created";
        var expanded = new ExpandedFile(file, index, new TracesWithinGrids(plan, geometry), file.Warnings);
        return (expanded, new SurveyGeometry(geometry.Kind, plan.Grids, description));
    }

    /// <summary>A recorded trace's header, with its position.</summary>
    public byte[] RecordedHeader(int trace)
    {
        byte[] header = File.ReadHeader(trace);
        Locate(trace, header);
        return header;
    }

    /// <summary>Gives a dead trace any position that it has lost, so that it does not drag new traces towards zero.</summary>
    public void Locate(int trace, Span<byte> header)
    {
        if (Index.States[trace] == TraceState.Missing && header.ToArray() is var own && _lost.Value.Fill(trace, own) == Position.Given)
        {
            own.CopyTo(header);
            if (TraceHeader.Identification.Read(header, File.Layout.Codec.BigEndian) == 0)
            {
                TraceHeader.Identification.Write(header, File.Layout.Codec.BigEndian, TraceHeader.DeadCode);
            }
        }
    }

    /// <summary>Stretches the keys in a recorded trace's header.</summary>
    public void Renumber(int trace, Span<byte> header)
    {
        foreach (var (key, first) in Renumbered)
        {
            if (GridOf[trace] >= 0 && key.Field(Index) is { } field)
            {
                field.Write(header, File.Layout.Codec.BigEndian, first + Options.Upsample * (key.Of(Index.Keys[trace]) - first));
            }
        }
    }

    /// <summary>Refuses a plan that would make this many traces in all, before they are listed.</summary>
    public static void Allow(TraceFile file, double traces)
    {
        double created = traces - file.Layout.Traces,
            most = Math.Min(Limits.CreatedTraces, Math.Max(10_000, (double)Limits.CreatedPerRecorded * file.Layout.Traces));
        if (created > most)
        {
            throw new InputException(
                $"{file.Path} would get {created:N0} new traces, and the limit is {most:N0}. Look for a wrong key with 'seisonnx info', or lower --upsample."
            );
        }
    }

    public int Create(int from, int to, double share)
    {
        Blends.Add(new Blend(from, to, share));
        return File.Layout.Traces + Blends.Count - 1;
    }

    private void WarnOfRenumbering()
    {
        // A cube may be numbered in the bytes of the shot or the CDP.
        foreach (var (key, first) in Renumbered.DistinctBy(renumbered => renumbered.Key.Field(Index)))
        {
            if (key.Field(Index) is not { } field)
            {
                continue;
            }
            // A float holds every whole number only up to 2^24.
            long most = field.Float ? 1 << 24 : (1L << (8 * field.Size - (field.Unsigned ? 0 : 1))) - 1;
            if (PlacedKeys.Any(keys => Math.Abs(first + Options.Upsample * (key.Of(keys) - first)) > most))
            {
                throw new InputException(
                    $"{File.Path} has {key.Name} numbers too large to be spread {Options.Upsample} times wider. Renumber them first."
                );
            }
            File.Warnings.Add(
                $"{File.Path} has no whole numbers between its {key.Name} numbers, so each is renumbered to {first} + {Options.Upsample} x ({key.Name} - {first})."
            );
        }
    }

    private void Arrange()
    {
        Order = OutputOrder.Of(Planned, GridOf);
        Positions = new int[Order.Length];
        for (int position = 0; position < Order.Length; position++)
        {
            Positions[Order[position]] = position;
        }
        Grids = [.. Planned.Select(grid => InOutput(grid.Planned))];
    }

    private TraceGrid InOutput(TraceGrid planned)
    {
        int[] cells = Array.ConvertAll(planned.Cells!, trace => trace < 0 ? -1 : Positions[trace]);
        int first = cells.Where(trace => trace >= 0).Min();
        bool inOrder = !planned.IsCube && cells.SequenceEqual(Enumerable.Range(first, cells.Length));
        return planned with
        {
            First = first,
            Cells = inOrder ? null : cells,
            Duplicates = planned
                .Duplicates?.SelectMany(twins => twins.Select(twin => (Place: twins.Key, Trace: Positions[twin])))
                .ToLookup(twin => twin.Place, twin => twin.Trace),
        };
    }
}
