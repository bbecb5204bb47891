namespace SeisOnnx.Segy;

/// <summary>Turns headers from one byte order to the other, field by field, after tables 2 to 4 of SEG-Y revision 2.</summary>
internal static class HeaderOrder
{
    // Each stretch has its first and last byte, and the size of its fields.
    private static readonly (int First, int Last, int Size)[] Trace =
    [
        (1, 28, 4),
        (29, 36, 2),
        (37, 68, 4),
        (69, 72, 2),
        (73, 88, 4),
        (89, 180, 2),
        (181, 200, 4),
        (205, 208, 4),
        (209, 224, 2),
        (225, 228, 4),
        (229, 232, 2),
    ];

    private static readonly (int First, int Last, int Size)[] Extension =
    [
        (1, 136, 8),
        (137, 144, 4),
        (145, 152, 8),
        (153, 156, 4),
        (157, 160, 2),
        (161, 176, 8),
    ];

    private static readonly (int First, int Last, int Size)[] Binary = [(3201, 3212, 4), (3213, 3260, 2), (3503, 3506, 2)];

    private static readonly (int First, int Last, int Size)[] BinaryOfRevision2 =
    [
        (3261, 3272, 4),
        (3273, 3288, 8),
        (3289, 3300, 4),
        (3511, 3512, 2),
        (3513, 3528, 8),
        (3529, 3532, 4),
    ];

    /// <summary>Swaps the main header and extension 1. The layout of any other extra header is its writer's secret.</summary>
    /// <param name="header">All of a trace's headers.</param>
    /// <param name="suScaling">Whether bytes 201 to 204 are SU's float unscale, and not two short numbers.</param>
    public static void SwapTrace(Span<byte> header, bool suScaling)
    {
        Swap(header, Trace);
        Swap(header, (201, 204, suScaling ? 4 : 2));
        if (!TraceExtension.IsName(header[232..TraceHeader.Bytes]))
        {
            Swap(header, (233, 240, 4));
        }
        if (TraceExtension.IsIn(header))
        {
            Swap(header[TraceHeader.Bytes..], Extension);
        }
    }

    /// <summary>Swaps the binary header of a file whose traces have this many extra headers.</summary>
    public static void SwapFront(Span<byte> front, bool wasBigEndian, int extraHeaders)
    {
        int revision = BinaryHeader.Revision(front);
        Swap(front, Binary);
        if (revision > 0 && BinaryHeader.MajorRevision.Read(front, true) == 0)
        {
            Swap(front, (3501, 3502, 2));
        }
        if (revision == 2)
        {
            Swap(front, BinaryOfRevision2);
            bool wide =
                BinaryHeader.LongExtraHeaders.Read(front, wasBigEndian) == extraHeaders
                && BinaryHeader.MinorRevision.Read(front, true) == 0;
            Swap(front, (3507, 3510, wide ? 4 : 2));
        }
    }

    private static void Swap(Span<byte> header, params ReadOnlySpan<(int First, int Last, int Size)> stretches)
    {
        foreach (var (first, last, size) in stretches)
        {
            for (int position = first; position < last; position += size)
            {
                header.Slice(position - 1, size).Reverse();
            }
        }
    }
}
