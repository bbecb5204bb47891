using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Modelling.Surveys;

/// <summary>Writes modelled panels to SEG-Y, SU or NumPy, in any order and from any thread.</summary>
internal sealed class SurveyWriter : IDisposable
{
    // Coordinates and depths are stored in centimetres.
    private const int Scalar = -100;

    private readonly SurveySettings _survey;
    private readonly OutputFile _file;
    private readonly Container _container;

    public SurveyWriter(SurveySettings survey, string path, IEnumerable<string> inputs)
    {
        (_survey, _container) = (survey, ContainerOf(survey, path));
        _file = new OutputFile(path, inputs);
    }

    private delegate void HeaderWriter(Action<HeaderField, double> set, int trace);

    /// <summary>The sizes of a survey's array. An axis along y is left out where the survey has none.</summary>
    public IReadOnlyList<int> Shape =>
        [
            _survey.Sources.Count,
            .. _survey.Write == Product.Slices ? [_survey.Frequencies.Length] : (int[])[],
            .. _survey.Receivers.Y.Count > 1 ? [_survey.Receivers.Y.Count] : (int[])[],
            _survey.Receivers.X.Count,
            .. _survey.Write == Product.Slices ? [] : (int[])[_survey.Samples],
        ];

    public static Container ContainerOf(SurveySettings survey, string path) =>
        survey.Write != Product.Slices ? OutputLayout.ContainerOf(path) ?? Container.Segy
        : OutputLayout.ContainerOf(path) is null or Container.Npy ? Container.Npy
        : throw new InputException($"{path} cannot hold frequency slices, which are complex. Name an .npy file.");

    public void WriteShot(int shot, Panel record)
    {
        if (_survey.Write == Product.Slices)
        {
            float[] slices = new float[record.Values.Length];
            for (int i = 0; i < slices.Length; i++)
            {
                slices[i] = record[i / 2 % record.Count][i / 2 / record.Count * 2 + i % 2];
            }
            _file.Write(NpyHeader.WrittenBytes + 4L * shot * slices.Length, MemoryMarshal.AsBytes(slices.AsSpan()));
            return;
        }
        var (spread, source) = (_survey.Receivers, _survey.Sources.At(shot));
        double firstMidpoint =
            ((spread.Towed ? 2 : 1) * Math.Min(_survey.Sources.X.First, _survey.Sources.X.Last) + Math.Min(spread.X.First, spread.X.Last))
            / 2;
        Write(record, shot * record.Count, (set, trace) =>
        {
            var group = spread.At(trace);
            group = spread.Towed ? (group.X + source.X, group.Y + source.Y) : group;
            bool line = spread.Y.Count == 1 && group.Y == source.Y;
            set(TraceHeader.Shot, shot + 1);
            set(TraceHeader.SourcePoint, shot + 1);
            set(TraceHeader.Channel, trace + 1);
            set(TraceHeader.Offset, line ? group.X - source.X : double.Hypot(group.X - source.X, group.Y - source.Y));
            set(
                TraceHeader.Cdp,
                line && spread.X.Step != 0 ? 1 + ((source.X + group.X) / 2 - firstMidpoint) / Math.Abs(spread.X.Step / 2) : 0
            );
            set(TraceHeader.ElevationScalar, Scalar);
            (HeaderField, double)[] lengths =
            [
                (TraceHeader.SourceX, source.X),
                (TraceHeader.SourceY, source.Y),
                (TraceHeader.GroupX, group.X),
                (TraceHeader.GroupY, group.Y),
                (TraceHeader.CdpX, (source.X + group.X) / 2),
                (TraceHeader.CdpY, (source.Y + group.Y) / 2),
                (TraceHeader.SourceDepth, _survey.Sources.Depth),
                (TraceHeader.GroupElevation, -spread.Depth),
            ];
            Array.ForEach(lengths, length => set(length.Item1, -Scalar * length.Item2));
        });
    }

    /// <summary>Writes a section or a cube of the earth model.</summary>
    public void WriteVolume(Panel volume) => Write(volume, 0, (set, trace) =>
        {
            set(TraceHeader.Cdp, trace + 1);
            set(TraceHeader.CdpX, -Scalar * _survey.Earth.Spacing * (trace % volume.Traces));
            set(TraceHeader.CdpY, -Scalar * _survey.Earth.Spacing * (trace / volume.Traces));
            set(TraceHeader.Inline, volume.Lines > 1 ? trace / volume.Traces + 1 : 0);
            set(TraceHeader.Crossline, volume.Lines > 1 ? trace % volume.Traces + 1 : 0);
        });

    public void Commit(IReadOnlyList<int> shape)
    {
        var layout = Layout(shape[^1]);
        if (_container == Container.Npy)
        {
            _file.Write(0, _survey.Write == Product.Slices ? NpyHeader.Write("<c8", shape) : NpyHeader.Write(layout.Codec, shape));
        }
        else if (_container == Container.Segy)
        {
            byte[] front = SegyFront.Create(
                layout,
                FormattableString
                    .Invariant($"MODELLED BY SEISONNX: {_survey.Write}, GRID {_survey.Earth.Spacing} M, RICKER {_survey.PeakFrequency} HZ")
                    .ToUpperInvariant()
            );
            BinaryHeader.MeasurementSystem.Write(front, true, 1);
            BinaryHeader.TracesPerEnsemble.Write(
                front,
                true,
                _survey.Write == Product.Traces ? SegyFront.Short(_survey.Receivers.Count) : 1
            );
            _file.Write(0, front);
        }
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    private TraceLayout Layout(int samples) =>
        new(
            _container,
            new SampleCodec(SampleFormat.Ieee, BigEndian: _container == Container.Segy),
            samples,
            0,
            _container switch
            {
                Container.Segy => BinaryHeader.End,
                Container.Npy => NpyHeader.WrittenBytes,
                _ => 0,
            },
            _container == Container.Npy ? 0 : TraceHeader.Bytes
        )
        {
            IntervalMicroseconds = Math.Round(_survey.Interval * 1e6),
        };

    private void Write(Panel traces, int first, HeaderWriter describe)
    {
        var layout = Layout(traces.Samples);
        byte[] record = new byte[layout.RecordBytes];
        void Set(HeaderField field, double value) =>
            field.Write(record, layout.Codec.BigEndian, (long)Math.Round(value, MidpointRounding.AwayFromZero));
        for (int trace = 0; trace < traces.Count; trace++)
        {
            if (layout.HeaderBytes > 0)
            {
                Set(TraceHeader.LineSequence, first + trace + 1);
                Set(TraceHeader.FileSequence, first + trace + 1);
                Set(TraceHeader.Identification, TraceHeader.LiveCode);
                Set(TraceHeader.CoordinateScalar, Scalar);
                Set(TraceHeader.CoordinateUnits, 1);
                Set(TraceHeader.Samples, SegyFront.Short(layout.Samples));
                Set(TraceHeader.Interval, layout.IntervalMicroseconds);
                describe(Set, trace);
            }
            layout.Codec.Encode(traces[trace], record.AsSpan(layout.HeaderBytes));
            _file.Write(layout.OffsetOf(first + trace), record);
        }
    }
}
