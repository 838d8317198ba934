using System.Runtime.InteropServices;
using System.Text;

namespace Swf.Cli.Scanning;

/// <summary>The rows of a scan, which wait for their q-values: a few in memory, and more in a temporary file.</summary>
internal sealed class RowSpool : IDisposable
{
    private const int InMemory = 1 << 21;
    private const long Unknown = long.MinValue;

    private readonly List<double> pValues = [];
    private BinaryWriter writer = new(new MemoryStream());

    public IReadOnlyList<double> PValues => pValues;

    public bool IsCalibrated { get; private set; }

    /// <summary>The rows so far, for one reader at a time.</summary>
    public IEnumerable<ScanRow> Rows
    {
        get
        {
            writer.Seek(0, SeekOrigin.Begin);
            using var reader = new BinaryReader(writer.BaseStream, Encoding.UTF8, leaveOpen: true);
            foreach (var _ in pValues.Swept())
            {
                var (position, numbers) = (reader.ReadInt64(), new double[ScanRow.Names.Length]);
                reader.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
                yield return new(reader.ReadString(), reader.ReadString(), position == Unknown ? null : position, reader.ReadString())
                {
                    Status = reader.ReadString(),
                    Numbers = numbers,
                };
            }
        }
    }

    public void Add(ScanRow row)
    {
        pValues.Add(row.P);
        IsCalibrated |= row.IsCalibrated;
        writer.Write(row.Position ?? Unknown);
        writer.Write(MemoryMarshal.AsBytes(row.Numbers.AsSpan()));
        foreach (var text in (ReadOnlySpan<string>)[row.Id, row.Chromosome, row.Allele, row.Status])
            writer.Write(text);
        if (writer.BaseStream is not MemoryStream { Length: > InMemory } memory)
            return;

        // The open file outlives its name, so not even a killed process leaves it behind.
        var path = Path.GetTempFileName();
        writer = new(new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16));
        File.Delete(path);
        memory.WriteTo(writer.BaseStream);
    }

    public void Dispose() => writer.Dispose();
}
