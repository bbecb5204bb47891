using System.Numerics;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Multiples;

namespace SeisOnnx.Training.Data;

/// <summary>
/// Exact marine records over a few flat reflectors. On such lines SRME is good, and lone strong primaries often run along a multiple,
/// which finite-difference lines seldom show. For each plane wave, the primaries are R = sum of r exp(-2 i kz z), and the data is R / (1 + R).
/// </summary>
internal sealed class FlatLayers
{
    private readonly SurveySettings _survey;
    private readonly (double Thickness, double Velocity, double Reflection)[] _layers;
    private readonly bool _ghosts;

    private FlatLayers(SeededRandom random, SurveySettings survey)
    {
        _survey = survey;
        _ghosts = random.Chance(0.3);
        int count = (int)random.LogUniform(3, 14);
        double usual = survey.Samples * survey.Interval * random.Uniform(500, 1000) / count,
            velocity = MarineLine.WaterVelocity,
            gradient = random.Uniform(0.1, 0.9);
        _layers = new (double, double, double)[count + 1];
        _layers[0] = (survey.Earth.Water, velocity, random.Uniform(0.2, 0.55));
        for (int i = 1; i <= count; i++)
        {
            double thickness = usual * random.Uniform(0.3, 1.7);
            velocity += gradient * thickness * random.Uniform(0, 1.2);
            _layers[i] = (thickness, velocity, random.Sign() * random.LogUniform(0.03, 0.3));
        }
    }

    /// <summary>The shots of a survey over a random earth under its water, with their surface multiples and without.</summary>
    public static (Panel[] Data, Panel[] Primaries) Shoot(SeededRandom random, SurveySettings survey)
    {
        double[][] offsets =
        [
            .. Enumerable
                .Range(0, survey.Sources.Count)
                .Select(shot => survey.Receivers.X.From(survey.Receivers.Towed ? 0 : -survey.Sources.X.At(shot)))
                .Select(shot => shot.Select(offset => Math.Round(Math.Abs(offset), 2)).ToArray()),
        ];
        double[] distinct = [.. offsets.SelectMany(shot => shot).Distinct().Order()];
        var earth = new FlatLayers(random, survey);
        Panel[] Shots(Panel byOffset) =>
            Array.ConvertAll(offsets, shot => byOffset.Take(Array.ConvertAll(shot, offset => Array.BinarySearch(distinct, offset))));
        return (Shots(earth.Record(distinct, multiples: true)), Shots(earth.Record(distinct, multiples: false)));
    }

    private Panel Record(double[] offsets, bool multiples)
    {
        // A complex frequency damps what would wrap around in time, and the sum over wavenumbers repeats only far beyond the cable.
        double period = 1.5 * _survey.Samples * _survey.Interval,
            damping = 6 / period,
            step = Math.Tau / (offsets[^1] + 4000 * period);
        double highest = 3 * _survey.PeakFrequency;
        int wavenumbers = (int)(Math.Tau * highest / MarineLine.WaterVelocity / step);
        double[][] cosines = Array.ConvertAll(offsets, offset =>
            Enumerable.Range(0, wavenumbers).Select(k => (k == 0 ? 1 : 2) * Math.Cos(k * step * offset)).ToArray()
        );
        var record = new Panel(1, offsets.Length, _survey.Samples);
        for (int f = 1; f < highest * period; f++)
        {
            var omega = new Complex(Math.Tau * f / period, -damping);
            Complex[] waves = [.. Enumerable.Range(0, wavenumbers).Select(k => PlaneWave(omega, k * step, multiples))];
            Complex[] turns =
            [
                .. Enumerable.Range(0, record.Samples).Select(t => Complex.Exp(Complex.ImaginaryOne * omega * t * _survey.Interval)),
            ];
            for (int trace = 0; trace < record.Count; trace++)
            {
                var value = Complex.Zero;
                for (int k = 0; k < wavenumbers; k++)
                {
                    value += cosines[trace][k] * waves[k];
                }
                var samples = record[trace];
                for (int t = 0; t < samples.Length; t++)
                {
                    samples[t] += (float)(value * turns[t]).Real;
                }
            }
        }
        return record;
    }

    private Complex PlaneWave(Complex omega, double wavenumber, bool multiples)
    {
        // i kz, with the sign that makes waves fade downward.
        Complex Down(double velocity) => Complex.Sqrt(wavenumber * wavenumber - omega * omega / (velocity * velocity));
        Complex response = 0,
            path = 0;
        foreach (var (thickness, velocity, reflection) in _layers)
        {
            path += 2 * thickness * Down(velocity);
            response += reflection * Complex.Exp(-path);
        }
        Complex ratio = omega / (Math.Tau * _survey.PeakFrequency),
            ricker = ratio * ratio * Complex.Exp(-ratio * ratio),
            water = Down(MarineLine.WaterVelocity),
            ghosts = _ghosts ? Complex.Sinh(water * _survey.Sources.Depth) * Complex.Sinh(water * _survey.Receivers.Depth) / water : 1;
        return ricker * ghosts * response / (multiples ? 1 + response : 1);
    }
}
