using SeisOnnx.Cli;
using SeisOnnx.Cli.Output;

// .NET would lock every file that it opens. Nothing here relies on that, and a network disk's lock service may hang.
AppContext.SetSwitch("System.IO.DisableFileLocking", true);

Launcher.RestartForLibtorch(args);
using var profile = StartupProfile.Start(args);
var interruption = Interruption.Listen();
var output = StandardStreams.OpenText();
var error = new ForgivingWriter(() => Console.Error);

// Libraries print there, as TorchSharp does when it cannot load, which would spoil JSON or piped data.
Console.SetOut(TextWriter.Null);
int status = Tool.Run(args, output, error, !Console.IsErrorRedirected, StandardStreams.OfProcess, interruption);
if (status == Tool.Done)
{
    profile?.Keep();
}
return status;
