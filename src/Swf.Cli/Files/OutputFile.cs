namespace Swf.Cli.Files;

/// <summary>Writes a file. A failure or a signal leaves the old one whole, and a link or a device stays what it is.</summary>
internal static class OutputFile
{
    public const string StandardInput = "/dev/stdin",
        StandardOutput = "/dev/stdout";

    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    public static void Write(string path, Action<Stream> write)
    {
        var (file, status) = (new FileInfo(path), FileStatus.Of(path));
        if (status is { IsOrdinary: false } || (file.Exists && file.DirectoryName is "/dev" or "/dev/fd" or "/proc/self/fd"))
        {
            // A device, a pipe or an open stream has nothing to keep.
            using var direct = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            if (direct.CanSeek)
                direct.Seek(0, SeekOrigin.End);
            write(direct);
            return;
        }

        // Renaming is atomic, but would part a file from its other names. Where the system tells nothing, an empty file may be a pipe.
        var final = Final(path);
        var renames = status is null
            ? file.LinkTarget is null && !(file.Exists && file.Length == 0)
            : status.Names == 1 && status == FileStatus.Of(final.FullName);
        using var draft = new Draft(renames ? final : file);
        write(draft.Stream);
        draft.Commit(inPlace: !renames);
    }

    /// <summary>Why nothing can be written under this name; null if it can.</summary>
    public static string? Obstacle(string path) =>
        path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? $"'{path}' is not the name of a file"
        : new FileInfo(path).Directory is not { Exists: true } ? $"the folder of '{path}' does not exist"
        : IsReadOnly(path) ? $"'{path}' is read-only"
        : null;

    /// <summary>Whether two names stand for one ordinary file, which need not exist yet.</summary>
    public static bool AreSame(string first, string second) =>
        (FileStatus.Of(first), FileStatus.Of(second)) switch
        {
            (null, null) => Place(Final(first)) == Place(Final(second)),
            var (one, other) => one is { IsOrdinary: true } && one == other,
        };

    private static FileInfo Final(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;

    // Elsewhere than on Linux, names mostly ignore case.
    private static string Place(FileInfo file) =>
        FileStatus.Of(file.DirectoryName ?? "/") is { } folder ? $"{folder.Identity}/{file.Name}" : file.FullName.ToUpperInvariant();

    // The system lets root write anything, so the mode is looked at too.
    private static bool IsReadOnly(string path)
    {
        if (!(FileStatus.Of(path)?.IsOrdinary ?? Final(path) is { Exists: true, Length: > 0 }))
            return false;
        try
        {
            using var probe = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            return !OperatingSystem.IsWindows() && (File.GetUnixFileMode(probe) & AnyWrite) == 0;
        }
        catch (UnauthorizedAccessException)
        {
            return true;
        }
    }
}
