using System.Text;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.Prestack;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Files;

/// <summary>Each damaged input must be read or refused: any other exception fails the test, and a hang would stop it.</summary>
public sealed class FuzzTests : FolderTest
{
    private static int Rounds => int.TryParse(Environment.GetEnvironmentVariable("SEISONNX_FUZZ_ROUNDS"), out int rounds) ? rounds : 500;

    private static SegyBuilder Cube => new SegyBuilder(Events.Planes(4, 12, lines: 3)).AsCube(4);

    [Fact]
    public void Segy() => Fuzz(Cube.ToBytes(), 3200, 4200, ReadSurvey);

    [Fact]
    public void Segy_revision_2() =>
        Fuzz(
            (
                Cube with
                {
                    ExtraHeaders = 1,
                    Trailer = SegyBuilder.Block("((SEG: EndText))"),
                    Binary = [(3501, 1, 2), (3507, 2, 1), (3513, 8, 12), (3529, 4, 1)],
                }
            ).ToBytes(),
            3490,
            3540,
            ReadSurvey
        );

    [Fact]
    public void Su() => Fuzz((Cube with { BigEndian = false }).ToBytes()[3600..], 0, 600, ReadSurvey);

    [Fact]
    public void Npy() => Fuzz(File.ReadAllBytes(Write("seed.npy", Cube.Traces)), 6, 80, ReadSurvey);

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void Seg2(int format, bool bigEndian) =>
        Fuzz((Seg2Builder.Shot(7, channels: 3, samples: 8) with { Format = format, BigEndian = bigEndian }).ToBytes(), 0, 400, ReadSurvey);

    [Theory]
    [InlineData("Line 12\n\"CDP\";\"TWT (ms)\";\"Vrms\"\n1;200,5;1500\n1;550;2100\n9;300;1600\n")]
    [InlineData("# time velocity\n0.2 1500\n0.55 2100 # deep\n")]
    [InlineData("cdp=1,9\ntnmo=0.2,0.5 vnmo=1500,2100\ntnmo=0.3 \\\nvnmo=1600\n")]
    [InlineData("HANDVEL 1\n200 1500 550 2100\nHANDVEL 9\n300 1600\n")]
    public void Velocities(string text) =>
        Fuzz(Encoding.UTF8.GetBytes(text), 0, int.MaxValue, (path, _) => new VelocityFile(path).FunctionAt(5));

    [Theory]
    [InlineData("shot,channel,sx,sy,gx,gy,gelev\n7,1,0,5,10,5,1.5\n7,2,0,5,12,5,1.5\n7,3,0,5,14,5,2\n")]
    [InlineData("x\ty\tgeophone\tshot\tfirst geophone\n0\t5\t1\t7\t1\n2\t5\t1\t-1\t1\n4\t5\t1\t-1\t1\n")]
    [InlineData("sps")]
    public void Geometry(string text)
    {
        string shot = Write("shot.sg2", Seg2Builder.Shot(7, channels: 3, samples: 4).ToBytes());
        text = text == "sps" ? string.Concat(PositionTests.Sps(revised: true, firstShot: 7, shots: 1, channels: 3)) : text;
        Fuzz(Encoding.UTF8.GetBytes(text), 0, int.MaxValue, (path, _) =>
        {
            using var file = TraceFile.Open(shot);
            using var positioned = new Placement.PositionedFile(file, new([path]), null, Work.Serial);
            positioned.ReadHeader(2);
        });
    }

    [Fact]
    public void Recipe_yaml() =>
        Fuzz(File.ReadAllBytes(Path.Combine(Repository, "pipelines/papers/dncnn.yaml")), 300, int.MaxValue, (path, _) =>
            Recipe.Load(path, [])
        );

    [Fact]
    public void Pipeline_yaml() =>
        Fuzz(File.ReadAllBytes(Path.Combine(Repository, "pipelines/wiener.yaml")), 0, int.MaxValue, (path, _) => Pipeline.Load(path));

    [Fact]
    public void Checkpoints() => Fuzz(File.ReadAllBytes(Stored.StoredFormatTests.Fixture("checkpoint.ckpt")), 0, 3000, (path, random) =>
        {
            // A matching hash lets most of the damage through to the parser.
            if (File.ReadAllBytes(path) is { Length: > 32 } bytes && random.Chance(0.9))
            {
                File.WriteAllBytes(path, [.. bytes[..^32], .. System.Security.Cryptography.SHA256.HashData(bytes.AsSpan(..^32))]);
            }
            Checkpoint.Load(path);
        });

    private static byte[] Mutate(byte[] original, int hotStart, int hotEnd, SeededRandom random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Between(1, 3); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = Math.Min(
                bytes.Count - 1,
                random.Chance(0.7) ? random.Between(hotStart, Math.Min(hotEnd, original.Length)) : random.Below(bytes.Count)
            );
            byte value = random.Chance(0.3)
                ? (byte)random.Below(256)
                : random.Pick<byte>([0, 1, 0x7F, 0x80, 0xFF, .. "0199-:[{&*!|>\"\t\n,"u8]);
            switch (random.Below(10))
            {
                case 0:
                    bytes.RemoveRange(at, random.Chance(0.5) ? bytes.Count - at : 1);
                    break;
                case 1:
                    bytes.InsertRange(at, Enumerable.Repeat(value, random.Pick([1, 4, 240])));
                    break;
                default:
                    for (int i = at, end = Math.Min(bytes.Count, at + random.Pick([1, 1, 2, 4])); i < end; i++)
                    {
                        bytes[i] = value;
                    }
                    break;
            }
        }
        return [.. bytes];
    }

    private static void ReadSurvey(string path, SeededRandom random)
    {
        var options = new ReadOptions
        {
            Salvage = random.Chance(0.5),
            FillGaps = random.Chance(0.3),
            Upsample = random.Chance(0.2) ? 2 : 1,
        };
        using var survey = Survey.Open(path, options, Work.Serial);
        survey.Read(survey.Windows().First());
        survey.File.ReadFront();
    }

    private void Fuzz(byte[] original, int hotStart, int hotEnd, Action<string, SeededRandom> read)
    {
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            var random = new SeededRandom(round);
            string path = Write("fuzzed", Mutate(original, hotStart, hotEnd, random));
            var error = Record.Exception(() => read(path, random));
            Assert.True(error is null or InputException, $"Round {round}: {error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 1, Rounds - 1);
    }
}
