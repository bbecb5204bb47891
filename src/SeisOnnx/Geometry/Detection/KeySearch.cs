using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>
/// Looks through a few trace headers for two fields that could number a cube: a slow one that mostly stays as it is,
/// and a fast one that steps evenly but starts again too often to be counting the file's traces.
/// </summary>
internal sealed class KeySearch
{
    private const int Pairs = 48;
    private const int MostCandidates = 3;

    // Where programs put line numbers most often.
    private static readonly int[] Favourites = [189, 193, 9, 21, 5, 17, 181, 185, 221, 225, 13, 1];

    private readonly byte[][] _headers;
    private readonly bool _big;
    private readonly int _traces;

    private KeySearch(TraceFile file, TraceIndex index, int[] traces)
    {
        _big = file.Layout.Codec.BigEndian;
        _traces = traces.Length;
        var random = new SeededRandom(0);
        List<byte[]> headers = [];
        for (int i = 0; i < 4 * Pairs && headers.Count < 2 * Pairs; i++)
        {
            int at = random.Below(traces.Length - 1);
            byte[] first = file.ReadHeader(traces[at]);
            byte[] second = file.ReadHeader(traces[at + 1]);
            // A dead trace's header may be blank, so such traces serve only if there are too few others.
            if ((index.IsLive(traces[at]) && index.IsLive(traces[at + 1])) || i >= 3 * Pairs)
            {
                headers.Add(first);
                headers.Add(second);
            }
        }
        _headers = [.. headers];
    }

    /// <summary>The likeliest pairs of fields, which the whole file must still confirm.</summary>
    public static KeyFields[] Candidates(TraceFile file, TraceIndex index, int[] traces)
    {
        var search = new KeySearch(file, index, traces);
        var fields = Fields(floats: file.Layout.Container != Container.Su);
        var fast = Array.FindAll(fields, search.IsFast);
        var pairs = fast.Length == 0 ? [] : search.Match(Array.FindAll(fields, search.IsSlow), fast);
        KeyFields OfOneKind(KeyFields pair) =>
            pair.Slow.Float || pair.Fast.Float
                ? CubeKeys.Floats(pair, search.Words(pair.Slow), search.Words(pair.Fast), file.Layout.Codec.Format)
                : pair;
        return Array.ConvertAll(pairs, OfOneKind);
    }

    private static HeaderField[] Fields(bool floats)
    {
        int words = Favourites.Length + TraceHeader.Bytes / 4;
        var fields = new HeaderField[3 * words + TraceHeader.Bytes / 2];
        for (int i = 0; i < words; i++)
        {
            fields[i] = new(i < Favourites.Length ? Favourites[i] : 1 + 4 * (i - Favourites.Length));
            fields[words + i] = fields[i] with { Float = floats };
            fields[2 * words + i] = fields[i] with { Float = floats, Ibm = floats };
        }
        for (int i = 0; i < TraceHeader.Bytes / 2; i++)
        {
            fields[3 * words + i] = new(1 + 2 * i, Size: 2);
        }
        return fields;
    }

    private static bool IsCoordinate(HeaderField field) => field.Byte is (>= 73 and <= 88) or (>= 181 and <= 188);

    private KeyFields[] Match(HeaderField[] slow, HeaderField[] fast)
    {
        // Fields that repeat each other's values count once.
        string Signature(HeaderField field) => string.Join(',', Values(field));
        var pairs =
            from line in slow.DistinctBy(Signature)
            from place in fast.DistinctBy(Signature)
            where line.Byte >= place.Byte + place.Size || place.Byte >= line.Byte + line.Size
            let bins = (double)KeyAxis.Of(Values(line)).Count * KeyAxis.Of(Values(place)).Count
            where bins > 0.4 * _traces && bins < 5.0 * _traces
            select new KeyFields(line, place);
        return [.. pairs.Take(MostCandidates)];
    }

    private int[] Values(HeaderField field)
    {
        int[] values = new int[_headers.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (int)field.Read(_headers[i], _big);
        }
        return values;
    }

    private int[] Words(HeaderField field) => Values(field with { Float = false });

    private bool IsSlow(HeaderField field)
    {
        int[] values = Values(field);
        var axis = KeyAxis.Of(values);
        return axis.Count >= 3 && CountSteps(values, 0) >= 0.3 * values.Length && CanNumber(field, axis);
    }

    private bool IsFast(HeaderField field)
    {
        int[] values = Values(field);
        var axis = KeyAxis.Of(values);
        return axis.Count >= 3
            && axis.Count < _traces / 2.5
            && CountSteps(values, axis.Step) >= 0.3 * values.Length
            && CanNumber(field, axis);
    }

    // The coordinates' bytes often hold line numbers. True coordinates step farther, and are not to be renumbered.
    private bool CanNumber(HeaderField field, KeyAxis axis)
    {
        bool AreFloats() => Array.TrueForAll(Words(field), word => CubeKeys.IsFloatKey(field, word));
        bool fits = field.Float ? AreFloats() : axis.Step <= 1000;
        return fits && (!IsCoordinate(field) || (field.Size == 4 && axis.Step <= 4));
    }

    private static int CountSteps(int[] values, long step)
    {
        int count = 0;
        for (int i = 0; i < values.Length; i += 2)
        {
            count += Math.Abs((long)values[i + 1] - values[i]) == step ? 1 : 0;
        }
        return count;
    }
}

/// <summary>The field that numbers a cube's lines, and the one that numbers the traces along each.</summary>
internal sealed record KeyFields(HeaderField Slow, HeaderField Fast);
