using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Shot records and the primaries to learn: whole, or windows of them if the recipe's patches are smaller.</summary>
internal sealed class MultipleDataset(Recipe recipe, InputScheme inputs, int[] multiple, MultipleExamples examples) : IDataset
{
    // Preparing a record costs more than a window of it does to learn, and takes too much memory to keep for all.
    private const int StepsWithOneRecord = 4;

    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, LatestOf<Prepared>> _latest = new();

    public string Description => examples.Description;

    public Example Draw(int step, int place)
    {
        var (random, first) = (new SeededRandom(recipe.Seed, 0, step, place), examples.Training[0].Data);
        int traces = new SeededRandom(recipe.Seed, 0, step).Pick(recipe.Data.Traces),
            run = traces >= first.Traces && recipe.Data.Samples >= first.Samples ? step : (step + place) / StepsWithOneRecord;
        Prepared Chosen()
        {
            var choice = new SeededRandom(recipe.Seed, 2, run, place);
            return Prepare(choice.Pick(examples.Training), flipped: recipe.Data.Augment && choice.Chance(0.5));
        }
        var (input, truth, example) = _latest.GetOrAdd(place, _ => new()).Get(run, Chosen);
        // Windows go where there is something to correct.
        var window = Enumerable
            .Range(0, 3)
            .Select(_ => new PanelWindow(
                0,
                Extent.Whole(1),
                Extent.Within(example.Data.Traces, traces, random),
                Extent.Within(example.Data.Samples, recipe.Data.Samples, random)
            ))
            .MaxBy(part => input.Scale[part.Traces.Start + part.Traces.Count / 2][part.Samples.Start + part.Samples.Count / 2]);
        Panel Cut(Panel values) => values.Cut(window);
        return new Example(
            new(Array.ConvertAll(input.Channels, Cut), Array.ConvertAll(input.Bases, Cut), Cut(input.Scale)),
            Array.ConvertAll(truth, Cut),
            example.Live[window.Traces.Start..window.Traces.End],
            recipe.Objective.Loss,
            Shape(traces, recipe.Data.Samples)
        )
        {
            Seen = example.Data,
        };
    }

    public Example Validation(int index)
    {
        var (input, truth, example) = Prepare(examples.KeptApart[index % examples.KeptApart.Length], flipped: false);
        return new Example(input, truth, example.Live, recipe.Objective.Loss, Shape(example.Data.Traces, example.Data.Samples))
        {
            Seen = example.Data,
            Scored = example.Live,
            Case = example.Case,
            Rivals = () =>
                [
                    ("input", [example.Data]),
                    .. inputs.Guide == Guide.Multiples ? [("srme", input.Bases)] : ((string, Panel[])[])[],
                    .. example.Truth is null ? [] : ((string, Panel[])[])[("epsi", truth)],
                ],
            Details = estimate =>
                example.Truth is null ? [] : [("trueSnrDb", Math.Min(60, Recovery.Of(example.Truth.Values, estimate[0].Values).SnrDb))],
        };
    }

    private int[] Shape(int traces, int samples) => [Extent.RoundUp(traces, multiple[0]), Extent.RoundUp(samples, multiple[1])];

    private Prepared Prepare(MultipleExample example, bool flipped)
    {
        int[] order = [.. Enumerable.Range(0, example.Data.Traces).Select(i => flipped ? example.Data.Traces - 1 - i : i)];
        example = new(
            example.Data.Take(order),
            example.Guide?.Take(order),
            example.Label.Take(order),
            Array.ConvertAll(order, i => example.Live[i])
        )
        {
            Truth = example.Truth?.Take(order),
            Case = example.Case,
        };
        int power = Amplitudes.Normalize(example.Data, example.Live);
        foreach (var panel in new[] { example.Label, example.Truth, inputs.Guide == Guide.Multiples ? example.Guide : null })
        {
            Amplitudes.Scale(panel?.Values, -power);
        }
        return new(
            inputs.Prepare(new Recording(example.Data, example.Live) { Guide = example.Guide }, Work.Serial),
            inputs.Outputs == 1 ? [example.Label] : [example.Label, example.Data.Minus(example.Label)],
            example
        );
    }

    private sealed record Prepared(ModelInput Input, Panel[] Truth, MultipleExample Example);
}
