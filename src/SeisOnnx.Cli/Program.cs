using System.Runtime.InteropServices;
using SeisOnnx.Cli;

using var interruption = new CancellationTokenSource();

// The first signal lets the command clean up or save its checkpoint. A second one ends the process at once.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
using var sigint = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var sigterm = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Tool.Run(args, Console.Out, Console.Error, !Console.IsErrorRedirected, interruption.Token);
