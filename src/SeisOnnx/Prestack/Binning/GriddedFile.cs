using System.Collections;
using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.NewTraces;
using SeisOnnx.Segy;

namespace SeisOnnx.Prestack;

/// <summary>A file of a grid's traces, of the input's kind, with their headers and without their samples. A writer copies it, and then fills those in.</summary>
internal sealed class GriddedFile : TraceFile
{
    private static readonly HeaderField Sorting = new(3229, 2);

    // The numbers of the job, line and reel; and the sweep, the gain recovery and the polarities.
    private static readonly Range[] KeptOfFront = [3200..3212, 3232..3254, 3256..3260];

    // The instrument's gain, the sweep and the filters; and the unit of the samples, with its transduction constant.
    private static readonly Range Instrument = 118..156;
    private static readonly Range Unit = 202..212;

    private readonly TraceFile _input;
    private readonly GroundFields _ground;
    private readonly BinGrid _grid;
    private readonly BitArray _live;
    private readonly byte[] _template = new byte[TraceHeader.Bytes];
    private readonly bool _feet;
    private readonly double _metres;
    private readonly double _perMetre;

    /// <param name="survey">The input.</param>
    /// <param name="set">Its traces.</param>
    /// <param name="grid">The output's.</param>
    /// <param name="live">The cells that will be filled.</param>
    public GriddedFile(Survey survey, TraceSet set, BinGrid grid, int[] live)
        : base(survey.Path, LayoutOf(survey, set, grid), [])
    {
        _input = survey.File;
        _ground = new(survey, set);
        _grid = grid;
        _live = new(grid.Count);
        Array.ForEach(live, cell => _live[cell] = true);
        _feet = survey.Table.Units.Feet;
        _metres = survey.Table.Units.Metres;

        // The finest scalar under which every coordinate fits, with room for cells a little beyond the recorded traces.
        double largest = set.Live.Max(trace => Math.Max(set.Stations[trace].Source.Magnitude, set.Stations[trace].Receiver.Magnitude));
        double reach = (largest + (grid.Inlines + grid.Crosslines) * grid.Bin + grid.OffsetStep) / _metres;
        int divisor = ((int[])[1000, 100, 10]).FirstOrDefault(divisor => divisor * reach < int.MaxValue, 1);
        _perMetre = divisor / _metres;

        bool big = Layout.Codec.BigEndian;
        byte[] earliest = survey.File.ReadHeader(set.Live.MinBy(trace => survey.Table.Delays[trace]));
        bool timeScalar = survey.File.Layout is { Container: Container.Segy, Revision: > 0 };
        HeaderField[] kept =
        [
            TraceHeader.Identification,
            TraceHeader.DelayMilliseconds,
            .. timeScalar ? [TraceHeader.TimeScalar] : (HeaderField[])[],
            .. survey.Corrections.Scales is null ? [TraceHeader.Weighting] : (HeaderField[])[],
        ];
        foreach (var bytes in Layout.Container == Container.Segy ? [Instrument, Unit] : (Range[])[Instrument])
        {
            earliest[bytes].CopyTo(_template.AsSpan(bytes));
        }
        Array.ForEach(kept, field => field.Write(_template, big, field.Read(earliest, big)));
        TraceHeader.Identification.Write(_template, big, Math.Max(TraceHeader.LiveCode, TraceHeader.Identification.Read(_template, big)));
        TraceHeader.CoordinateScalar.Write(_template, big, divisor == 1 ? 1 : -divisor);
        TraceHeader.CoordinateUnits.Write(_template, big, 1);
        TraceHeader.Samples.Write(_template, big, SegyFront.Short(Layout.Samples));
        TraceHeader.Interval.Write(_template, big, SegyFront.Short(Layout.IntervalMicroseconds));
    }

