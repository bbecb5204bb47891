using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SeisOnnx.Cli.Output;

/// <summary>Results go to standard output. Progress, notes and warnings go to standard error: a bar on a terminal, plain lines in a log.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool json, bool isTerminal) : IProgress<WorkProgress>
{
    private const int BarWidth = 20;

    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = new();
    private readonly List<string> _warnings = [];
    private string? _activity;
    private double _shownAt;
    private int _barLength;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The command's pipe, if it has one. Results make way for its data, and go to standard error.</summary>
    public Pipe? Pipe { get; set; }

    /// <summary>Text from a file must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? '?' : c));

    public void Note(string text)
    {
        lock (_lock)
        {
            EraseBar();
            error.WriteLine(Printable(Pipe?.Reword(text) ?? text));
        }
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            _warnings.Add(warning);
            Note($"warning: {warning}");
        }
    }

    public void Print(Result result)
    {
        EraseBar();
        result.Json["warnings"] = new JsonArray([.. _warnings.Select(warning => JsonValue.Create(warning))]);
        string text = json ? result.ToJson() : Printable(result.ToString());
        try
        {
            (Pipe is { TakesOutput: true } ? error : output).WriteLine(Pipe?.Reword(text) ?? text);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            throw new IOException($"The command is done, but its result could not be printed to standard output ({fault.Message}).", fault);
        }
    }

    public void Report(WorkProgress value)
    {
        lock (_lock)
        {
            if (value.Activity != _activity)
            {
                (_activity, _shownAt) = (value.Activity, 0);
                _clock.Restart();
            }
            double seconds = _clock.Elapsed.TotalSeconds;
            if (seconds - _shownAt < (isTerminal ? 0.2 : Math.Clamp(seconds / 4, 5, 60)) || value.Done == 0)
            {
                return;
            }
            _shownAt = seconds;
            double share = Math.Min(1, (double)value.Done / value.Total),
                rate = value.Done / seconds;
            string bar = isTerminal ? $" [{new string('#', (int)(share * BarWidth)).PadRight(BarWidth, '-')}]" : "";
            string speed =
                rate >= 1e6 ? $"{rate / 1e6:F1} M"
                : rate >= 100 ? $"{rate:N0}"
                : $"{rate:F1}";
            var left = TimeSpan.FromSeconds(seconds / share - seconds);
            string line =
                $"{value.Activity}{bar} {100 * share:F0}%, {speed} {value.Unit}/s, {(int)left.TotalHours}:{left:mm\\:ss} left{(value.Detail is null ? "" : $", {value.Detail}")}";
            if (isTerminal)
            {
                // A line that wraps cannot be drawn over.
                line = line[..Math.Min(line.Length, Math.Max(40, Console.WindowWidth - 1))];
                error.Write($"\r{line.PadRight(_barLength)}");
                _barLength = line.Length;
            }
            else
            {
                error.WriteLine(line);
            }
        }
    }

    private void EraseBar()
    {
        error.Write(_barLength > 0 ? $"\r{new string(' ', _barLength)}\r" : "");
        _barLength = 0;
    }
}
