using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.Numerics;

namespace SeisOnnx.Training.Data;

/// <summary>The complete gathers of a survey whose other gathers are decimated, and the very patterns in which those lack traces.</summary>
internal sealed class CompleteGathers
{
    // A complete gather may have a few dead channels.
    private const double MostMissing = 0.1;

    private const long MostSamples = 50_000_000;
    private const int MostPatterns = 1000,
        OneHeldOutIn = 6;

    private readonly bool[][] _patterns;

    public CompleteGathers(Survey survey)
    {
        double MissingIn(PanelWindow gather) => survey.StatesOf(gather).Average(state => state == TraceState.Missing ? 1.0 : 0);
        PanelWindow[] gathers =
        [
            .. survey
                .Geometry.Grids.Index()
                .Where(grid => !grid.Item.IsCube && grid.Item.Traces >= 8)
                .Select(grid => survey.Whole(grid.Index)),
        ];
        PanelWindow[] complete = [.. gathers.Where(gather => MissingIn(gather) <= MostMissing)];
        PanelWindow[] decimated = [.. gathers.Where(gather => MissingIn(gather) is > MostMissing and < 1)];
        if (complete.Length < 2 || decimated.Length == 0)
        {
            throw new InputException(
                $"{survey.Path} holds {survey.Description}, with {complete.Length:N0} complete gathers and {decimated.Length:N0} that lack over a tenth of their traces. "
                    + "To learn from one file, two must be complete and one decimated. If the traces are absent and not dead, pass --fill-gaps; to learn another process, name a target."
            );
        }
        _patterns =
        [
            .. Subsample.Evenly(decimated, MostPatterns).Select(gather => Array.ConvertAll(survey.StatesOf(gather), TraceStates.HasData)),
        ];
        complete = Subsample.Evenly(complete, (int)Math.Max(2, MostSamples / complete.Max(gather => gather.Size)));
        var heldOut = Subsample.Evenly(complete, Math.Max(1, complete.Length / OneHeldOutIn));
        Training = new(survey, complete.Except(heldOut), survey.Index.States);
        HeldOut = new(survey, heldOut, survey.Index.States);
        Description =
            $"{Training.Grids.Count:N0} complete gathers, decimated as the other {decimated.Length:N0} are; validating on {heldOut.Length:N0} held out";
    }

    public FieldData Training { get; }

    public FieldData HeldOut { get; }

    public string Description { get; }

    /// <summary>Hides a patch's traces as a stretch of a decimated gather lacks them. The mask only gives the seed.</summary>
    public bool[] Hide(Patch patch, TraceMask mask)
    {
        var random = new SeededRandom(mask.Seed);
        bool[] pattern = random.Pick(_patterns);
        int first = random.Below(Math.Max(1, pattern.Length - patch.Line.Traces + 1));
        return [.. Enumerable.Range(first, patch.Line.Traces).Select(trace => pattern[trace % pattern.Length])];
    }
}
