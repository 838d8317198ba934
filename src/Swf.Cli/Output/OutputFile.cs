namespace Swf.Cli.Output;

internal static class OutputFile
{
    /// <summary>Writes beside the file and then renames, so that a failure or a signal leaves the old one whole.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        var file = Target(path);
        if (file.Exists && (file.Length == 0 || file.LinkTarget is not null))
        {
            // A device or a pipe has nothing to keep, and must stay what it is.
            using var direct = new FileStream(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            if (file.LinkTarget is not null || !IsOrdinary(direct))
            {
                if (direct.CanSeek)
                    direct.Seek(0, SeekOrigin.End);
                write(direct);
                return;
            }
        }

        using var draft = new Draft(file);
        write(draft.Stream);
        draft.Commit();
    }

    /// <summary>The file that a name stands for. A command may call this early, so that a bad name costs no work.</summary>
    public static FileInfo Target(string path)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new SwfArgumentException($"-o: '{path}' is not the name of a file");
        var file = new FileInfo(path);
        if (file.Directory is not { Exists: true })
            throw new SwfArgumentException($"-o: the folder of '{path}' does not exist");

        // A link must stay a link. Those such as /dev/stdout stand for an open stream, and are written through.
        var isStream = file.DirectoryName is "/dev" or "/dev/fd" || file.FullName.StartsWith("/proc/", StringComparison.Ordinal);
        return file.LinkTarget is null || isStream ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
    }

    // Only an ordinary file can be truncated, which does an empty one no harm.
    private static bool IsOrdinary(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception problem) when (problem is IOException or NotSupportedException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
