using SeisOnnx.Geometry;

namespace SeisOnnx.Prestack;

/// <summary>The windows in which a recipe restores some targets, each with the live traces that any of its approaches needs.</summary>
internal sealed class KrigingWindows
{
    // A target is out of reach if no live trace lies within this many station intervals, with offsets weighted as in the windows.
    private const double Reach = 8;

    private readonly Neighbourhood[] _live;
    private readonly Func<int, Stations> _positionOf;
    private readonly WindowPlan _plan;
    private readonly double _spacing;

    public KrigingWindows(TraceSet set, KrigingModel recipe, int[] targets, Func<int, Stations> positionOf)
    {
        _live = Array.ConvertAll(recipe.Shares, share => new Neighbourhood(set.Stations, set.Live, recipe.Scales, share.Approach));
        _positionOf = positionOf;
        _plan = new(_live[0], targets, positionOf);
        _spacing = recipe.Scales.Spacing;
    }

    public int Count => _plan.Count;

    public (int[] Targets, Stations[] Positions, int[] Live) this[int window]
    {
        get
        {
            int[] targets = Targets(window);
            var positions = Array.ConvertAll(targets, target => _positionOf(target));
            return (targets, positions, [.. _live.SelectMany(live => live.Around(positions)).Distinct().Order()]);
        }
    }

    public int[] Targets(int window) => _plan.Targets(window);

    public bool IsOutOfReach(Stations target) =>
        _live[0].Tree.Nearest(_live[0].PlaceOf(target), 1)[0].DistanceSquared > Math.Pow(Reach * _spacing, 2);
}
