using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>The traces that an <see cref="Expansion"/> adds within each gather, section or cube.</summary>
internal sealed class TracesWithinGrids : IAddedTraces
{
    private readonly Expansion _plan;
    private readonly EnsembleCounts? _ensembles;

    public TracesWithinGrids(Expansion plan, SurveyGeometry original)
    {
        _plan = plan;
        Layout = LayoutOf(plan);
        if (Layout.HeaderBytes > 0)
        {
            _ensembles = new EnsembleCounts(plan, original.Kind);
            Sequences = [.. SequenceNumbers.Find(plan, _ensembles.AreCdpGathers)];
        }
    }

    public TraceLayout Layout { get; }

    public int[] Order => _plan.Order;

    public IReadOnlyList<SequenceNumbers> Sequences { get; } = [];

    private int Recorded => _plan.File.Layout.Traces;

    public int Nearest(int planned) => Parents(planned, 1).MaxBy(parent => parent.Weight).Trace;

    public void WriteHeader(int planned, Span<byte> header, HeaderBlender blender)
    {
        if (planned < Recorded)
        {
            _plan.Locate(planned, header);
            _plan.Renumber(planned, header);
        }
        else
        {
            blender.Blend([.. Parents(planned, 1).Select(parent => new HeaderPart(ParentHeader(parent.Trace), parent.Weight))], header);
        }
        if (Layout.Container == Container.Su)
        {
            UpdateSu(planned, header);
        }
    }

    public void UpdateFront(byte[] front) => _ensembles!.Update(front);

    private static TraceLayout LayoutOf(Expansion plan)
    {
        var layout = plan.File.Layout with { Traces = plan.Order.Length };
        var grid = plan.Grids[0];
        return layout.Container != Container.Npy
            ? layout
            : layout with
            {
                FrontBytes = NpyHeader.WrittenBytes,
                Shape =
                    layout.Shape.Count < 3 ? [layout.Traces, layout.Samples] : [layout.Traces / grid.Traces, grid.Traces, layout.Samples],
            };
    }

    private byte[] ParentHeader(int trace)
    {
        byte[] header = _plan.RecordedHeader(trace);
        _plan.Renumber(trace, header);
        return header;
    }

    private void UpdateSu(int planned, Span<byte> header)
    {
        bool big = Layout.Codec.BigEndian;
        if (SuHeader.HoldsFloats(header, big, SuHeader.TraceAxis))
        {
            float spacing = BitConverter.Int32BitsToSingle((int)SuHeader.TraceSpacing.Read(header, big));
            SuHeader.TraceSpacing.Write(header, big, BitConverter.SingleToInt32Bits(spacing / _plan.Options.Upsample));
        }
        long stated = SuHeader.Traces.Read(header, big);
        if (stated != 0 && stated != Layout.Traces)
        {
            // It counts the file's traces or the gather's. Any other count is stale, and is better unset.
            var gather = _plan.GridOf[Nearest(planned)] is >= 0 and var grid ? _ensembles!.Of(grid) : default;
            long count =
                stated == Recorded ? Layout.Traces
                : stated == gather.Before || stated == gather.After ? gather.After
                : 0;
            SuHeader.Traces.Write(header, big, count);
        }
    }

    private IEnumerable<(int Trace, double Weight)> Parents(int planned, double weight)
    {
        if (planned < Recorded)
        {
            return [(planned, weight)];
        }
        var blend = _plan.Blends[planned - Recorded];
        return Parents(blend.From, weight * (1 - blend.Share)).Concat(Parents(blend.To, weight * blend.Share));
    }
}
