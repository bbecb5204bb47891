using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Modelling.Earth;

/// <summary>
/// Flat layers that were folded, then cut by thrusts, pierced by salt and put under water. Each node is traced back to where it was laid
/// down. The geology depends on the seed and the sizes alone, so a finer spacing samples the same earth.
/// </summary>
internal sealed class SeededEarth
{
    private const float SaltVelocity = 4500,
        SaltDensity = 2.16f;

    private readonly EarthSettings _settings;
    private readonly double[] _tops;
    private readonly int[] _classes;
    private readonly Surface _shallow;
    private readonly Surface _deep;
    private readonly Surface _floor;
    private readonly Surface _rough;
    private readonly Thrust[] _thrusts;
    private readonly Dome[] _domes;

    public SeededEarth(EarthSettings settings)
    {
        _settings = settings;
        var random = new SeededRandom(settings.Seed, 5);
        double thickness = settings.Depth - settings.Water,
            scale = Math.Clamp(settings.Width, thickness, 3 * thickness);
        double[] shares = [.. Enumerable.Range(0, settings.Layers).Select(_ => 0.3 - Math.Log(1 - random.Uniform()))];
        (double top, double sum) = (settings.Water, shares.Sum());
        _tops = Array.ConvertAll(shares, share => (top += thickness * share / sum) - thickness * share / sum);
        _classes = [.. shares.Select(_ => random.Between(Lithology.FirstSediment, Lithology.Classes - 1))];
        (_shallow, _deep, _floor, _rough) = (
            new(random, 0.8 * scale),
            new(random, 0.8 * scale),
            new(random, scale),
            new(random, 0.25 * scale)
        );
        _thrusts =
        [
            .. Enumerable
                .Range(0, settings.Thrusts)
                .Select(i => new Thrust(random, settings, (i + random.Uniform(0.2, 0.8)) / settings.Thrusts)),
        ];
        _domes =
        [
            .. Enumerable.Range(0, settings.Salt).Select(i => new Dome(random, settings, (i + random.Uniform(0.25, 0.75)) / settings.Salt)),
        ];
    }

    public EarthModel Sample(Work work)
    {
        double h = _settings.Spacing;
        int Nodes(double length) => (int)Math.Ceiling(length / h - 1e-9) + 1;
        Panel velocity = new(Nodes(_settings.Breadth), Nodes(_settings.Width), Nodes(_settings.Depth)),
            density = velocity.Blank(),
            labels = velocity.Blank();
        work.For(velocity.Count, column =>
        {
            (double y, double x) = (h * (column / velocity.Traces), h * (column % velocity.Traces));
            double floor = _settings.Water + Math.Min(0.08 * _settings.Water, 0.4 * _settings.Folds) * _floor.At(x, y),
                rough = _rough.At(x, y);
            for (int node = 0; node < velocity.Samples; node++)
            {
                // A boundary that crosses a cell mixes the two sides, which keeps a dipping one from being a staircase.
                double z = h * node,
                    water = _settings.Water > 0 ? Math.Clamp((floor - z) / h + 0.5, 0, 1) : 0,
                    salt = _domes.Length == 0
                        ? 0
                        : (1 - water) * Math.Clamp(_domes.Max(dome => dome.Inside(x, y, z, rough)) / h + 0.5, 0, 1),
                    rock = 1 - water - salt,
                    laid = LaidDown(x, y, z);
                float sediment = SedimentVelocity(laid - h / 2, laid + h / 2);
                velocity[column][node] = (float)(1 / (water / EarthModel.WaterVelocity + salt / SaltVelocity + rock / sediment));
                density[column][node] = (float)(water + salt * SaltDensity + rock * EarthModel.Gardner(sediment));
                labels[column][node] =
                    water > 0.5 ? Lithology.Water
                    : salt > 0.5 ? Lithology.Salt
                    : _classes[LayerAt(laid)];
            }
        });
        return new EarthModel(h, velocity, density, labels);
    }

    private double LaidDown(double x, double y, double z)
    {
        foreach (var dome in _domes)
        {
            z += dome.Lift(x, y);
        }
        foreach (var thrust in _thrusts)
        {
            (x, z) = thrust.Undo(x, y, z);
        }
        double share = Math.Clamp((z - _settings.Water) / (_settings.Depth - _settings.Water), 0, 1);
        return z - _settings.Folds * (0.4 + 0.6 * share) * double.Lerp(_shallow.At(x, y), _deep.At(x, y), 0.6 * share);
    }

