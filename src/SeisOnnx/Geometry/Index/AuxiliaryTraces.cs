using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>Finds the channels of a field record that hold no seismic data.</summary>
internal static class AuxiliaryTraces
{
    // A code of the crew's own, or a channel number below one, is auxiliary if the seismic traces outnumber it this many times.
    private const int Outnumbered = 4;

    /// <summary>Gives them their role, and tells whether there are any.</summary>
    public static bool Mark(TraceIndex index)
    {
        if (TraceCodes.AnyIsSpecial(index.Codes))
        {
            MarkByCode(index);
        }
        MarkByChannel(index);
        return index.Count(TraceRole.Auxiliary) > 0;
    }

    private static void MarkByCode(TraceIndex index)
    {
        short[] codes = index.Codes;
        // A file of nothing but sweeps or signatures is there to be worked on, and Seismic Unix has other uses for those codes.
        bool hasSeismic = false;
        for (int trace = 0; trace < codes.Length && !hasSeismic; trace++)
        {
            hasSeismic = IsSeismic(codes[trace]) || (index.States[trace] != TraceState.Missing && !TraceCodes.IsAuxiliary(codes[trace]));
        }
        var counts = TraceCodes.Tally(codes);
        int seismic = codes.AsSpan().Count((short)0);
        foreach (var (code, count) in counts)
        {
            seismic += IsSeismic(code) ? count : 0;
        }
        for (int trace = 0; trace < codes.Length && hasSeismic; trace++)
        {
            int code = codes[trace];
            if (counts.TryGetValue(code, out int count) && !IsSeismic(code))
            {
                bool auxiliary = TraceCodes.IsAuxiliary(code) || (long)Outnumbered * count <= seismic;
                index.Roles[trace] = auxiliary ? TraceRole.Auxiliary : TraceRole.Seismic;
            }
        }
    }

    private static bool IsSeismic(int code) => code == TraceHeader.LiveCode || TraceCodes.IsComponent(code);

    // Many recorders number them -1, -2 and so on, and give them no offset. A spread that is numbered through zero has offsets there.
    private static void MarkByChannel(TraceIndex index)
    {
        var keys = index.Keys;
        int negative = 0;
        int positive = 0;
        foreach (ref var key in keys.AsSpan())
        {
            if (key.Channel < 0 && key.Offset != 0)
            {
                return;
            }
            negative += key.Channel < 0 ? 1 : 0;
            positive += key.Channel > 0 && key.Offset != 0 ? 1 : 0;
        }
        for (int trace = 0; trace < keys.Length && negative > 0 && (long)Outnumbered * negative <= positive; trace++)
        {
            if (keys[trace].Channel < 0)
            {
                index.Roles[trace] = TraceRole.Auxiliary;
            }
        }
    }
}
