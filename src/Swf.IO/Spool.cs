namespace Swf.IO;

/// <summary>Makes a stream that can be read only once, such as a pipe, readable again.</summary>
internal static class Spool
{
    private const int InMemory = 1 << 20;

    public static Stream Copy(Stream input)
    {
        var (memory, block) = (new MemoryStream(), new byte[1 << 16]);
        while (memory.Length < InMemory)
        {
            var read = input.Read(block, 0, block.Length);
            if (read == 0)
                return memory;
            memory.Write(block, 0, read);
        }

        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // The open file outlives its name, so not even a killed process leaves it behind.
        File.Delete(path);
        memory.WriteTo(file);
        input.CopyTo(file);
        return file;
    }
}