    private int LayerAt(double depth) => Array.BinarySearch(_tops, depth) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);

    // The mean slowness between two depths. A class lies the same way from the trend in every model, so that labels tell a network something.
    private float SedimentVelocity(double top, double bottom)
    {
        double slowness = 0;
        for (int layer = LayerAt(top), last = LayerAt(bottom); layer <= last; layer++)
        {
            double from = layer == 0 ? top : Math.Max(top, _tops[layer]),
                to = layer == last ? bottom : _tops[layer + 1],
                trend = double.Lerp(
                    _settings.Velocities[0],
                    _settings.Velocities[^1],
                    (_tops[layer] - _settings.Water) / (_settings.Depth - _settings.Water)
                ),
                rank = 2.0 * (_classes[layer] - Lithology.FirstSediment) / (Lithology.Classes - 1 - Lithology.FirstSediment) - 1;
            slowness += (to - from) / Math.Max(_settings.Velocities.Min(), trend * (1 + _settings.Contrast * rank));
        }
        return (float)((bottom - top) / slowness);
    }

    /// <summary>A smooth random relief with an RMS of about one.</summary>
    private sealed class Surface(SeededRandom random, double wavelength)
    {
        private readonly (double X, double Y, double Phase, double Height)[] _waves =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(_ =>
                {
                    double length = random.LogUniform(0.4, 1.6);
                    (double across, double along) = Math.SinCos(random.Uniform(-0.9, 0.9));
                    return (
                        along * Math.Tau / (length * wavelength),
                        across * Math.Tau / (length * wavelength),
                        random.Uniform(0, Math.Tau),
                        0.7 * length
                    );
                }),
        ];

        public double At(double x, double y)
        {
            double sum = 0;
            foreach (var wave in _waves)
            {
                sum += wave.Height * MathF.Sin((float)(wave.X * x + wave.Y * y + wave.Phase));
            }
            return sum;
        }
    }

    /// <summary>A plane along which the rock above was pushed up, by less and less away from it.</summary>
    private sealed class Thrust(SeededRandom random, EarthSettings earth, double place)
    {
        private readonly (double Sin, double Cos) _dip = Math.SinCos(random.Uniform(25, 50) * Math.PI / 180);
        private readonly double _strike = random.Uniform(-0.4, 0.4),
            _slip = random.Uniform(0.06, 0.2) * (earth.Depth - earth.Water),
            _side = earth.Seed % 2 == 0 ? 1 : -1;

        public (double X, double Z) Undo(double x, double y, double z)
        {
            double along = _side * (x - place * earth.Width - _strike * (y - earth.Breadth / 2)),
                above = along * _dip.Sin - (z - (earth.Water + earth.Depth) / 2) * _dip.Cos,
                slip = above > 0 ? _slip * Math.Exp(-above / (0.7 * (earth.Depth - earth.Water))) : 0;
            return (x + _side * slip * _dip.Cos, z + slip * _dip.Sin);
        }
    }

    /// <summary>A rough ellipsoid of salt, which drags the layers up around it.</summary>
    private sealed class Dome(SeededRandom random, EarthSettings earth, double place)
    {
        private readonly double _x = place * earth.Width,
            _y = random.Uniform(0.3, 0.7) * earth.Breadth,
            _z = double.Lerp(earth.Water, earth.Depth, random.Uniform(0.5, 0.75)),
            _height = random.Uniform(0.14, 0.28) * (earth.Depth - earth.Water),
            _radius = random.Uniform(0.15, 0.35) * earth.Width / earth.Salt,
            _lean = random.Uniform(-0.6, 0.6);

        /// <summary>Roughly the distance to its edge, and negative outside.</summary>
        public double Inside(double x, double y, double z, double rough) =>
            _height * (1 + 0.12 * rough - double.Hypot(double.Hypot(x - _x - _lean * (z - _z), y - _y) / _radius, (z - _z) / _height));

        public double Lift(double x, double y) => 0.35 * _height * Math.Exp(-Math.Pow(double.Hypot(x - _x, y - _y) / (1.3 * _radius), 2));
    }
}
