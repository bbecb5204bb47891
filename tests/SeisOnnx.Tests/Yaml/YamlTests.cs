using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Yaml;

namespace SeisOnnx.Tests.Yaml;

public sealed class YamlTests : FolderTest
{
    private const string Sample =
        "# Línea\nversion: 1\nnetwork:\n  inputs: zero-filled\n  kind: DNCNN\ndata:\n  folder: données\n  masks: [random:0.25]\noptimiser:\n  rate: 1.5e-3\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void A_file_saved_on_windows_reads_alike(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        string path = Write(
            "windows.yaml",
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Sample.ReplaceLineEndings("\r\n"))]
        );
        Assert.Equal(Recipe.Load(Write("plain.yaml", Sample), []).Flatten(), Recipe.Load(path, []).Flatten());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string culture)
    {
        string recipe = Write("recipe.yaml", Sample),
            input = Write("in.npy", Events.Planes());
        (Dictionary<string, string>, byte[]) Results()
        {
            using var survey = Survey.Open(input);
            Pipeline.Load("experiment", "stages.mask.pattern=random:0.25").Run(survey, At("out.sgy"), "INT16");
            return (Recipe.Load(recipe, []).Flatten(), File.ReadAllBytes(At("out.sgy")));
        }
        var (usual, expected) = (CultureInfo.CurrentCulture, Results());
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Assert.Equivalent(expected, Results());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("optimiser:\n  kind: adam\n  rat: 0.1", "recipe.yaml:3: unknown key 'rat' under 'optimiser'. Did you mean 'rate'?")]
    [InlineData("seed: 1\nsteps: many", "recipe.yaml:2: 'steps' is 'many'")]
    [InlineData("steps: 0", "recipe.yaml:1: 'steps' is out of range")]
    [InlineData("steps:", "recipe.yaml:1: 'steps' needs a single value")]
    [InlineData("optimiser:\n  rate: 0,001", "recipe.yaml:2: 'rate' is '0,001'")]
    [InlineData("seed: 1\nseed: 2", "recipe.yaml:2: the key 'seed' is given twice")]
    [InlineData("data:\n\tbatch: 2", "recipe.yaml:2: this is not valid YAML")]
    [InlineData("seed: 1\nsteps:\u00A02\ndata:", "recipe.yaml:2: this is not valid YAML. The line has a tab or a no-break space")]
    [InlineData("objective:\n  loss: logmse", "recipe.yaml:2: Unknown loss 'logmse'. Did you mean 'log-mse'?")]
    [InlineData("data:\n  masks:\n    - random:0.5\n    - gaps:8", "recipe.yaml:4: The mask 'gaps:8'")]
    [InlineData("network:\n  channels: [8, 8]", "recipe.yaml:2: a U-Net has one entry")]
    [InlineData("version: 2\nfuture: 1", "recipe.yaml:1: this file has version 2")]
    [InlineData("data:\n  folder: no-such-folder", "no-such-folder does not exist")]
    [InlineData("# nothing", "expected keys and values")]
    public void A_mistake_is_named_with_its_line(string yaml, string message) =>
        Refused(message, "train", Write("recipe.yaml", yaml), "--output", At("run"));

    [Theory]
    [InlineData("stages:\n  - normalise", "pipeline.yaml:2: unknown key 'normalise' under 'stages'. Did you mean 'normalize'?")]
    [InlineData("stages: []", "'stages' is empty")]
    [InlineData(
        "stages: [wiener, restore]",
        "stage 1, 'wiener', cannot come first. Start with one of: mask, degrade, contaminate, normalize,"
    )]
    [InlineData("stages:\n  - normalize\n  - linear\n  - cubic", "pipeline.yaml:4: stage 3, 'cubic', cannot follow 'linear'")]
    [InlineData(
        "stages: [normalize, linear]",
        "stage 2, 'linear', cannot come last. Follow 'linear' with one of: refine, slices, restore."
    )]
    [InlineData("stages: [normalize, linear, restore, mask]", "stage 4, 'mask', cannot follow 'restore'")]
    [InlineData("stages: [normalize, linear, restore, measure]", "stage 4, 'measure', has no truth")]
    [InlineData("stages: [mask, srme, subtract, measure]", "stage 4, 'measure', has no truth")]
    [InlineData("stages: [predict, subtract]", "stage 2, 'subtract', follows 'predict'")]
    [InlineData("stages: [srme, normalize, linear, restore]", "stage 1, 'srme', estimates multiples that nothing uses")]
    [InlineData("stages: [normalize, {generator: {model: demultiple}}, restore]", "Put the stage 'srme' before")]
    [InlineData("stages: [{normalize: , linear: }, restore]", "each item of 'stages' names one stage")]
    [InlineData("stages:\n  - mask:\n    pattern: random:0.5", "pipeline.yaml:3: unknown key 'pattern'")]
    public void A_mistake_in_a_pipeline_is_named(string yaml, string message) =>
        Refused(message, "run", Write("pipeline.yaml", yaml), "--input", Write("in.npy", Events.Planes()), "--output", At("out.npy"));

    [Fact]
    public void Size_nesting_and_aliases_are_limited()
    {
        string bomb = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Refused("aliases are expanded", "train", Write("bomb.yaml", bomb));
        Refused("nesting is deeper", "train", Write("deep.yaml", "a: " + new string('[', 200) + new string(']', 200)));
        Refused("may have 1,048,576", "train", Write("large.yaml", new string('#', 2_000_000)));
    }

    [Fact]
    public void Overrides_reach_maps_and_lists_and_are_checked_too()
    {
        var recipe = Recipe.Load(Write("recipe.yaml", Sample), ["data.folder=C:\\a #1", "data.traces=[32, 48]", "data.masks.1=regular:3"]);
        Assert.Equal(("C:\\a #1", 48, "regular:3"), (recipe.Data.Folder, recipe.Data.Traces[1], recipe.Data.Masks[0].ToString()));
        Refused(
            "--set optimizer.rate=1: unknown key 'optimizer'. Did you mean 'optimiser'?",
            "train",
            At("recipe.yaml"),
            "--set",
            "optimizer.rate=1"
        );
    }

    [Fact]
    public void Every_shipped_pipeline_binds_the_stages_and_the_values_that_its_text_has()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(Repository, "pipelines")))
        {
            string text = File.ReadAllText(path);
            // No learnt process is shipped.
            string[] model = path.EndsWith("apply.yaml", StringComparison.Ordinal)
                ? [$"stages.apply.model={Stored.StoredLessonTests.Fixture("plain.onnx")}"]
                : [];
            var steps = Pipeline.Load(path, model).Steps;
            var items = Regex.Matches(text, @"^  - ([\w-]+):?\n((?:      .*\n)*)", RegexOptions.Multiline);
            Assert.NotEmpty(items);
            Assert.Equal(items.Select(item => item.Groups[1].Value), steps.Select(step => step.Name));
            foreach (var (item, step) in items.Zip(steps))
            {
                var bound = YamlBinder.Flatten(step).Select(setting => $"{setting.Key}: {setting.Value}").ToHashSet();
                Assert.Superset(Regex.Matches(item.Groups[2].Value, @"\S.*").Select(line => line.Value).ToHashSet(), bound);
            }
        }
    }
}
