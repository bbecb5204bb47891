using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>The traces in each shot or CDP gather before and after new ones are added, for the header fields that count them.</summary>
internal sealed class EnsembleCounts
{
    private readonly Expansion _plan;
    private readonly bool _gathers;
    private readonly int[] _ensembleOf;
    private readonly List<(int Before, int After)> _sizes = [];

    public EnsembleCounts(Expansion plan, GeometryKind kind)
    {
        _plan = plan;
        var keys = plan.Index.Keys;
        bool Names(TraceKey key) =>
            plan.Planned.All(grid => grid.Original.Members.Select(trace => key.Of(keys[trace])).Distinct().Take(2).Count() == 1)
            && plan.Planned.Any(grid => key.Of(keys[grid.Original.Members.First()]) != 0);
        var key = new[] { TraceKey.Shot, TraceKey.Cdp }.FirstOrDefault(Names);
        AreCdpGathers = Names(TraceKey.Cdp);
        _gathers = kind is GeometryKind.Gathers or GeometryKind.Prestack3D && !plan.Grids[0].IsCube;

        // The cables or components of one shot are grids of their own, which follow each other.
        _ensembleOf = new int[plan.Planned.Count];
        long? last = null;
        foreach (var (number, grid) in plan.Planned.Index())
        {
            long? name = key?.Of(keys[grid.Original.Members.First()]);
            if (name is null || name != last)
            {
                _sizes.Add((0, 0));
            }
            _sizes[^1] = (_sizes[^1].Before + grid.Original.Traces, _sizes[^1].After + grid.Planned.Traces);
            _ensembleOf[number] = _sizes.Count - 1;
            last = name;
        }
    }

    public bool AreCdpGathers { get; }

    /// <summary>The size of a grid's ensemble.</summary>
    public (int Before, int After) Of(int grid) => _sizes[_ensembleOf[grid]];

    /// <summary>Updates the binary header's traces in an ensemble and its fold, and their longer twins of revision 2.</summary>
    public void Update(byte[] front)
    {
        var layout = _plan.File.Layout;
        bool big = layout.Codec.BigEndian;
        int largest = _sizes.Max(size => size.After);
        bool Counts(long stated) => stated > 1 && (_gathers || stated == _sizes[0].Before);
        // The fold of shot gathers or of a stack is that of the CDPs, which new traces between them do not change.
        bool IsFold(long stated) => stated > 1 && (AreCdpGathers || (_gathers && stated == _sizes.Max(size => size.Before)));
        void Follow(HeaderField field, HeaderField longer, Func<long, bool> applies)
        {
            if (field.Read(front, big) is var stated && applies(stated))
            {
                field.Write(front, big, SegyFront.Short(Math.Max(stated, largest)));
            }
            if (layout.Revision == 2 && longer.Read(front, big) is var extended && applies(extended))
            {
                longer.Write(front, big, Math.Max(extended, largest));
            }
        }
        Follow(BinaryHeader.TracesPerEnsemble, BinaryHeader.LongTracesPerEnsemble, Counts);
        Follow(BinaryHeader.Fold, BinaryHeader.LongFold, IsFold);
    }
}
