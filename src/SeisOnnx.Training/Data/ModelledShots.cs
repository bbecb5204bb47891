using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A recipe's survey, split into the shots to train on and others to score on. Only those that are used get modelled.</summary>
internal sealed class ModelledShots
{
    public ModelledShots(Recipe recipe, string name, Work work)
    {
        var survey = recipe.Data.Survey!;
        (int[] training, int[] others) = Split(survey.Sources.Count, recipe.Data.Share, name);
        var shots = ShotCache.Get(survey, [.. training, .. others.Take(recipe.ValidationCount)], name, work);
        (Training, HeldOut) = (shots[..training.Length], shots[training.Length..]);
        Description =
            $"{Training.Length:N0} of a modelled survey's {survey.Sources.Count:N0} shots; validating on {HeldOut.Length:N0} others";
    }

    public Panel[] Training { get; }

    public Panel[] HeldOut { get; }

    public string Description { get; }

    /// <summary>The two ends of one fixed shuffle, so that runs with different seeds and shares are scored on the same shots first.</summary>
    public static (int[] Training, int[] Others) Split(int shots, double share, string name)
    {
        var random = new SeededRandom(0);
        int[] order = [.. Enumerable.Range(0, shots).OrderBy(_ => random.Uniform())];
        int count =
            shots > 1
                ? Math.Clamp((int)Math.Round(share * shots), 1, shots - 1)
                : throw new InputException($"{name}: the data has one shot, which leaves none to validate on. Add sources.");
        return (order[..count], [.. order[count..].Reverse()]);
    }

    /// <summary>Windows as they were recorded, but not those that lie before the first arrivals.</summary>
    public static PatchSource Windows(Panel[] shots)
    {
        FieldData[] gathers = Array.ConvertAll(shots, shot => new FieldData(shot));
        return (random, traces, samples) =>
        {
            var gather = random.Pick(gathers);
            float faint = 0.03f * Imperfections.Rms(gather.Grids[0].Panel);
            return Enumerable
                .Range(0, 50)
                .Select(_ => gather.Cut(random, traces, samples))
                .FirstOrDefault(patch => Imperfections.Rms(patch.Line) > faint)
                ?? gather.Cut(random, traces, samples);
        };
    }
}
