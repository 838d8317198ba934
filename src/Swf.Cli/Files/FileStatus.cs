using System.Runtime.InteropServices;
using System.Text;

namespace Swf.Cli.Files;

/// <summary>What Linux knows of the file behind a name: which file it is, its kind, and how many names it has.</summary>
internal sealed record FileStatus((ulong Device, ulong Inode) Identity, bool IsOrdinary, uint Names)
{
    /// <summary>Null if there is no such file, on other systems, and with a C library too old to ask.</summary>
    public static FileStatus? Of(string path)
    {
        const int CurrentFolder = -100,
            BasicFields = 0x7FF,
            KindBits = 0xF000,
            Ordinary = 0x8000;

        // struct statx has one layout on every processor.
        var fields = new byte[256];
        T At<T>(int offset)
            where T : struct => MemoryMarshal.Read<T>(fields.AsSpan(offset));
        try
        {
            var name = Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0');
            return OperatingSystem.IsLinux() && Statx(CurrentFolder, name, 0, BasicFields, fields) == 0
                ? new((At<ulong>(136), At<ulong>(32)), (At<ushort>(28) & KindBits) == Ordinary, At<uint>(16))
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint wanted, [Out] byte[] fields);
}
