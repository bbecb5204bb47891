using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// Finds velocities from the summed semblance (Neidell and Taner, 1971) of a few midpoint gathers in each zone of a survey.
/// Rough ones will do, as residual moveout is learnt in each window.
/// </summary>
internal sealed class VelocityScan
{
    private const int Trials = 128;
    private const double Slowest = 120;
    private const double Fastest = 7000;
    private const double MostStretch = 2.5;
    private const int ReadingsInGate = 8;
    private const int TracesInGather = 32;
    private const int GathersInZone = 16;
    private const int TracesInZone = 16_000;
    private const int MostZones = 16;

    private readonly double _start;
    private readonly double _step;
    private readonly int _gates;
    private readonly double[,] _coherent;
    private readonly double[,] _total;

    private VelocityScan(PlacedTraces[] gathers, double interval, double frequency, bool linear)
    {
        _start = Math.Max(0, gathers[0].Start);
        // About four readings a period, so a gate is two periods long.
        _step = Math.Max(interval, 0.25 / frequency);
        _gates = Math.Max(1, (int)(gathers[0].Samples.Samples * interval / _step / ReadingsInGate));
        _coherent = new double[_gates, Trials];
        _total = new double[_gates, Trials];
        Array.ForEach(gathers, gather => Add(gather, interval, linear));
    }

    /// <summary>With <paramref name="evened"/>, stacking velocities are found with the traces' decay taken out, and straight events in fewer gathers.</summary>
    public static Velocities[] Of(TraceSet set, SurveyScales scales, Work work, bool evened = false)
    {
        var byMidpoint = new KrigingParameters(MoveoutKind.None, 0, 0);
        Place PlaceOf(int trace) => scales.PlaceOf(set.Stations[trace], byMidpoint);
        var tree = new KdTree([.. set.Live], PlaceOf);
        // A power of two, so that each zone is one branch of the tree.
        int count = 1 << int.Log2(Math.Clamp(tree.Count / TracesInZone, 1, MostZones));
        var zones = new Velocities[count];
        work.For(count, zone =>
        {
            int[] traces = tree.Traces[(int)((long)zone * tree.Count / count)..(int)((zone + 1L) * tree.Count / count)].ToArray();
            int[] centres = Subsample.Evenly(traces, GathersInZone);
            PlacedTraces[] Gathers(TraceSet from, int[] about) =>
                Array.ConvertAll(about, trace => from.Read([.. tree.Nearest(PlaceOf(trace), TracesInGather).Select(near => near.Trace)]));
            var gathers = Gathers(evened ? Decay.Evened(set, scales.DominantFrequency) : set, centres);
            var straight = evened ? Gathers(set, Subsample.Evenly(centres, GathersInZone / 2)) : gathers;
            var centre = TraceSet.Centre(Array.ConvertAll(centres, trace => set.Stations[trace]));
            var stacking = new VelocityScan(gathers, set.Interval, scales.DominantFrequency, linear: false).BestFunction();
            double linear = new VelocityScan(straight, set.Interval, scales.DominantFrequency, linear: true).BestConstant();
            zones[zone] = new(centre.Real, centre.Imaginary, stacking, linear);
        });
        return zones;
    }

    private static double Velocity(double trial) => Math.Round(Slowest * Math.Pow(Fastest / Slowest, trial / (Trials - 1)), 1);

