namespace Swf.Cli.Output;

internal static class OutputFile
{
    /// <summary>Writes beside the file and then renames, so that a failure leaves the old one whole.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new SwfArgumentException($"-o: '{path}' is not the name of a file");
        var file = new FileInfo(path);
        if (file.Directory is not { Exists: true })
            throw new SwfArgumentException($"-o: the folder of '{path}' does not exist");

        // A device, a pipe or an empty file has nothing to keep, and a link must stay a link.
        if (file.LinkTarget is not null && !file.FullName.StartsWith("/dev/", StringComparison.Ordinal))
            file = (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
        if (file.Exists && (file.Length == 0 || file.LinkTarget is not null))
        {
            using var direct = new FileStream(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(direct);
            return;
        }

        var draft = $"{file.FullName}.{Environment.ProcessId}.tmp";
        try
        {
            using (var stream = File.Create(draft))
                write(stream);
            if (file.Exists && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(draft, file.UnixFileMode);
            File.Move(draft, file.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
