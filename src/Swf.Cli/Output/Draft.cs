using System.Runtime.InteropServices;

namespace Swf.Cli.Output;

/// <summary>A new file beside a target, which either takes the target's place whole or disappears.</summary>
internal sealed class Draft : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<PosixSignalRegistration> signals = [];
    private readonly FileInfo target;
    private readonly string path;
    private bool ending;

    public Draft(FileInfo target)
    {
        (this.target, path) = (target, Path.Combine(target.DirectoryName!, $".swf-{Random.Shared.NextInt64():x}.tmp"));

        // A signal ends the process without unwinding the stack.
        foreach (
            var signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT]
        )
            signals.Add(PosixSignalRegistration.Create(signal, _ => Discard()));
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
            throw new IOException($"-o: no file can be made in the folder '{target.DirectoryName}'", problem);
        }

        if (target.Exists && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(Stream.SafeFileHandle, target.UnixFileMode);
    }

    public FileStream Stream { get; }

    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        lock (gate)
        {
            StopIfEnding();
            File.Move(path, target.FullName, overwrite: true);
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
