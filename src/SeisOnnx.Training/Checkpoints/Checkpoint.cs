using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using SeisOnnx.Files;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Networks;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>One line of the loss log: the mean loss since the line before, and the validation score if it was taken.</summary>
internal sealed record LossRecord(int Step, double Loss, double Rate, double Seconds, double? ValidationSnrDb)
{
    /// <summary>The generator's adversarial loss, while a discriminator takes part.</summary>
    public double? AdversarialLoss { get; init; }

    public double? DiscriminatorLoss { get; init; }
}

/// <summary>
/// The whole state of a run. The schedule and every random draw follow from the recipe and the step, so those stand for them.
/// On disk: a mark, the version, a JSON header, the float32 tensors in the header's order, and the SHA-256 of all that.
/// </summary>
/// <param name="Step">Steps taken.</param>
/// <param name="Settings">The recipe's values by key, to tell whether a resumed run is the same one.</param>
/// <param name="Graph">The generator.</param>
/// <param name="Inputs">Its input scheme.</param>
/// <param name="History">The loss log so far.</param>
/// <param name="Tensors">The weights, and the optimiser's state and any best weights under names with a slash.</param>
internal sealed record Checkpoint(
    int Step,
    IReadOnlyDictionary<string, string> Settings,
    NetworkGraph Graph,
    InputScheme Inputs,
    IReadOnlyList<LossRecord> History,
    IReadOnlyDictionary<string, float[]> Tensors
)
{
    public const int FormatVersion = 1;

    private const int Prefix = 16;

    private const string Best = "/best";

    private static readonly JsonSerializerOptions Strict = new(NetworkGraph.Json) { RespectRequiredConstructorParameters = true };

    private static ReadOnlySpan<byte> Mark => "SEISCKPT"u8;

    public NetworkGraph? Discriminator { get; init; }

    /// <summary>The generator, and the discriminator if there is one.</summary>
    public IEnumerable<NetworkGraph> Graphs => Discriminator is null ? [Graph] : [Graph, Discriminator];

    /// <summary>The line of the log whose weights a model is made of: the best if those are kept, and else the last that was scored.</summary>
    public LossRecord? Exported =>
        KeepsBest ? History.MaxBy(record => record.ValidationSnrDb) : History.LastOrDefault(record => record.ValidationSnrDb is not null);

    private bool KeepsBest => Tensors.Keys.Any(name => name.EndsWith(Best, StringComparison.Ordinal));

    /// <summary>The generator's weights of which a model is made.</summary>
    public Dictionary<string, float[]> ModelWeights() =>
        Graph.Weights().ToDictionary(weight => weight.Name, weight => Tensors[KeepsBest ? weight.Name + Best : weight.Name]);

    /// <summary>The checkpoint with these of the generator's weights kept as the best so far.</summary>
    public Checkpoint WithBest(IReadOnlyDictionary<string, float[]> weights)
    {
        var tensors = Tensors.ToDictionary();
        Graph.Weights().ToList().ForEach(weight => tensors[weight.Name + Best] = weights[weight.Name]);
        return this with { Tensors = tensors };
    }

    public static bool Marks(string path)
    {
        using var file = InputFile.Open(path);
        return Mark.SequenceEqual(file.Peek(0, Mark.Length));
    }

    public static Checkpoint Load(string path)
    {
        byte[] bytes = InputFile.ReadAll(path, Array.MaxLength, "checkpoint");
        if (bytes.Length < Prefix + SHA256.HashSizeInBytes || !bytes.AsSpan().StartsWith(Mark))
        {
            throw new InputException($"{path} is not a SeisOnnx checkpoint. Name the checkpoint.ckpt in a training run's folder.");
        }
        if (BitConverter.ToInt32(bytes, 8) is > FormatVersion and var version)
        {
            throw new InputException(
                $"{path} has checkpoint format {version}, and this release reads up to {FormatVersion}. Update SeisOnnx."
            );
        }
        string damaged = $"{path} is damaged or cut short. Copy it again.";
        try
        {
            return
                SHA256.HashData(bytes.AsSpan(..^SHA256.HashSizeInBytes)).AsSpan().SequenceEqual(bytes.AsSpan(^SHA256.HashSizeInBytes..))
                && Parse(bytes.AsSpan(..^SHA256.HashSizeInBytes), path) is { } checkpoint
                ? checkpoint
                : throw new InputException(damaged);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or KeyNotFoundException or OverflowException)
        {
            throw new InputException(damaged, error);
        }
    }

    public void Save(string path)
    {
        var header = new Header(
            Step,
            Settings,
            Graph.ToJson(),
            Inputs.Name,
            History,
            [.. Tensors.Select(tensor => new Entry(tensor.Key, tensor.Value.Length))]
        )
        {
            Discriminator = Discriminator?.ToJson(),
            Paired = Inputs.Paired?.ToJson(),
        };
        byte[] json = Encoding.UTF8.GetBytes(JsonSerializer.Serialize(header, NetworkGraph.Json));
        using var file = new OutputFile(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long written = 0;
        void Append(ReadOnlySpan<byte> bytes)
        {
            hash.AppendData(bytes);
            file.Write(written, bytes);
            written += bytes.Length;
        }
        Append([.. Mark, .. BitConverter.GetBytes(FormatVersion), .. BitConverter.GetBytes(json.Length), .. json]);
        foreach (var entry in header.Tensors)
        {
            Append(MemoryMarshal.AsBytes(Tensors[entry.Name].AsSpan()));
        }
        Append(hash.GetCurrentHash());
        file.Commit();
    }

    private static Checkpoint? Parse(ReadOnlySpan<byte> bytes, string path)
    {
        int length = BitConverter.ToInt32(bytes[12..]);
        var header = JsonSerializer.Deserialize<Header>(bytes.Slice(Prefix, length), Strict);
        if (header is not { Step: >= 0 } || header.Tensors.Contains(null!) || header.History.Contains(null!))
        {
            return null;
        }
        var rest = bytes[(Prefix + length)..];
        Dictionary<string, float[]> tensors = [];
        foreach (var entry in header.Tensors)
        {
            tensors.Add(entry.Name, MemoryMarshal.Cast<byte, float>(rest[..checked(entry.Count * 4)]).ToArray());
            rest = rest[(entry.Count * 4)..];
        }
        var checkpoint = new Checkpoint(
            header.Step,
            header.Settings,
            NetworkGraph.FromJson(header.Layers, path),
            InputScheme.All[header.Inputs].With(header.Paired, path),
            header.History,
            tensors
        )
        {
            Discriminator = header.Discriminator is { } layers ? NetworkGraph.FromJson(layers, path) : null,
        };
        bool whole =
            checkpoint.Graphs.SelectMany(graph => graph.Weights()).All(weight => tensors[weight.Name].Length == weight.Count)
            && tensors.All(tensor => tensor.Value.Length == tensors[tensor.Key.Split('/')[0]].Length);
        return whole ? checkpoint : null;
    }

    private sealed record Entry(string Name, int Count);

    private sealed record Header(
        int Step,
        IReadOnlyDictionary<string, string> Settings,
        string Layers,
        string Inputs,
        IReadOnlyList<LossRecord> History,
        IReadOnlyList<Entry> Tensors
    )
    {
        public string? Discriminator { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Paired { get; init; }
    }
}
