using System.Runtime.InteropServices;

namespace Swf.Cli.Files;

/// <summary>A new file beside a target, which is either committed whole or disappears.</summary>
internal sealed class Draft : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<PosixSignalRegistration> signals;
    private readonly FileInfo target;
    private readonly string path;
    private bool ending;

    public Draft(FileInfo target)
    {
        (this.target, path) = (target, Path.Combine(target.DirectoryName!, $".swf-{Random.Shared.NextInt64():x}.tmp"));

        // A signal ends the process without unwinding the stack.
        PosixSignal[] fatal = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        signals = [.. fatal.Select(signal => PosixSignalRegistration.Create(signal, _ => Discard()))];
        try
        {
            lock (gate)
            {
                StopIfEnding();
                Stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            signals.ForEach(signal => signal.Dispose());
            throw new IOException($"no file can be made in the folder '{target.DirectoryName}'", problem);
        }

        if (target is { Exists: true, LinkTarget: null } && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(Stream.SafeFileHandle, target.UnixFileMode);
    }

    public FileStream Stream { get; }

    /// <summary>Takes the target's place, or else is copied through its name, which a signal does not interrupt.</summary>
    public void Commit(bool inPlace)
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        lock (gate)
        {
            StopIfEnding();
            if (!inPlace)
            {
                File.Move(path, target.FullName, overwrite: true);
                return;
            }

            using FileStream from = File.OpenRead(path),
                to = new(target.FullName, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            from.CopyTo(to);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        Discard();
        signals.ForEach(signal => signal.Dispose());
    }

    private void Discard()
    {
        lock (gate)
        {
            ending = true;
            File.Delete(path);
        }
    }

    // Between a signal's handler and the end of the process, nothing more may be made.
    private void StopIfEnding()
    {
        if (ending)
            throw new IOException($"interrupted; '{target.Name}' is unchanged");
    }
}
