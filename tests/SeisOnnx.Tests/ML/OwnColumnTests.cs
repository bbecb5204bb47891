using Microsoft.ML;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class OwnColumnTests : FolderTest
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_apps_own_columns_give_the_tools_result_after_saving_and_loading(bool shapeColumn)
    {
        var line = Events.Planes(30, 60);
        var holed = line.Keep(line.Without(4, 17));
        var ml = new MLContext();
        var rows = ml.Data.LoadFromEnumerable([new Gather(holed.Values, [30, 60])]);
        var chain = ml
            .Transforms.MapToPanels(
                shapeColumn
                    ? new(nameof(Gather.Shape)) { Shape = nameof(Gather.Samples) }
                    : new(nameof(Gather.Shape)) { SamplesPerTrace = 60 }
            )
            .Append(ml.Transforms.InterpolateTraces());
        ml.Model.Save(chain.Fit(rows), rows.Schema, At("chain.zip"));
        using var engine = ml.Model.CreatePredictionEngine<Gather, SeismicPanel>(ml.Model.Load(At("chain.zip"), out _));
        Assert.Equal(InterpolateInFloat32(holed).Values, engine.Predict(new(holed.Values, [30, 60])).Samples);
    }

    [Fact]
    public void A_chain_that_the_tool_saved_gives_the_tools_result()
    {
        var line = Events.Planes(30, 60);
        Run("run", "enhance", "--save-chain", At("chain.zip"));
        Run("enhance", Write("in.npy", line), At("out.npy"));
        var ml = new MLContext();
        using var engine = ml.Model.CreatePredictionEngine<SeismicPanel, SeismicPanel>(ml.Model.Load(At("chain.zip"), out _));
        Assert.Equal(Load(At("out.npy")).Values, engine.Predict(new() { Samples = line.Values, Shape = [30, 60] }).Samples);
    }

    [Fact]
    public void No_library_refers_to_the_console() =>
        Assert.All(
            [
                typeof(Survey),
                typeof(Pipeline),
                typeof(SeisOnnx.Modelling.Simulation),
                typeof(SeisOnnx.Reports.HtmlPage),
                typeof(SeisOnnx.Training.Trainer),
            ],
            type => Assert.DoesNotContain(type.Assembly.GetReferencedAssemblies(), reference => reference.Name == "System.Console")
        );

    // The names are ours, crossed over.
    private sealed record Gather(float[] Shape, int[] Samples);
}
