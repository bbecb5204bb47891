using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>
/// What a network must see of a panel, and how its results make a panel again. Each task cuts its own kind of pieces.
/// The stages before and after the network both work them out, from the same columns.
/// </summary>
internal abstract class Pieces
{
    /// <summary>Each piece's lines, traces and samples.</summary>
    public abstract IReadOnlyList<(int Lines, int Traces, int Samples)> Shapes { get; }

    /// <summary>Whether recorded samples are replaced too.</summary>
    public virtual bool ReplacesAll => false;

    public static Pieces Of(SeismicPanel row, int gainPower, TileSettings settings) =>
        settings.Scheme.Task switch
        {
            ModelTask.Interpolate => new GapPieces(row, settings.Scheme),
            ModelTask.Slices => new FrequencyPieces(row, settings),
            ModelTask.Enhance or ModelTask.Demultiple => new ImagePieces(row, gainPower, settings),
            ModelTask.Clean => new CleaningPieces(row, settings.Scheme),
            ModelTask.Apply => new PairedPieces(row, gainPower, settings.Paired!),
            var task => throw new InvalidOperationException($"The pieces of the task '{task.Name()}' are not declared."),
        };

    /// <summary>The traces at the ends of a piece whose results <see cref="Assemble"/> does not use.</summary>
    public virtual UnusedEnds UnusedEndsOf(int piece) => default;

    /// <summary>Does what all pieces share, and returns what prepares each, which any thread may call.</summary>
    public abstract Func<int, Work, ModelInput> Prepare(Work work);

    /// <summary>The result if there are no pieces, or null for the row as it came.</summary>
    public virtual Panel? Unaided => null;

    /// <summary>Puts the pieces' results together.</summary>
    public abstract Panel Assemble(Func<int, PieceResult> results, Work work);
}

/// <summary>A piece's result for each output, and the share of its energy that was in doubt beforehand.</summary>
internal sealed record PieceResult(Panel[] Outputs, float Doubt);
