using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SeisOnnx.Cli;

/// <summary>Turns signals into a cancellation, so that a command can clean up or save its checkpoint.</summary>
internal static class Interruption
{
    // srun and other launchers pass on a signal that the process also gets itself.
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    // Kept to the end of the process, as a late signal would otherwise change its exit status.
    private static readonly List<PosixSignalRegistration> Registrations = [];
    private static readonly CancellationTokenSource Source = new();
    private static long _firstAt;

    public static CancellationToken Listen()
    {
        foreach (var signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
        {
            Registrations.Add(PosixSignalRegistration.Create(signal, Handle));
        }
        return Source.Token;
    }

    // Only a person who presses Ctrl-C again means "quit now". A scheduler repeats SIGTERM, and sends SIGKILL when it will wait no longer.
    private static void Handle(PosixSignalContext context)
    {
        long firstAt = Interlocked.CompareExchange(ref _firstAt, Stopwatch.GetTimestamp(), 0);
        bool insists = context.Signal == PosixSignal.SIGINT && firstAt != 0 && Stopwatch.GetElapsedTime(firstAt) > Echo;
        context.Cancel = !insists;
        Source.Cancel();
    }
}
