using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>The state that a run starts from: new weights, or those of a model or a checkpoint to fine-tune.</summary>
internal static class InitialWeights
{
    /// <param name="recipe">The recipe.</param>
    /// <param name="warn">Receives what is doubtful.</param>
    /// <param name="fit">For a scheme whose numbers are fitted to the data, what fits them.</param>
    public static Checkpoint Of(Recipe recipe, Action<string>? warn = null, Func<InputScheme>? fit = null)
    {
        if (recipe.Network.From is { } from)
        {
            return With(recipe, Load(from));
        }
        var inputs = Spelling.Choose(recipe.Network.Inputs, "inputs", InputScheme.All);
        inputs = inputs.Paired is not null && fit is not null ? fit() : inputs;
        var graph = recipe.Network.Build(inputs);
        var weights = TorchNetwork.InitialWeights(graph, recipe.Seed);
        if (recipe.Network.Borrow is { } lender)
        {
            var lent = Load(lender);
            if (!WeightTransfer.Copy(lent.Graph, lent.Weights, graph, weights))
            {
                warn?.Invoke(
                    $"{lender} has no layer in common with the recipe's network, so nothing is borrowed. Training starts from new weights."
                );
            }
        }
        return With(recipe, new(graph, inputs, weights));
    }

    public static Checkpoint Of(Recipe recipe, ModelFile model) => With(recipe, Read(model));

    private static Source Load(string name)
    {
        name = Directory.Exists(name) && !ModelFile.Shipped.Contains(name) ? new RunFolder(name).CheckpointPath : name;
        if (!File.Exists(name) || !Checkpoint.Marks(name))
        {
            return Read(ModelFile.Load(name));
        }
        var earlier = Checkpoint.Load(name);
        var weights = earlier.ModelWeights().UnionBy(earlier.Tensors, tensor => tensor.Key).ToDictionary();
        return new(earlier.Graph, earlier.Inputs, weights, earlier.Discriminator);
    }

    private static Source Read(ModelFile model)
    {
        var graph =
            model.Info.Layers == ""
                ? throw new InputException(
                    $"{model.Name} describes another trainer's model, which cannot be trained further here. Fine-tune it where it was made."
                )
                : NetworkGraph.FromJson(model.Info.Layers, model.Name);
        return new(graph, model.Info.Inputs, graph.Weights().ToDictionary(spec => spec.Name, spec => model.Weight(spec.Name, spec.Count)));
    }

    // A checkpoint's discriminator goes on too. The optimisers start afresh, because the data has changed.
    private static Checkpoint With(Recipe recipe, Source source)
    {
        var (graph, inputs, weights, trained) = source;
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

    private sealed record Source(
        NetworkGraph Graph,
        InputScheme Inputs,
        IReadOnlyDictionary<string, float[]> Weights,
        NetworkGraph? Discriminator = null
    );
}