    public override byte[] ReadFront()
    {
        if (Layout.Container != Container.Segy)
        {
            return [];
        }
        bool big = Layout.Codec.BigEndian;
        byte[] front = SegyFront.Create(Layout, "");
        byte[] original = _input.ReadFront();
        foreach (var bytes in (Range[])[0..BinaryHeader.TextBytes, .. KeptOfFront])
        {
            original[bytes].CopyTo(front.AsSpan(bytes));
        }
        // The input's text stays whole, so the grid is described only if there are blank cards for that.
        byte[] described = TextHistory.Add(front, InWords(), big);
        front = described.Length == front.Length ? described : front;
        BinaryHeader.TracesPerEnsemble.Write(front, big, SegyFront.Short(_grid.Offsets));
        BinaryHeader.Fold.Write(front, big, SegyFront.Short(_grid.Offsets));
        BinaryHeader.MeasurementSystem.Write(front, big, _feet ? 2 : 1);
        // Code 2 is CDP gathers.
        Sorting.Write(front, big, 2);
        return front;
    }

    public override byte[] ReadTrailer() => [];

    public override void ReadRecords(int first, Span<byte> records)
    {
        records.Clear();
        for (int cell = first; !records.IsEmpty; cell++, records = records[Layout.RecordBytes..])
        {
            WriteHeader(cell, records[..TraceHeader.Bytes]);
        }
    }

    public override void Dispose() { }

    // Weighting factors have been applied, so whole numbers could no longer hold the samples.
    private static TraceLayout LayoutOf(Survey survey, TraceSet set, BinGrid grid)
    {
        var input = survey.File.Layout;
        var format = survey.Corrections.Scales is null ? input.Codec.Format : SampleFormat.Ieee;
        var codec = new SampleCodec(format, input.Codec.BigEndian);
        var layout = new TraceLayout(
            input.Container,
            codec,
            set.Read([set.Live[0]]).Samples.Samples,
            grid.Count,
            input.Container == Container.Segy ? BinaryHeader.End : 0,
            TraceHeader.Bytes
        )
        {
            IntervalMicroseconds = input.IntervalMicroseconds,
            OutputBigEndian = input.OutputBigEndian,
            OutputTimeAxis = input.OutputTimeAxis,
        };
        return input.Container != Container.Segy ? layout : layout with { Revision = BinaryHeader.Revision(SegyFront.Create(layout, "")) };
    }

    private string InWords()
    {
        var first = _grid.StationsOf(0).Midpoint / _metres;
        return FormattableString.Invariant(
            $"REGULARISED BY SEISONNX {Release.Version}: {_grid.Inlines} INLINES (BYTE 189) X {_grid.Crosslines} CROSSLINES (193) X {_grid.Offsets} OFFSET VECTORS (25), BIN {_grid.Bin:G6} M, OFFSET STEP {_grid.OffsetStep:G6} M, AZIMUTH {_grid.Frame.Azimuth:F3} DEGREES, FIRST BIN CENTRE X {first.Real:F2} Y {first.Imaginary:F2}"
        );
    }

    private void WriteHeader(int cell, Span<byte> header)
    {
        bool big = Layout.Codec.BigEndian;
        var (inline, crossline, number) = _grid.PlaceOf(cell);
        var stations = _grid.StationsOf(cell);
        var offset = _grid.OffsetOf(number);
        _template.CopyTo(header);
        TraceHeader.LineSequence.Write(header, big, crossline * _grid.Offsets + number + 1);
        TraceHeader.FileSequence.Write(header, big, cell + 1);
        TraceHeader.Cdp.Write(header, big, cell / _grid.Offsets + 1);
        TraceHeader.CdpTrace.Write(header, big, number + 1);
        TraceHeader.Offset.Write(header, big, (long)Math.Round((_grid.IsSplitSpread ? offset.Real : offset.Magnitude) / _metres));
        TraceHeader.Inline.Write(header, big, inline + 1);
        TraceHeader.Crossline.Write(header, big, crossline + 1);
        Write(HeaderPoint.Source, stations.Source, header);
        Write(HeaderPoint.Receiver, stations.Receiver, header);
        Write(HeaderPoint.Midpoint, stations.Midpoint, header);
        _ground.Write(stations, header);
        if (!_live[cell])
        {
            TraceHeader.Identification.Write(header, big, TraceHeader.DeadCode);
        }
    }

    private void Write(HeaderPoint field, Complex point, Span<byte> header)
    {
        field.X.Write(header, Layout.Codec.BigEndian, (long)Math.Round(point.Real * _perMetre));
        field.Y.Write(header, Layout.Codec.BigEndian, (long)Math.Round(point.Imaginary * _perMetre));
    }
}
