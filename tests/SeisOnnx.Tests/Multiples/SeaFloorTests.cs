using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

public sealed class SeaFloorTests : FolderTest
{
    [Theory]
    [InlineData(-0.5)]
    [InlineData(0)]
    [InlineData(2.5)]
    public void It_is_found_past_the_direct_wave_and_its_bubble_under_any_gain(double gainPower)
    {
        var pick = SeaFloorSearch.Find(Gathers.Deep(multiple: true, gainPower))!;
        Assert.Equal((true, Curvature.Curved), (pick.Confirmed, pick.Curvature));
        Assert.Equal(0.82, pick.Seconds, 0.008);
        Assert.Equal(0.8, pick.Seconds - pick.DelaySeconds, 0.004);
    }

    [Fact]
    public void A_floor_without_its_multiple_is_warned_of()
    {
        string[] command = ["demultiple", At("in.sgy"), At("out.sgy"), "--method", "srme", "--json"];
        Write("in.sgy", Gathers.FileOf(Gathers.Deep(multiple: true)));
        Assert.Empty(Run(command).Json["warnings"]!.AsArray());
        Write("in.sgy", Gathers.FileOf(Gathers.Deep(multiple: false)));
        var json = Run(command).Json;
        Assert.Equal(820, (double)json["seaFloorMs"]!, 8.0);
        Assert.Contains(
            "no multiple at twice that time confirms it",
            (string)json["warnings"]!.AsArray().Single()!,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_headers_depth_settles_an_unconfirmed_floor_and_yields_to_a_confirmed_one()
    {
        Assert.Equal(1.12, SeaFloorSearch.Find(Gathers.Deep(multiple: false), headerSeconds: 1.1)!.Seconds, 0.01);
        var inFeet = Gathers.FileOf(Gathers.Deep(multiple: true)).With(61, _ => 1969).With(65, _ => 1969);
        var outcome = Run("demultiple", Write("in.sgy", inFeet), At("out.sgy"), "--method", "srme", "--json");
        Assert.Equal(820, (double)outcome.Json["seaFloorMs"]!, 8.0);
        Assert.Contains("imply a sea floor at 2,625 ms", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_floor_is_used_and_nothing_changes_before_its_multiple()
    {
        string line = Write("in.sgy", MarineLines.Towed(true));
        string ready = Write("ready.yaml", MarineLines.Analysis);
        Assert.Equal(
            260,
            (double)Run("demultiple", line, At("out.sgy"), "--sea-floor", "260", "--analysis", ready, "--json").Json["seaFloorMs"]!
        );
        var removed = Load(line).Minus(Load(At("out.sgy")));
        // 400 ms is after the true floor's multiple, and the wavelet's length before the given one's.
        Assert.All(Enumerable.Range(0, removed.Count), trace => Assert.False(removed[trace][..100].ContainsAnyExcept(0)));
        Refused("--sea-floor is 1.88. Give its two-way time in milliseconds", "demultiple", line, At("no.sgy"), "--sea-floor", "1.88");
    }

    [Fact]
    public void Receivers_on_the_sea_floor_and_shots_after_nmo_are_named()
    {
        var shot = Gathers.Deep(multiple: true);
        string Warnings(SegyBuilder file) => Run("demultiple", Write("in.sgy", file), At("out.sgy"), "--method", "srme").Error;
        Assert.Contains("receivers on the sea floor", Warnings(Gathers.FileOf(shot).With(41, _ => -600)), StringComparison.Ordinal);
        Assert.DoesNotContain("warning", Warnings(Gathers.FileOf(shot).With(41, _ => -25).With(65, _ => 600)), StringComparison.Ordinal);
        var flat = Gathers.Traces(shot.Offsets, 480, (_, t) => Gathers.Wavelet(t - 0.8) + 0.5 * Gathers.Wavelet(t - 1.1));
        Assert.Contains("seems to have had NMO", Warnings(Gathers.FileOf(shot with { Traces = flat })), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stray_pick_does_not_set_the_survey_s_range()
    {
        static SeaFloorPick Pick(double seconds, bool confirmed) => new(seconds, confirmed ? 0.02 : 0, confirmed, Curvature.Curved);
        Assert.Equal(new(0.5, 0.9, 0.02), SeaFloor.Of([Pick(0.5, false), Pick(0.6, true), Pick(0.1, false), Pick(0.9, true)]));
    }
}
