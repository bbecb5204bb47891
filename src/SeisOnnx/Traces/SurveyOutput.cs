using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx;

internal static class SurveyOutput
{
    /// <summary>Puts an output in place. An array gets three axes if its traces are a complete cube that is sorted by inline, which their geometry tells if they have one.</summary>
    public static void Commit(this TraceWriter writer, SurveyGeometry? geometry, Work work)
    {
        if (writer.NeedsShape && geometry?.Grids is [{ IsCube: true } cube])
        {
            if (cube.Places == writer.Layout.Traces && cube.IsStoredByInline)
            {
                writer.Commit(work, cube.Lines);
                return;
            }
            writer.Warnings.Add(
                $"{writer.Path} holds traces x samples in the input's order, because the cube is not complete and sorted by inline."
            );
        }
        writer.Commit(work);
    }
}
