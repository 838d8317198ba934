using Microsoft.Win32.SafeHandles;

namespace Swf.IO;

/// <summary>Makes a stream that can be read only once, such as a pipe, readable by any number of readers, each at its own place.</summary>
internal static class Spool
{
    private const int InMemory = 1 << 20;

    public static Func<Stream> Of(byte[] bytes) => () => new MemoryStream(bytes, writable: false);

    public static Func<Stream> Copy(Stream input)
    {
        var start = GC.AllocateUninitializedArray<byte>(InMemory);
        if (input.ReadAtLeast(start, InMemory, throwOnEndOfStream: false) is < InMemory and var read)
            return Of(start[..read]);
        var path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // The open file outlives its name, so not even a killed process leaves it behind.
        File.Delete(path);
        using var file = Open();
        file.Write(start);
        input.CopyTo(file);
        return Open;

        // Each stream borrows the handle, which closes once this function, and so every reader of its source, is unreachable.
        Stream Open() => new FileStream(new SafeFileHandle(handle.DangerousGetHandle(), false), FileAccess.ReadWrite, 0) { Position = 0 };
    }
}
