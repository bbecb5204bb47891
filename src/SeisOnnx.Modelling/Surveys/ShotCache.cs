using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Modelling.Earth;

namespace SeisOnnx.Modelling.Surveys;

/// <summary>Modelled shots, kept on disk one by one under the hash of their survey. Anything in it may be deleted at any time.</summary>
internal static class ShotCache
{
    // Part of every key: raise it when a change makes the same survey give other samples.
    private const int Version = 1;

    /// <summary>The shots with the given numbers. Those that are not on disk yet are modelled.</summary>
    public static Panel[] Get(SurveySettings survey, IReadOnlyList<int> shots, string name, Work work)
    {
        string key = $"{Version};{string.Join(';', survey.Identity())}",
            folder = Path.Combine(CacheFolder.Path, TextHash.Of(key)[..24]);
        var records = shots.ToDictionary(shot => shot, _ => survey.BlankRecord());
        string PathOf(int shot) => Path.Combine(folder, $"{shot + 1}.f32");
        int[] absent = [.. shots.Where(shot => !TryRead(PathOf(shot), records[shot]))];
        if (absent.Length > 0)
        {
            new Shooter(survey, EarthModel.Create(survey.Earth, work), name).Shoot(absent, work, (shot, record) =>
            {
                record.Values.CopyTo(records[shot].Values, 0);
                try
                {
                    OutputFile.CreateFolder(folder);
                    OutputFile.WriteAll(PathOf(shot), MemoryMarshal.AsBytes(record.Values.AsSpan()));
                }
                catch (Exception error) when (error is InputException or IOException)
                {
                    // A cache that is full, read-only or being filled by another job only costs time.
                }
            });
        }
        return [.. shots.Select(shot => records[shot])];
    }

    private static bool TryRead(string path, Panel record)
    {
        if (!File.Exists(path))
        {
            return false;
        }
        try
        {
            using var file = InputFile.Open(path);
            var bytes = MemoryMarshal.AsBytes(record.Values.AsSpan());
            file.Read(0, file.Length == bytes.Length ? bytes : []);
            return file.Length == bytes.Length;
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            // Another machine has just replaced or deleted it.
            return false;
        }
    }
}
