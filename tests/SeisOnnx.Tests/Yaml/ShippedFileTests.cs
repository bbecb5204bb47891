using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Sweeps;

namespace SeisOnnx.Tests.Yaml;

public sealed class ShippedFileTests : FolderTest
{
    [Theory]
    [InlineData("pipeline", typeof(PipelineSettings))]
    [InlineData("analysis", typeof(AnalysisFile))]
    [InlineData("recipe", typeof(Recipe))]
    [InlineData("survey", typeof(SurveySettings))]
    [InlineData("sweep", typeof(SweepSettings))]
    [InlineData("model", typeof(ModelDescription))]
    public void The_published_schema_is_that_of_the_settings(string name, Type settings)
    {
        (string path, string schema) = (Path.Combine(Repository, "schemas", $"{name}.json"), SchemaWriter.Of(settings, $"SeisOnnx {name}"));
        if (Environment.GetEnvironmentVariable("SEISONNX_WRITE_SCHEMAS") == "1")
        {
            File.WriteAllText(path, schema);
        }
        Assert.Equal(schema, File.ReadAllText(path));
    }

    [SkippableFact]
    public void Every_shipped_file_passes_the_schema_that_it_names_and_a_mistyped_key_does_not()
    {
        Run("unpack", Folder);
        var result = Processes.Python(
            "jsonschema, yaml, pathlib, re",
            """
            # PyYAML follows YAML 1.1, in which 1e-4 is text.
            yaml.SafeLoader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"[0-9.]+e-?[0-9]+$"), list("0123456789"))
            result = 0
            for path in pathlib.Path(args[0]).rglob("*.yaml"):
                text = path.read_text()
                schema = json.loads((path.parent / re.match(r"# yaml-language-server: \$schema=(.*)", text)[1]).read_text())
                jsonschema.validate(yaml.safe_load(text), schema)
                result += not jsonschema.Draft7Validator(schema).is_valid({**yaml.safe_load(text), "stpes": 1})
            """,
            Folder
        );
        Assert.Equal(Directory.GetFiles(Path.Combine(Repository, "pipelines"), "*.yaml", SearchOption.AllDirectories).Length, (int)result);
    }

    [Fact]
    public void Unpack_writes_the_repositorys_files_and_keeps_an_edited_one()
    {
        Run("unpack", Folder);
        Assert.All(Embedded.Settings.Paths.Concat(ModelFile.Resources.Paths), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(Repository, name)), File.ReadAllBytes(At(name)))
        );
        Write("pipelines/linear.yaml", "mine");
        Assert.Contains("linear.yaml differs", Run("unpack", Folder).Error, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(At("pipelines/linear.yaml")));
    }

    [Fact]
    public void A_shipped_file_is_found_by_its_name_or_its_path_without_a_checkout()
    {
        Assert.Equal(Recipe.Load("denoise", []).Flatten(), Recipe.Load("pipelines/train/denoise.yaml", []).Flatten());
        Assert.Equal(1296, Run("sweep", "pix2pix-sweep", "--dry-run", "--json").Json["trials"]!.AsArray().Count);
        Assert.Equal(
            2,
            Run("sweep", Write("mine.yaml", "recipe: denoise\nvary: {seed: [1, 2]}"), "--dry-run", "--json").Json["trials"]!.AsArray().Count
        );
        Refused("Did you mean 'marine'?", "simulate", "marin", At("out.sgy"));
    }
}
