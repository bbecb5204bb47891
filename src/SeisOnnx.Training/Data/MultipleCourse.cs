using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.Models;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Shot records and the primaries to learn: whole, or windows of them if the recipe's patches are smaller.</summary>
internal sealed class MultipleCourse(Recipe recipe, InputScheme inputs, int[] multiple, MultipleLessons lessons) : ICourse
{
    // Preparing a record costs more than a window of it does to learn, and takes too much memory to keep for all.
    private const int StepsWithOneRecord = 4;

    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, (int Run, Prepared Record)> _latest = new();

    public string Description => lessons.Description;

    public Example Draw(int step, int place)
    {
        var (random, first) = (new SeededRandom(recipe.Seed, 0, step, place), lessons.Training[0].Data);
        int traces = new SeededRandom(recipe.Seed, 0, step).Pick(recipe.Data.Traces),
            run = traces >= first.Traces && recipe.Data.Samples >= first.Samples ? step : (step + place) / StepsWithOneRecord;
        if (!_latest.TryGetValue(place, out var latest) || latest.Run != run)
        {
            var choice = new SeededRandom(recipe.Seed, 2, run, place);
            _latest[place] = latest = (run, Prepare(choice.Pick(lessons.Training), flipped: recipe.Data.Augment && choice.Chance(0.5)));
        }
        var (input, truth, lesson) = latest.Record;
        // Windows go where there is something to correct.
        var window = Enumerable
            .Range(0, 3)
            .Select(_ => new PanelWindow(
                0,
                Extent.Whole(1),
                Extent.Within(lesson.Data.Traces, traces, random),
                Extent.Within(lesson.Data.Samples, recipe.Data.Samples, random)
            ))
            .MaxBy(part => input.Scale[part.Traces.Start + part.Traces.Count / 2][part.Samples.Start + part.Samples.Count / 2]);
        Panel Cut(Panel values) => values.Cut(window);
        return new Example(
            new(Array.ConvertAll(input.Channels, Cut), Array.ConvertAll(input.Bases, Cut), Cut(input.Scale)),
            Array.ConvertAll(truth, Cut),
            lesson.Live[window.Traces.Start..window.Traces.End],
            recipe.Objective.Loss,
            Shape(traces, recipe.Data.Samples)
        )
        {
            Seen = lesson.Data,
        };
    }

    public Example Validation(int index)
    {
        var (input, truth, lesson) = Prepare(lessons.KeptApart[index % lessons.KeptApart.Length], flipped: false);
        return new Example(input, truth, lesson.Live, recipe.Objective.Loss, Shape(lesson.Data.Traces, lesson.Data.Samples))
        {
            Seen = lesson.Data,
            Scored = lesson.Live,
            Case = lesson.Case,
            Rivals = () =>
                [
                    ("input", [lesson.Data]),
                    .. inputs.Guide == Guide.Multiples ? [("srme", input.Bases)] : ((string, Panel[])[])[],
                    .. lesson.Truth is null ? [] : ((string, Panel[])[])[("epsi", truth)],
                ],
            Details = estimate =>
                lesson.Truth is null ? [] : [("trueSnrDb", Math.Min(60, Recovery.Of(lesson.Truth.Values, estimate[0].Values).SnrDb))],
        };
    }

    private int[] Shape(int traces, int samples) => [Extent.RoundUp(traces, multiple[0]), Extent.RoundUp(samples, multiple[1])];

    private Prepared Prepare(MultipleLesson lesson, bool flipped)
    {
        int[] order = [.. Enumerable.Range(0, lesson.Data.Traces).Select(i => flipped ? lesson.Data.Traces - 1 - i : i)];
        lesson = new(
            lesson.Data.Take(order),
            lesson.Guide?.Take(order),
            lesson.Label.Take(order),
            Array.ConvertAll(order, i => lesson.Live[i])
        )
        {
            Truth = lesson.Truth?.Take(order),
            Case = lesson.Case,
        };
        int power = Amplitudes.Normalize(lesson.Data, lesson.Live);
        foreach (var panel in new[] { lesson.Label, lesson.Truth, inputs.Guide == Guide.Multiples ? lesson.Guide : null })
        {
            Amplitudes.Scale(panel?.Values, -power);
        }
        return new(
            inputs.Prepare(new Recording(lesson.Data, lesson.Live) { Guide = lesson.Guide }, Work.Serial),
            inputs.Outputs == 1 ? [lesson.Label] : [lesson.Label, lesson.Data.Minus(lesson.Label)],
            lesson
        );
    }

    private sealed record Prepared(ModelInput Input, Panel[] Truth, MultipleLesson Lesson);
}
