using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class InMemoryTests : FolderTest
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(4);

    private static readonly SurveyArrays Plain = new(ToArray(Events.Layers(24, 32)), Interval);

    private static readonly (double X, double Y)[] Sources = Each(i => (500_000.25 + 25 * (i / 6), 6_000_000.5));

    private static readonly SurveyArrays Shots = Plain with
    {
        Sources = Sources,
        Receivers = Each(i => (Sources[i].X - 50 - 12.5 * (i % 6), 6_000_000.5)),
    };

    private static readonly Dictionary<string, (SurveyArrays Arrays, string Said)> Layouts = new()
    {
        ["nothing"] = (Plain, "one section or gather of 24 traces"),
        ["positions"] = (Shots, "4 shot gathers of 6 traces"),
        ["shot numbers"] = (Plain with { Shots = Each(i => 7 + i / 4) }, "6 shot gathers of 4 traces"),
        ["CDPs and offsets"] = (
            Plain with
            {
                Cdps = Each(i => 1 + i / 6),
                Offsets = Each(i => 50.0 * (i % 6)),
            },
            "4 CDP gathers of 6 traces"
        ),
        ["lines"] = (Plain with { Inlines = Each(i => 10 + i % 4), Crosslines = Each(i => 20 + i / 4) }, "a cube of 4 x 6 traces"),
    };

    private static readonly Dictionary<string, SurveyArrays> Faults = new()
    {
        ["no samples"] = new(new float[0, 5], Interval),
        ["24 traces, but 2 entries in Shots"] = Plain with { Shots = [1, 2] },
        ["only one of Sources and Receivers"] = Plain with { Sources = Sources },
        ["NaN in Receivers[3]"] = Shots with { Receivers = Each(i => (i == 3 ? double.NaN : 1, 1.0)) },
        ["interval of 4 seconds"] = Plain with { SampleInterval = TimeSpan.FromSeconds(4) },
        ["40 seconds in Delays"] = Plain with { Delays = Each(_ => TimeSpan.FromSeconds(40)) },
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void The_geometry_follows_from_the_lists_that_are_given(string given) =>
        Assert.StartsWith(Layouts[given].Said, Layouts[given].Arrays.ToSurvey().Description, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void Arrays_at_fault_are_named(string said) =>
        Assert.Contains(said, Assert.Throws<InputException>(() => Faults[said].ToSurvey()).Message, StringComparison.Ordinal);

    [Fact]
    public void Arrays_come_back_as_they_went_in_and_are_saved_as_plain_segy()
    {
        var given = Shots with
        {
            Dead = Each(i => i == 8),
            Delays = Each(_ => TimeSpan.FromMilliseconds(-12.5)),
            Channels = Each(i => 1 + i % 6),
        };
        var survey = given.ToSurvey();
        var back = survey.ToArrays();
        Assert.Equal(given.SampleInterval, back.SampleInterval);
        Assert.Equal(given.Delays, back.Delays);
        Assert.Equal(given.Dead, back.Dead);
        Assert.Equal(given.Channels, back.Channels);
        Assert.Equal(given.Receivers!, back.Receivers!, (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y) < 0.005);
        Assert.Equal(Events.Layers(24, 32).Keep([.. given.Dead!.Select(dead => !dead)]).Values, FlatArray.Of(back.Samples).ToArray());
        Assert.Null(back.Inlines);

        Pipeline.Load("linear").Run(survey, At("out.sgy"));
        var layout = new SegyBuilder(Events.Layers(24, 32));
        Assert.Equal(Each(i => 50_000_025L + 2500 * (i / 6)), layout.Column(At("out.sgy"), DippingEarth.SourceX));
        Assert.Equal(Each(i => 1L + i / 6), layout.Column(At("out.sgy"), SegyBuilder.Shot));
    }

    [Theory]
    [InlineData("wiener")]
    [InlineData("prestack")]
    [InlineData("clean")]
    public void A_pipeline_gives_arrays_the_samples_that_it_gives_a_file(string name)
    {
        using var file = Survey.Open(Write("holed.sgy", DippingEarth.Line(8, 12).Dead(trace => trace / 12 == 4 || trace == 17)));
        var pipeline = name == "prestack" ? WithAnalysis(Pipeline.Interpolate()) : Pipeline.Load(name);
        var expected = pipeline.Run(file, At("out.sgy"));
        var processed = pipeline.Apply(file.ToArrays().ToSurvey());
        Assert.Equal(expected.RestoredTraces, processed.Processing.RestoredTraces);
        Assert.Equal(expected.MissingTraces, processed.Survey.MissingTraces);
        Assert.Equal(Load(At("out.sgy")).Values, FlatArray.Of(processed.Survey.ToArrays().Samples).ToArray());
    }

    [Fact]
    public void Absent_shots_are_created_for_a_pipeline_that_can_restore_them()
    {
        var line = DippingEarth.Line(8, 12);
        using var file = Survey.Open(Write("gap.sgy", line.Only(Enumerable.Range(0, 96).Where(trace => trace / 12 != 4))));
        var pipeline = WithAnalysis(Pipeline.Interpolate());
        var filled = pipeline.Apply(pipeline.Open(file.ToArrays(), new ReadOptions { FillGaps = true })).Survey.ToArrays();
        Assert.Equal(105, filled.Shots![50]);
        Assert.InRange(
            Snr(line.Traces.Values[(48 * 128)..(60 * 128)], FlatArray.Of(filled.Samples)[(48 * 128)..(60 * 128)].ToArray()),
            15,
            200
        );
    }

    [Fact]
    public void A_regular_grid_comes_back_with_its_own_traces_and_headers()
    {
        var line = DippingEarth.Line(8, 12);
        using var file = Survey.Open(Write("line.sgy", line));
        var pipeline = WithAnalysis(Pipeline.Load("regularise"));
        pipeline.Run(file, At("grid.sgy"));
        using var expected = Survey.Open(At("grid.sgy"));
        var grid = pipeline.Apply(file.ToArrays().ToSurvey(new ReadOptions { GatherBy = "shot" })).Survey;
        Assert.NotEqual(file.Traces, grid.Traces);
        Assert.Equal(expected.Description, grid.Description);
        Assert.Equal(expected.ReadField("offset"), grid.ReadField("offset"));
        Assert.InRange(
            Snr(FlatArray.Of(expected.ToArrays().Samples).ToArray(), FlatArray.Of(grid.ToArrays().Samples).ToArray()),
            60,
            double.PositiveInfinity
        );
    }

    [Fact]
    public void A_dead_shot_in_a_row_of_its_own_is_refused()
    {
        var ml = new MLContext();
        var survey = (Shots with { Dead = Each(i => i / 6 == 1) }).ToSurvey();
        var rows = ml.Data.LoadWithGeometry(survey);
        var restored = ml.Transforms.InterpolateAcrossGathers().Fit(rows).Transform(rows);
        var fault = Assert.Throws<InputException>(() => ml.Data.SaveAsSegy(restored, survey, At("out.sgy")));
        Assert.Contains("Load the rows with LoadAcrossGathers", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cube_can_be_made_finer()
    {
        var truth = Events.Of(7, 9, 16, (line, trace, t) => (1 + line + 2 * trace) * Math.Sin(t));
        float[,,] coarse = new float[4, 5, 16];
        Events.Of(4, 5, 16, (line, trace, t) => truth[18 * line + 2 * trace][t]).Values.CopyTo(FlatArray.Of(coarse));
        var survey = SurveyArrays.OfCube(coarse, Interval).ToSurvey(new ReadOptions { Upsample = 2 });
        float[,,] fine = Pipeline.Load("linear").Apply(survey).Survey.ReadCube();
        Assert.Equal(truth.Values, FlatArray.Of(fine).ToArray(), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void A_numpy_input_gives_its_result_in_memory_too()
    {
        var truth = Events.Of(1, 9, 16, (_, trace, t) => (1 + trace) * Math.Sin(t));
        using var survey = Survey.Open(Write("holed.npy", truth.Keep(truth.Without(4))));
        float[,] restored = Pipeline.Load("linear").Apply(survey).Survey.ToArrays().Samples;
        Assert.Equal(truth.Values, FlatArray.Of(restored).ToArray(), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Rows_made_in_memory_are_saved_only_where_their_place_is_certain()
    {
        var ml = new MLContext();
        ProcessingResult Save(Survey survey, Gather gather)
        {
            var row = new SeismicPanel { Samples = FlatArray.Of(gather.Read()).ToArray(), Shape = [gather.Traces.Count, survey.Samples] };
            row.Samples.AsSpan(2 * survey.Samples, survey.Samples).Clear();
            var rows = ml.Data.LoadFromEnumerable([row]);
            return ml.Data.SaveAsSegy(
                Pipeline.Load("linear").CreateEstimator(ml.Transforms).Fit(rows).Transform(rows),
                survey,
                At("out.sgy")
            );
        }
        var shots = Shots.ToSurvey();
        var fault = Assert.Throws<InputException>(() => Save(shots, shots.Gathers().Last()));
        Assert.Contains("Row 1 was made in memory", fault.Message, StringComparison.Ordinal);
        var section = (Plain with { Dead = Each(i => i == 2) }).ToSurvey();
        fault = Assert.Throws<InputException>(() => ml.Data.SaveAsSegy(ml.Data.LoadFromSurvey(shots), section, At("out.sgy")));
        Assert.Contains("Row 1 does not fit", fault.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));

        Assert.Equal(1, Save(section, section.Gathers().Single()).RestoredTraces);
    }

    [Fact]
    public void Frequencies_in_hertz_are_those_in_cycles_a_sample_over_the_interval()
    {
        var ml = new MLContext();
        var stages = ml.Transforms;
        var shot = Events.Planes(8, 64, lines: 6);
        var row = new SurveyPanel
        {
            Samples = shot.Keep(shot.Without(11, 30)).Values,
            Shape = shot.Shape,
            SampleInterval = 1.0 / 256,
        };
        var rows = ml.Data.LoadFromEnumerable([row]);
        float[] Through(IEstimator<ITransformer> chain) =>
            ml.Data.CreateEnumerable<SeismicPanel>(chain.Fit(rows).Transform(rows), reuseRowObject: false).Single().Samples;
        float[] Restored(IEstimator<ITransformer> slices) =>
            Through(stages.NormalizeAmplitudes().Append(stages.InterpolateLinear()).Append(slices).Append(stages.RestoreAmplitudes()));
        Assert.Equal(Through(stages.DegradeImages(0.125, 0.1)), Through(stages.DegradeImagesInHertz(32, 0.1)));
        Assert.Equal(Restored(stages.InterpolateSlices(0.0625, 0.125)), Restored(stages.InterpolateSlicesInHertz(16, 32)));
        Assert.NotEqual(Restored(stages.InterpolateSlicesInHertz(4, 8)), Restored(stages.InterpolateSlicesInHertz(16, 32)));
    }

    [Fact]
    public void Cancelled_work_stops_a_prediction_and_the_engine_serves_the_next()
    {
        var ml = new MLContext();
        var gather = Events.Planes(24, 64);
        var row = new SeismicPanel { Samples = gather.Keep(gather.Without(5)).Values, Shape = gather.Shape };
        var model = ml.Transforms.InterpolateTraces().Fit(ml.Data.LoadFromEnumerable([row]));
        using var engine = ml.Model.CreatePredictionEngine<SeismicPanel, SeismicPanel>(model);
        using (new Work { Cancellation = new(canceled: true) }.UseInStages())
        {
            Assert.Throws<OperationCanceledException>(() => engine.Predict(row));
        }
        Assert.Contains(engine.Predict(row).Samples.AsSpan(5 * 64, 64).ToArray(), sample => sample != 0);
    }

    private static double Snr(float[] truth, float[] estimate) =>
        10 * Math.Log10(truth.Sum(value => (double)value * value) / truth.Zip(estimate, (a, b) => Math.Pow(a - b, 2)).Sum());

    private Pipeline WithAnalysis(Pipeline pipeline) => pipeline.WithAnalysis(Write("analysis.yaml", Jobs.AnalysisTests.OfDippingEarth));

    private static T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, 24).Select(value)];

    private static float[,] ToArray(Panel panel)
    {
        float[,] samples = new float[panel.Count, panel.Samples];
        panel.Values.CopyTo(FlatArray.Of(samples));
        return samples;
    }
}
