using System.Diagnostics;
using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SeisOnnx.Files;

/// <summary>
/// A small file that tells other processes, on any machine, that this one is at work on something. It takes the place of a lock, which a
/// network disk may ignore. A holder that is suspended on another machine looks dead, so a claim only saves work from being done twice:
/// whoever uses one must still never give a wrong result if two processes hold it.
/// </summary>
internal sealed class Claim : IDisposable
{
    public const string Extension = ".claim";

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(2);

    // A holder that cannot be seen is taken for dead once it has been watched for this long without a beat.
    // The age of its last beat says nothing, because that was dated by another machine's clock.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(20);

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    // A job has several claims, and need not be watched at each.
    private static Holder? _lastSilent;

    private readonly string _path;
    private readonly SafeFileHandle _handle;
    private readonly Thread _heart;
    private readonly TaskCompletionSource _released = new();

    private Claim(string path, SafeFileHandle handle, string token, string? abandoned)
    {
        _path = path;
        _handle = handle;
        Token = token;
        Abandoned = abandoned;
        // The thread pool may be too busy to run a timer.
        _heart = new Thread(KeepBeating) { IsBackground = true, Name = "Claim" };
        _heart.Start();
    }

    /// <summary>Hexadecimal digits that no other claim has, for naming the holder's files.</summary>
    public string Token { get; }

    /// <summary>The token of the dead holder that this one replaced, if any.</summary>
    public string? Abandoned { get; }

    /// <summary>Takes the claim, or returns null if a living process has it.</summary>
    /// <param name="path">The claim's file, in a folder that exists.</param>
    /// <param name="patient">Whether to watch a holder on another machine until it is known to be alive or dead, or to assume that it lives.</param>
    /// <param name="cancellation">Stops the watching.</param>
    public static Claim? TryTake(string path, bool patient = true, CancellationToken cancellation = default) =>
        TryTake(path, patient ? Silence : null, cancellation);

    /// <summary>The same, with the time for which a silent holder on another machine is watched, or null to assume that it lives.</summary>
    public static Claim? TryTake(string path, TimeSpan? silence, CancellationToken cancellation)
    {
        string? abandoned = null;
        for (int vanished = 0; ; )
        {
            try
            {
                return Create(path, abandoned);
            }
            catch (IOException error) when (IsTaken(error) && vanished < 100)
            {
                if (Holder.Of(path) is not { } holder)
                {
                    vanished++;
                    continue;
                }
                if (holder.Process?.IsRunning() ?? (silence is null || Beats(path, holder, silence.Value, cancellation)))
                {
                    return null;
                }
                if (Holder.Of(path) == holder)
                {
                    File.Delete(path);
                    abandoned = holder.Token;
                }
            }
        }
    }

    /// <summary>Takes the claim once no living process has it. Its folder is made if need be, as the last holder may remove that.</summary>
    public static Claim Await(string path, Action onWaiting, CancellationToken cancellation)
    {
        for (bool told = false; ; cancellation.WaitHandle.WaitOne(2 * Glance))
        {
            cancellation.ThrowIfCancellationRequested();
            OutputFile.CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
            try
            {
                if (TryTake(path, patient: true, cancellation) is { } claim)
                {
                    return claim;
                }
            }
            catch (DirectoryNotFoundException)
            {
                continue;
            }
            if (!told)
            {
                told = true;
                onWaiting();
            }
        }
    }

    public void Dispose()
    {
        if (!_released.TrySetResult())
        {
            return;
        }
        _heart.Join();
        _handle.Dispose();
        try
        {
            if (Holder.Of(_path)?.Token == Token)
            {
                File.Delete(_path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It will be found dead.
        }
    }

    // Creating a file only if it is absent is atomic on network disks too.
    private static Claim Create(string path, string? abandoned)
    {
        var handle = File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            string token = Guid.NewGuid().ToString("N")[^16..];
            var own = ProcessMark.Own;
            RandomAccess.Write(handle, Encoding.ASCII.GetBytes($"{token} {own.Machine} {own.Id} {own.Start}\n"), 0);
            // This also sends the line to a network disk's server.
            Touch(handle);
            return new Claim(path, handle, token, abandoned);
        }
        catch
        {
            handle.Dispose();
            File.Delete(path);
            throw;
        }
    }

    private static bool IsTaken(IOException error)
    {
        const int ExistsOnUnix = 17;
        const int ExistsOnWindows = unchecked((int)0x80070050);
        return error.HResult is ExistsOnUnix or ExistsOnWindows;
    }

    private static bool Beats(string path, Holder holder, TimeSpan silence, CancellationToken cancellation)
    {
        if (
            _lastSilent is { Process: not null } silent
            && silent.Process == holder.Process
            && (holder.LastBeat - silent.LastBeat).Duration() < 2 * Beat
        )
        {
            return false;
        }
        // A file without its line is either being written at this moment, or its maker was killed just then.
        var limit = holder.Process is null ? Beat : silence;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < limit; )
        {
            cancellation.WaitHandle.WaitOne(Glance);
            cancellation.ThrowIfCancellationRequested();
            if (Holder.Of(path) is var now && now != holder)
            {
                return now is not null;
            }
        }
        _lastSilent = holder;
        return false;
    }

    private static void Touch(SafeFileHandle handle)
    {
        try
        {
            File.SetLastWriteTimeUtc(handle, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some disks let nobody set a file's time, and others will be back by the next beat.
        }
    }

    private void KeepBeating()
    {
        while (!_released.Task.Wait(Beat))
        {
            Touch(_handle);
        }
    }

    private sealed record Holder(string? Token, ProcessMark? Process, DateTime LastBeat)
    {
        /// <summary>Null if there is no claim. Opening the file makes NFS ask its server for the time, which it would otherwise cache.</summary>
        public static Holder? Of(string path)
        {
            try
            {
                using var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                byte[] line = new byte[128];
                string[] words = Encoding.ASCII.GetString(line, 0, RandomAccess.Read(handle, line, 0)).TrimEnd('\n').Split(' ');
                var lastBeat = File.GetLastWriteTimeUtc(handle);
                return
                    words is [var token, var machine, var id, var start]
                    && token.All(char.IsAsciiHexDigit)
                    && int.TryParse(id, CultureInfo.InvariantCulture, out int number)
                    ? new(token, new ProcessMark(machine, number, start), lastBeat)
                    : new(null, null, lastBeat);
            }
            catch (UnauthorizedAccessException)
            {
                // Another user's, who lets nobody read.
                return new(null, new ProcessMark("", 0, ""), File.GetLastWriteTimeUtc(path));
            }
            catch (IOException)
            {
                return null;
            }
        }
    }
}