    // Only products of different traces count, so that a few traces do not look coherent by being few.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(PlacedTraces gather, double interval, bool linear)
    {
        int readings = _gates * ReadingsInGate;
        float[] gains = [.. Enumerable.Range(0, gather.Count).Select(i => (float)(1 / Math.Max(1e-37, Statistics.Rms(gather.Samples[i]))))];
        var sums = new (float Stack, float Energy, int Fold)[readings];
        double pairs = (double)gather.Count * gather.Count;
        for (int trial = 0; trial < Trials; trial++)
        {
            Array.Clear(sums);
            double velocity = Velocity(trial);
            for (int i = 0; i < gather.Count; i++)
            {
                var trace = gather.Samples[i];
                double lag = gather.Stations[i].Offset.Magnitude / velocity;
                double unmuted = linear ? 0 : lag / Math.Sqrt(MostStretch * MostStretch - 1);
                for (int t = (int)Math.Clamp((unmuted - _start) / _step, 0, readings); t < readings; t++)
                {
                    double zero = _start + t * _step;
                    double at = ((linear ? zero + lag : Math.Sqrt(zero * zero + lag * lag)) - gather.Start) / interval;
                    if (at >= trace.Length - 1)
                    {
                        break;
                    }
                    float value = gains[i] * float.Lerp(trace[(int)at], trace[(int)at + 1], (float)(at - (int)at));
                    sums[t] = (sums[t].Stack + value, sums[t].Energy + value * value, sums[t].Fold + 1);
                }
            }
            for (int t = 0; t < readings; t++)
            {
                _coherent[t / ReadingsInGate, trial] += (sums[t].Stack * sums[t].Stack - sums[t].Energy) / pairs;
                _total[t / ReadingsInGate, trial] += Math.Max(0, sums[t].Fold - 1) * sums[t].Energy / pairs;
            }
        }
    }

    private double BestConstant() =>
        Velocity(Enumerable.Range(0, Trials).MaxBy(trial => Enumerable.Range(0, _gates).Sum(gate => _coherent[gate, trial])));

    private VelocityFunction BestFunction()
    {
        int[] path = BestPath([.. Enumerable.Range(0, _gates).Select(Semblance)]);
        double Smoothed(int gate)
        {
            int reach = Math.Min(3, Math.Min(gate, _gates - 1 - gate));
            return Enumerable.Range(gate - reach, 2 * reach + 1).Average(near => path[near]);
        }
        return new(
            [.. Enumerable.Range(0, _gates).Select(gate => Math.Round(_start + (gate + 0.5) * ReadingsInGate * _step, 7))],
            [.. Enumerable.Range(0, _gates).Select(gate => Velocity(Smoothed(gate)))]
        );
    }

    // The additions to the denominator quieten the velocities that the mute leaves few traces for, and the gates with little energy.
    private double[] Semblance(int gate)
    {
        double floor = 0.2 * Enumerable.Range(0, Trials).Max(trial => _total[gate, trial]) + 0.02 * GathersInZone * ReadingsInGate;
        return [.. Enumerable.Range(0, Trials).Select(trial => _coherent[gate, trial] / (_total[gate, trial] + floor))];
    }

    // Dynamic programming. Velocity may rise with time more cheaply than it may fall, which keeps the path off multiples.
    private static int[] BestPath(double[][] semblance)
    {
        const double RiseCost = 0.08;
        const double FallCost = 0.3;
        double unit = Math.Max(1e-9, semblance.Average(gate => gate.Max()));
        double[] best = new double[Trials];
        int[,] from = new int[semblance.Length, Trials];
        for (int gate = 0; gate < semblance.Length; gate++)
        {
            double[] next = new double[Trials];
            Array.Fill(next, double.NegativeInfinity);
            for (int trial = 0; trial < Trials; trial++)
            {
                for (int before = Math.Max(0, trial - 4); before < Math.Min(Trials, trial + 3); before++)
                {
                    double cost = (before > trial ? FallCost : RiseCost) * (trial - before) * (trial - before);
                    if (best[before] + semblance[gate][trial] / unit - cost is var score && score > next[trial])
                    {
                        next[trial] = score;
                        from[gate, trial] = before;
                    }
                }
            }
            best = next;
        }
        int[] path = new int[semblance.Length];
        path[^1] = Array.LastIndexOf(best, best.Max());
        for (int gate = path.Length - 1; gate > 0; gate--)
        {
            path[gate - 1] = from[gate, path[gate]];
        }
        return path;
    }
}
