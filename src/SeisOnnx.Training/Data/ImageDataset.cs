using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Windows of degraded images with their labels: of seeded earth models, or a user's own volumes. The last fifth is held out.</summary>
internal sealed class ImageDataset : IDataset
{
    private readonly Recipe _recipe;
    private readonly InputScheme _inputs;
    private readonly int[] _shape;
    private readonly Image[] _training;
    private readonly Image[] _heldOut;

    public ImageDataset(Recipe recipe, string name, InputScheme inputs, int[] multiple, Work work)
    {
        var data = recipe.Data;
        (_recipe, _inputs, _shape) = (
            recipe,
            inputs,
            [.. multiple.Select((size, axis) => Extent.RoundUp(axis == multiple.Length - 1 ? data.Samples : data.Traces[0], size))]
        );
        Image[] images =
            data.Volumes.Length > 0 ? [.. data.Volumes.SelectMany(volume => Read(volume, name, work))]
            : data.Survey is { Earth.File: null } survey ? Model(survey, work)
            : throw new InputException(
                $"{name}: the inputs '{inputs.Name}' need 'data.survey' with a seeded earth, or 'data.volumes'. See pipelines/papers/srgan-2d.yaml."
            );
        if (multiple.Length == 3 && images.Any(image => image.Truth.Lines == 1))
        {
            throw new InputException(
                $"{name}: a 3D network needs cubes. Give 'data.survey.earth' a 'breadth', or list only cubes in 'data.volumes'."
            );
        }
        // A single volume is split along its traces.
        images = images is [var only] ? [.. Enumerable.Range(0, 2).Select(part => only.Part(part))] : images;
        int apart = Math.Max(1, images.Length / 5);
        (_training, _heldOut) = (images[..^apart], images[^apart..]);
        Description =
            $"{_training.Length:N0} {(data.Volumes.Length > 0 ? "sections or cubes" : "seeded earth models")}; validating on {apart:N0} others";
    }

    public string Description { get; }

    public Example Draw(int step, int place) => Teach(new SeededRandom(_recipe.Seed, 0, step, place), _training);

    public Example Validation(int index) => Teach(new SeededRandom(0, 1, index), _heldOut);

    private static Panel Cut(Panel from, int[] traces, int lines, int first, int samples)
    {
        var window = new Panel(lines, traces.Length / lines, samples);
        for (int i = 0; i < traces.Length; i++)
        {
            from[traces[i]].Slice(first, samples).CopyTo(window[i]);
        }
        return window;
    }

    private Image[] Model(SurveySettings survey, Work work)
    {
        var (images, meter) = (new Image[_recipe.Data.Earths], work.Start("Modelling", _recipe.Data.Earths, "earth models"));
        work.For(images.Length, i =>
        {
            var earth = EarthModel.Create(survey.Earth with { Seed = survey.Earth.Seed + i }, Work.Serial);
            var truth = EarthImage.Of(earth, survey.PeakFrequency * survey.Interval);
            var guide = _inputs.Guide switch
            {
                Guide.Classes => earth.Labels,
                Guide.Probability => earth.SaltProbability(),
                _ => null,
            };
            images[i] = Image.Of(truth, null, guide, Patch.Whole(truth).Recorded, _recipe.Data.Degrade.LowPass * survey.Interval);
            meter.Advance(1);
        });
        return images;
    }

    private List<Image> Read(VolumeFiles files, string name, Work work)
    {
        work = work with { Progress = null };
        if (files.Condition is null != (_inputs.Guide == Guide.None))
        {
            throw new InputException(
                files.Condition is null
                    ? $"{name}: the inputs '{_inputs.Name}' need {_inputs.Guide.InWords()}. Give {files.Truth} a 'condition' in 'data.volumes'."
                    : $"{name}: the inputs '{_inputs.Name}' take no condition, so {files.Condition} would not be used. Remove it, or use image-classes or image-salt."
            );
        }
        using var truth = Survey.Open(files.Truth, work: work);
        using var input = files.Input is null ? null : Survey.Open(files.Input, work: work);
        using var condition = files.Condition is null ? null : new ConditionVolume(files.Condition, truth, _inputs.Guide, work);
        truth.RequireLiveTraces();
        input?.RequireSizeOf(truth);
        double interval = truth.SampleIntervalMicroseconds > 0 ? truth.RequireInterval() : (_recipe.Data.Survey ?? new()).Interval;
        var windows = truth
            .Geometry.Grids.Select((_, grid) => truth.Whole(grid))
            .SelectMany(whole => whole.Size < 1 << 26 ? [whole] : truth.Windows().Where(part => part.Grid == whole.Grid));
        return
        [
            .. from window in windows
            let live = truth
                .TracesOf(window)
                .Select(trace =>
                    trace >= 0
                    && truth.Index.States[trace] == TraceState.Live
                    && (input?.Index.States[trace] ?? TraceState.Live) == TraceState.Live
                )
                .ToArray()
            where live.Contains(true)
            select Image.Of(
                (input is null ? truth.Read(window) : truth.Read(window, truth.File, truth.Index.States)).Keep(live),
                input is null ? null : truth.Read(window, input.File, input.Index.States).Keep(live),
                condition?.Read(window),
                live,
                _recipe.Data.Degrade.LowPass * interval
            ),
        ];
    }

