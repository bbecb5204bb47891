using SeisOnnx.NetworkInputs;
using SeisOnnx.Pairs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A survey, a process's result on some of its traces and any guide, matched and checked. The samples stay on disk.</summary>
internal sealed class PairFiles : IDisposable
{
    /// <summary>Takes over open files. With no target, it holds only the input.</summary>
    public PairFiles(Survey input, Func<Survey?> openTarget, Func<Survey?> openGuide)
    {
        Input = input;
        try
        {
            input.RequireLiveTraces();
            if (openTarget() is not { } target)
            {
                return;
            }
            Input = input.SideBySide();
            Target = PartnerFile.Owning(target, Input, Likeliest);
            Guide = openGuide() is { } guide ? PartnerFile.Guide(guide, Input) : null;
            var resemblance = Resemblance.Of(Input, Target);
            if (resemblance.Fault(Input, Guide is not null) is { } fault)
            {
                throw new InputException($"{Target.Path}, matched by {Target.Match.By}, {fault}");
            }
            TargetIsWaves = !resemblance.OneSided;
            Second =
                Guide is null ? SecondInput.None
                : Resemblance.Of(Input, Guide).OneSided ? SecondInput.Values
                : SecondInput.Waves;
            Split = new(Input, Target);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Survey Input { get; }

    public PartnerFile? Target { get; }

    public PartnerFile? Guide { get; }

    public SecondInput Second { get; }

    /// <summary>If not, it is an attribute or a mask, whose sign does not follow the input's, and whose zeros are no mute.</summary>
    public bool TargetIsWaves { get; }

    public PairSplit? Split { get; }

    /// <summary>Changes with any of the files.</summary>
    public string Content => TextHash.Of($"{Input.Fingerprint} {Target?.Fingerprint} {Guide?.Fingerprint}")[..16];

    public static PairFiles Open(PairSettings settings, Work work)
    {
        var input = Survey.Open(settings.Input, settings.Reading, work);
        Survey? Partner(string? path) => path is null ? null : PartnerFile.OpenValues(path, input, work);
        return new(input, () => Partner(settings.Target), () => Partner(settings.Guide));
    }

    /// <summary>One line of a window, normalised, with the target's samples where they are known and on the given side of the split.</summary>
    public PairLine Read(PairPlace place, int linesAside)
    {
        var own = place.Window with { Lines = new(place.Line, 1, place.Line, 1) };
        int first = Math.Max(0, place.Line - linesAside);
        int count = Math.Min(place.Window.GridSize.Lines, place.Line + linesAside + 1) - first;
        var window = place.Window with { Lines = new(first, count, place.Line, 1) };
        var row = ML.SurveyPanel.Of(Input, window);
        var block = new Recording(row.ToRecorded(), row.ToLive()) { FirstSample = window.Samples.Start };
        int power = Signal.Amplitudes.Normalize(block.Data, block.Live);
        int[] traces = Input.TracesOf(own);
        var recording = BlockLines.Inline(block, place.Line - first, linesAside) with
        {
            GainPower = power,
            Guide = Guide?.Read(own, Second == SecondInput.Waves).Finite(),
            Offsets = Array.ConvertAll(traces, trace =>
                trace < 0 || Input.Index.Keys.Length == 0 ? 0 : (float)Input.Table.Stations[trace].Offset.Magnitude
            ),
        };
        int[] taught =
        [
            .. traces.Select((trace, i) => trace >= 0 && own.CoreHolds(i) && Split!.IsHeldOut(trace) == place.HeldOut ? trace : -1),
        ];
        var truth = Target!.Read(own, taught, TargetIsWaves);
        Signal.Amplitudes.Scale(truth.Values, -power);
        return PairLine.Of(recording, truth, own.Samples.Core, TargetIsWaves);
    }

    public void Dispose()
    {
        Guide?.Dispose();
        Target?.Dispose();
        Input.Dispose();
    }

    // Renumbered keys can match the wrong traces, which are then clearly less alike than those of another way.
    private PartnerFile Likeliest(List<PartnerFile> ways)
    {
        const double AsAlike = 0.8;
        double[] likeness =
        [
            .. ways.Select(way => ways.Count > 1 && Resemblance.Of(Input, way) is { OneSided: false } found ? found.Best : 0),
        ];
        return ways[Array.FindIndex(likeness, value => value >= AsAlike * likeness.Max())];
    }
}
