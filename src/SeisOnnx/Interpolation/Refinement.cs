namespace SeisOnnx.Interpolation;

internal static class Refinement
{
    public static Panel Apply(Panel estimate, bool[] live, Work work) => estimate;
}