    private Example Teach(SeededRandom random, Image[] images)
    {
        var image = random.Pick(images);
        var whole = image.Truth;
        (int lines, int traces, int samples) = (
            _shape.Length == 3 ? Math.Min(_shape[0], whole.Lines) : 1,
            Math.Min(_shape[^2], whole.Traces),
            Math.Min(_shape[^1], whole.Samples)
        );
        (int line, int trace, int first) = (
            random.Below(whole.Lines - lines + 1),
            random.Below(whole.Traces - traces + 1),
            random.Below(whole.Samples - samples + 1)
        );
        bool flipped = _recipe.Data.Augment && random.Chance(0.5);
        int[] chosen =
        [
            .. Enumerable
                .Range(0, lines * traces)
                .Select(i => (line + i / traces) * whole.Traces + trace + (flipped ? traces - 1 - i % traces : i % traces)),
        ];
        Panel Window(Panel values) => Cut(values, chosen, lines, first, samples);
        bool[] live = Array.ConvertAll(chosen, i => image.Live[i]);
        Panel truth = Window(whole),
            seen = Degradation
                .Apply(
                    Window(image.Input),
                    PanelWindow.Whole(truth),
                    0,
                    image.Paired ? 0 : _recipe.Data.Degrade.Noise,
                    image.Rms,
                    random.Below(int.MaxValue)
                )
                .Keep(live);
        return new Example(
            _inputs.Prepare(new Recording(seen, live) { Guide = image.Guide is null ? null : Window(image.Guide) }, Work.Serial),
            [truth],
            live,
            _recipe.Objective.Loss,
            _shape
        )
        {
            Seen = seen,
            Scored = live,
            Rivals = () => [("input", [seen])],
            Details = estimate =>
                StructuralSimilarity.Of(truth, estimate[0].Keep(live)) is var (psnr, alike) && alike.Scales > 0
                    ? [("psnrDb", psnr), ("ssim", alike.Ssim), ("msSsim", alike.MsSsim)]
                    : [],
        };
    }

    /// <summary>A truth and its input. Unless the user gave the pair, the input is only filtered, and each window gets new noise.</summary>
    private sealed record Image(Panel Truth, Panel Input, Panel? Guide, bool[] Live, bool Paired, double Rms)
    {
        public static Image Of(Panel truth, Panel? input, Panel? guide, bool[] live, double corner)
        {
            int power = Amplitudes.Normalize(truth, live);
            Amplitudes.Scale(input?.Values, -power);
            return new(
                truth,
                input ?? Degradation.Apply(truth, PanelWindow.Whole(truth), corner, 0, 1, 0),
                guide,
                live,
                input is not null,
                Synthetic.Imperfections.Rms(truth)
            );
        }

        /// <summary>The first four fifths of every line, or the rest.</summary>
        public Image Part(int part)
        {
            int[] chosen = [.. Enumerable.Range(0, Truth.Count).Where(i => (i % Truth.Traces < 4 * Truth.Traces / 5) == (part == 0))];
            Panel Of(Panel values) => Cut(values, chosen, Truth.Lines, 0, Truth.Samples);
            return this with
            {
                Truth = Of(Truth),
                Input = Of(Input),
                Guide = Guide is null ? null : Of(Guide),
                Live = Array.ConvertAll(chosen, i => Live[i]),
            };
        }
    }
}
