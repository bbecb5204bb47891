using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Multiples;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A shot record, what the network's inputs need beside it, and the primaries that it should give.</summary>
internal sealed record MultipleExample(Panel Data, Panel? Guide, Panel Label, bool[] Live)
{
    /// <summary>The true primaries, if they are known and the label is only EPSI's estimate of them.</summary>
    public Panel? Truth { get; init; }

    public string Case { get; init; } = "";
}

/// <summary>The shot records of a demultiple recipe.</summary>
internal sealed record MultipleExamples(MultipleExample[] Training, MultipleExample[] KeptApart, string Description)
{
    public static MultipleExamples For(Recipe recipe, string name, DataFolder? folder, InputScheme inputs, Work work)
    {
        if (folder is not null)
        {
            var own = folder.Files.SelectMany(path =>
            {
                using var survey = folder.Open(path, work);
                return LabelledByEpsi(LineGeometry.Of(survey).Line, inputs, null, work);
            });
            return Split([.. own], recipe.Data.Share, folder.Path);
        }
        if (recipe.Data.Survey is not { } settings)
        {
            return RandomLines.Examples(recipe, name, inputs, work);
        }
        if (
            settings
            is not {
                Surface: Surface.Free,
                Write: Product.Traces,
                Receivers.Y.Count: 1,
                Receivers.X: { Count: >= 4, Step: > 0 },
                Sources.X: { Count: >= 4, Step: > 0 }
            }
        )
        {
            throw new InputException(
                $"{name}: to learn about multiples, 'data.survey' must be a 2D line with 'surface: free' and at least four sources and receivers in ascending order."
            );
        }
        int[] all = [.. Enumerable.Range(0, settings.Sources.Count)];
        Panel[] data = ShotCache.Get(settings, all, name, work),
            primaries = ShotCache.Get(settings with { Surface = Surface.Ghosts }, all, name, work);
        return Split(LabelledByEpsi(Line(settings, data), inputs, primaries, work), recipe.Data.Share, name);
    }

    public static MultipleExamples Split(MultipleExample[] examples, double share, string name)
    {
        (int[] training, int[] others) =
            examples.Length > 0
                ? ModelledShots.Split(examples.Length, share, name)
                : throw new InputException($"{name} has nothing to train on. Add marine lines as SEG-Y or SU.");
        return new(
            Array.ConvertAll(training, i => examples[i]),
            Array.ConvertAll(others, i => examples[i]),
            $"{training.Length:N0} of {examples.Length:N0} shots, with EPSI's primaries as labels; validating on the others"
        );
    }

    public static MultipleExample[] LabelledByEpsi(MarineLine line, InputScheme inputs, Panel[]? truth, Work work)
    {
        // A line with a truth was modelled, and has nothing to calibrate.
        var epsi = truth is null ? LinePrediction.Of(line, new EpsiSettings(), work) : new(line, new EpsiSettings(), null);
        Panel[] multiples = epsi.EstimateAll(work);
        var guides = Guides(line, inputs, work);
        MultipleExample[] examples =
        [
            .. from shot in line.Shots.Index()
            let data = shot.Item.Read()
            select new MultipleExample(data, guides[shot.Index], data.Minus(multiples[shot.Index]).Keep(shot.Item.Live), shot.Item.Live)
            {
                Truth = truth?[shot.Index],
            },
        ];
        MuteDirectWave(line, [.. examples.Select(example => example.Data)], [.. examples.Select(example => example.Label)], truth ?? []);
        return examples;
    }

    public static Panel?[] Guides(MarineLine line, InputScheme inputs, Work work) =>
        inputs.Guide == Guide.None
            ? new Panel?[line.Shots.Count]
            : LinePrediction.Of(line, inputs.Guide == Guide.Multiples ? new SrmeSettings() : new SelfConvolution(), work).EstimateAll(work);

    public static MarineLine Line(SurveySettings survey, Panel[] shots) =>
        new(
            [
                .. shots.Select(
                    (shot, i) =>
                        new LineShot(
                            survey.Sources.X.At(i),
                            [.. survey.Receivers.X.From(survey.Receivers.Towed ? 0 : -survey.Sources.X.At(i))],
                            Patch.Whole(shot).Recorded,
                            shot.Copy
                        )
                ),
            ],
            shots[0].Samples,
            survey.Interval
        );

    /// <summary>The direct wave is in data and primaries alike, and so loud that it would flatter every score.</summary>
    public static void MuteDirectWave(MarineLine line, params Panel[][] records)
    {
        var arrivals = new FirstArrivals(line);
        foreach (var (shot, record) in records.SelectMany(shots => line.Shots.Zip(shots)))
        {
            for (int trace = 0; trace < record.Count; trace++)
            {
                arrivals.Mute(record[trace], shot.Offsets[trace]);
            }
        }
    }
}
