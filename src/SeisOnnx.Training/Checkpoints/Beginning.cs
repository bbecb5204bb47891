using SeisOnnx.ML.Models;
using SeisOnnx.Models;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>The state that a run starts from: new weights, or those of a model or a checkpoint to fine-tune.</summary>
internal static class Beginning
{
    public static Checkpoint Of(Recipe recipe)
    {
        if (recipe.Network.From is not { } from)
        {
            var inputs = Spelling.Choose(recipe.Network.Inputs, "inputs", InputScheme.All);
            var graph = recipe.Network.Build(inputs);
            return With(recipe, graph, inputs, TorchNetwork.InitialWeights(graph, recipe.Seed));
        }
        from = Directory.Exists(from) && !ModelFile.Shipped.Contains(from) ? new RunFolder(from).CheckpointPath : from;
        if (!File.Exists(from) || !Checkpoint.Marks(from))
        {
            return Of(recipe, ModelFile.Load(from));
        }
        var earlier = Checkpoint.Load(from);
        return With(recipe, earlier.Graph, earlier.Inputs, earlier.Tensors, earlier.Discriminator);
    }

    public static Checkpoint Of(Recipe recipe, ModelFile model)
    {
        var graph =
            model.Info.Layers == ""
                ? throw new InputException(
                    $"{model.Name} describes another trainer's model, which cannot be trained further here. Fine-tune it where it was made."
                )
                : NetworkGraph.FromJson(model.Info.Layers, model.Name);
        return With(
            recipe,
            graph,
            model.Info.Inputs,
            graph.Weights().ToDictionary(spec => spec.Name, spec => model.Weight(spec.Name, spec.Count))
        );
    }

    // A checkpoint's discriminator goes on too. The optimisers start afresh, because the data has changed.
    private static Checkpoint With(
        Recipe recipe,
        NetworkGraph graph,
        InputScheme inputs,
        IReadOnlyDictionary<string, float[]> weights,
        NetworkGraph? trained = null
    )
    {
        var tensors = graph.Weights().ToDictionary(spec => spec.Name, spec => weights[spec.Name]);
        var discriminator =
            recipe.Objective.Adversarial == Adversary.None
                ? null
                : trained ?? recipe.Discriminator.Build(inputs, graph.Dimensions, recipe.Network.Fusion);
        if (discriminator is not null)
        {
            var own = trained is null ? TorchNetwork.InitialWeights(discriminator, ~recipe.Seed) : weights;
            discriminator.Weights().ToList().ForEach(spec => tensors.Add(spec.Name, own[spec.Name]));
        }
        return new Checkpoint(0, recipe.Flatten(), graph, inputs, [], tensors) { Discriminator = discriminator };
    }
}
