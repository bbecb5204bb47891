using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Jobs;

/// <summary>The gathers that a preview shows: those that were asked for, or else typical ones and those that change most.</summary>
internal sealed class PreviewChoice
{
    private const int MostGathers = 24;

    // Before and after together. The page takes under three bytes for each.
    private const long MostSamples = 20_000_000;

    private const int Shown = 4;
    private const int Sampled = 12;

    // A step works on a cube in blocks of many inlines, so each inline costs far more than a gather.
    private const int ShownOfCube = 2;
    private const int SampledOfCube = 4;

    private const int WidestGather = 1000;
    private const int WidestStretch = 400;

    private readonly PreviewJob _job;
    private readonly Survey _survey;
    private readonly VariantTrials _trials;
    private readonly Work _work;
    private readonly string? _gathers;
    private readonly string? _traces;

    /// <summary>Refuses a selection that is too large, before any long work.</summary>
    public PreviewChoice(PreviewJob job, Survey survey, VariantTrials trials, Work work)
    {
        _job = job;
        _survey = survey;
        _trials = trials;
        _work = work;
        _gathers = job.Gathers;
        _traces = job.Traces;
        if (job.Variants.All(variant => variant.Pipeline.Effects.HasFlag(Effects.Regrids)))
        {
            return;
        }
        if (job.Variants.Any(variant => variant.Pipeline.Effects.HasFlag(Effects.Regrids)))
        {
            throw new InputException("Some variants make new traces and others do not, so they have none to compare. Preview them apart.");
        }
        if (IsGiven)
        {
            var selection = Apply(job.Variants[0].Pipeline).Settings.Selection!;
            Lines = Excerpts.Of(survey, selection.In(survey.Path, survey.Traces, () => GatherNumbers.In(survey)));
            Require(Lines.Length, Lines.Sum(line => line.Traces));
        }
        else
        {
            Lines = Find();
            _traces = Ranges(Lines.SelectMany(line => line.Members));
        }
    }

    /// <summary>The gathers, unless the variants make new traces, which each numbers in its own way.</summary>
    public TraceGrid[] Lines { get; } = [];

    private bool IsGiven => _gathers is not null || _traces is not null;

    /// <summary>A pipeline that does only the chosen traces.</summary>
    public Pipeline Apply(Pipeline pipeline) =>
        _gathers is not null ? pipeline.WithGathers(_gathers) : pipeline.WithTraces(_traces ?? Ranges(NewTraces(pipeline)));

    /// <summary>Refuses more than a page can hold.</summary>
    public void Require(int gathers, int traces)
    {
        long samples = (long)traces * _survey.Samples * (_job.Variants.Count + 1);
        string? fault =
            gathers == 0 ? "no seismic traces. Choose others"
            : gathers > MostGathers ? $"{gathers:N0} gathers or stretches, and a preview shows at most {MostGathers}. Choose fewer"
            : samples > MostSamples
                ? $"{samples:N0} samples with the input and every variant, and a page holds at most {MostSamples:N0}. Choose fewer traces or variants"
            : null;
        if (fault is not null)
        {
            throw new InputException($"The selection of {_survey.Path} has {fault}.");
        }
    }

    private static string Ranges(IEnumerable<int> traces) =>
        string.Join(
            ',',
            traces
                .Order()
                .Index()
                .GroupBy(trace => trace.Item - trace.Index, trace => trace.Item + 1)
                .Select(run => FormattableString.Invariant($"{run.First()}:{run.Last()}"))
        );

    private int Widest(int count, int usual) =>
        (int)Math.Clamp(MostSamples / count / _survey.Samples / (_job.Variants.Count + 1), 1, usual);

    private TraceGrid[] Find()
    {
        // The strongest variant shows best where there is something to change.
        var strongest = _job.Variants.MaxBy(variant => variant.Pipeline.Settings.Strength)!.Pipeline;
        bool restores = strongest.Effects == Effects.FillsMissing;
        var kind = _survey.Geometry.Kind;
        int count = kind == GeometryKind.Cube ? ShownOfCube : Shown;
        var sample = Excerpts.Sample(
            Excerpts.Of(_survey, null),
            kind == GeometryKind.Cube ? SampledOfCube : Sampled,
            Widest(count, kind is GeometryKind.Cube or GeometryKind.Section ? WidestStretch : WidestGather),
            trace => _survey.Index.States[trace].HasData() != restores && _survey.Table.Roles[trace] == TraceRole.Seismic
        );
        if (sample.Length <= count)
        {
            return sample;
        }
        double[] changes = _trials.Changes(strongest, Ranges(sample.SelectMany(line => line.Members)), sample);
        return
        [
            .. Excerpts.Choose(sample, i => changes[i], count).Select(one => one.Line with { Name = $"{one.Line.Name} ({one.Reason})" }),
        ];
    }

    // New traces have no input to differ from, so these are the gathers a quarter, a half and three quarters of the way through them.
    private IEnumerable<int> NewTraces(Pipeline analysed)
    {
        if (analysed.Passes is not [var pass])
        {
            throw new InputException("This pipeline makes new traces in one of several passes, so name them with --gathers or --traces.");
        }
        using var rows = new RowSource(pass, analysed.InputOf(0, _survey, _survey), _work);
        var numbers = rows.Plan.NumberGathers();
        int[] made = [.. rows.Windows.SelectMany(rows.Plan.TracesOf).Order()];
        IEnumerable<int> Gather(int quarter)
        {
            int? number = numbers.Of(made[(int)((long)quarter * made.Length / 4)]);
            int[] all = [.. Enumerable.Range(0, rows.Plan.Template.Layout.Traces).Where(trace => numbers.Of(trace) == number)];
            int widest = Widest(3, WidestGather);
            return all.Skip((all.Length - widest) / 2).Take(widest);
        }
        return [.. Enumerable.Range(1, 3).SelectMany(Gather).Distinct()];
    }
}
