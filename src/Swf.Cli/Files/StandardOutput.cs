using System.Runtime.InteropServices;

namespace Swf.Cli.Files;

/// <summary>Standard output that fails once its reader has gone. The console's hides that, and the work would go on for nobody.</summary>
internal sealed class StandardOutput : Stream
{
    /// <summary>EPIPE, which is also the HResult of a file stream's exception.</summary>
    public const int BrokenPipe = 32;

    private const short Writable = 4,
        ErrorOrHangUp = 8 | 16;
    private const int Pause = 50;

    private readonly Stream console = Console.OpenStandardOutput();

    // A short output is over before the first look, and does not pay for binding the system call.
    private long due = long.MaxValue;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var now = Environment.TickCount64;
        if (now >= due && !OperatingSystem.IsWindows() && ReaderHasGone())
            throw new IOException("Broken pipe", BrokenPipe);
        due = now >= due || due == long.MaxValue ? now + Pause : due;
        console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static bool ReaderHasGone()
    {
        var request = new PollRequest(Descriptor: 1, Writable, 0);
        return Poll(ref request, 1, 0) > 0 && (request.Happened & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private record struct PollRequest(int Descriptor, short Asked, short Happened);
}
