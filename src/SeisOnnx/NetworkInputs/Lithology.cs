namespace SeisOnnx.NetworkInputs;

/// <summary>The classes that label a seeded earth model. A user's own labels may mean anything, as long as training and use agree.</summary>
internal static class Lithology
{
    public const int Classes = 31,
        Water = 0,
        Salt = 1,
        FirstSediment = 2;
}
