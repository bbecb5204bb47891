using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>
/// Finds a stacked cube whose line numbers are not where they were expected: in two other fields, or only in its coordinates.
/// Several 2D lines or shots can be numbered the same way, so the lines must also lie side by side and look alike.
/// </summary>
internal sealed class HiddenCube(TraceFile file, TraceIndex index, int[] traces, NeighbourMisfit likeness)
{
    private const int FewestTraces = 16;
    private const int FewestLines = 3;

    // Lines that lie farther apart than this many trace spacings are 2D lines.
    private const double WidestBin = 10;

    /// <summary>Gives the index's keys the cube's line numbers, and says where they were. Null if there is no such cube.</summary>
    public static string? Find(TraceFile file, TraceIndex index, int[] traces, NeighbourMisfit likeness, Work work)
    {
        if (traces.Length < FewestTraces || TracePath.Of(index, traces, PathKind.Offset) is not null)
        {
            return null;
        }
        var search = new HiddenCube(file, index, traces, likeness);
        foreach (var fields in KeySearch.Candidates(file, index, traces))
        {
            if (search.InFields(fields.Slow, fields.Fast, work) is { } finding)
            {
                return finding;
            }
        }
        var ground = TracePath.OnTheGround(index, traces);
        return
            ground is { IsLine: true, Kind: < PathKind.Bin } && LineBreaks.Of(ground, index, traces) is { Count: >= FewestLines - 1 } joins
            ? search.InCoordinates(ground, joins)
            : null;
    }

    private string? InFields(HeaderField inline, HeaderField crossline, Work work)
    {
        var numbers = index.Column(file, work, $"bins;{inline};{crossline}", (header, big) =>
            new BinNumbers((int)inline.Read(header, big), (int)crossline.Read(header, big))
        );
        var keys = Renumbered(i => numbers[traces[i]]);
        var bins = new CubeBins(keys, index.States, traces);
        bool? sideBySide = IsCube(bins) ? LieSideBySide(bins) : false;
        // Without coordinates, shots and gathers that lack their offsets are told from a cube only by the fields that number them.
        bool shots = inline.Byte == 9 && (crossline.Byte is 1 or 5 or 13 or 25 || bins.Coverage < 0.95);
        bool gathers = shots || (inline.Byte == 21 && crossline.Byte is 1 or 13 or 25);
        if (sideBySide == false || (sideBySide is null && gathers) || !LinesLookAlike(bins, strictly: sideBySide is null))
        {
            return null;
        }
        Adopt(keys, (inline, crossline));
        string where = $"bytes {inline.Byte} and {crossline.Byte}";
        string doubt =
            $"{file.Path} is taken for a cube with its inline and crossline numbers in {where}, though no coordinates confirm that. "
            + "If it is not, pass --gather-by, or --inline-byte and --crossline-byte.";
        if (sideBySide is null && !file.Warnings.Contains(doubt))
        {
            file.Warnings.Add(doubt);
        }
        return $"The inline and crossline numbers are in {where}{(inline.Float ? $", as {CubeKeys.FloatsName(inline, crossline)}" : "")}.";
    }

    private string? InCoordinates(TracePath ground, List<int> joins)
    {
        if (CoordinateLattice.Number(ground, joins, traces.Length) is not { } numbers)
        {
            return null;
        }
        var keys = Renumbered(i => numbers[i]);
        var bins = new CubeBins(keys, index.States, traces);
        if (!IsCube(bins) || LieSideBySide(bins) != true || !LinesLookAlike(bins, strictly: false))
        {
            return null;
        }
        Adopt(keys, null);
        return "It has no line numbers, so its inlines and crosslines are counted from 1 along the grid that its coordinates form.";
    }

    private static bool IsCube(CubeBins bins) => bins is { IsArea: true, Fold: < 1.05, Inlines.Count: >= FewestLines };

    private TraceKeys[] Renumbered(Func<int, BinNumbers> numbersAt)
    {
        var keys = (TraceKeys[])index.Keys.Clone();
        for (int i = 0; i < traces.Length; i++)
        {
            var (inline, crossline) = numbersAt(i);
            bool blank = inline == 0 && crossline == 0 && !index.IsLive(traces[i]);
            keys[traces[i]] = blank ? default : keys[traces[i]] with { Inline = inline, Crossline = crossline };
        }
        BlankKeys.Infer(keys, index.States);
        return keys;
    }

    private void Adopt(TraceKeys[] keys, (HeaderField, HeaderField)? fields)
    {
        keys.CopyTo(index.Keys, 0);
        index.TookCubeKeysFrom(fields);
    }

    // Null if there are no coordinates to tell by.
    private bool? LieSideBySide(CubeBins bins)
    {
        if (TracePath.OnTheGround(index, traces) is not { Kind: < PathKind.Bin and var kind })
        {
            return null;
        }
        Complex UsualStep(bool acrossLines)
        {
            Complex Step(TracePair pair) => TracePath.PointOf(index, pair.Second, kind) - TracePath.PointOf(index, pair.First, kind);
            Complex[] steps = [.. likeness.Choose(bins.Pairs(acrossLines)).Select(Step).OrderBy(TracePath.Length)];
            return steps.Length == 0 ? default : steps[steps.Length / 2];
        }
        // The lines' distance from each other, in trace spacings.
        double apart = Math.Abs((UsualStep(acrossLines: true) / UsualStep(acrossLines: false)).Imaginary);
        return apart is >= 1 / WidestBin and <= WidestBin;
    }

    private bool LinesLookAlike(CubeBins bins, bool strictly)
    {
        double along = 1 - likeness.Misfit(bins.Pairs(acrossLines: false));
        double across = 1 - likeness.Misfit(bins.Pairs(acrossLines: true));
        // With every second line dead there is no pair to judge by, and the comparison with NaN lets the headers decide.
        return strictly ? !(across < Math.Max(0.2, 0.5 * along)) : !(across < 0.25 * along - 0.05);
    }
}

internal readonly record struct BinNumbers(int Inline, int Crossline);
