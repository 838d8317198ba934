using System.Buffers.Text;

namespace Swf.Cli.Output;

/// <summary>Writes a share with 17 digits, which always read back exactly. The shortest text takes longer to find than the share.</summary>
internal static class ShareText
{
    private static readonly ulong[] Fives = [762939453125, 3814697265625, 19073486328125, 95367431640625];

    /// <summary>Returns the number of bytes, which is at most 24.</summary>
    public static int Write(double share, Span<byte> text)
    {
        int written;
        if (share is >= 1e-4 and < 1)
        {
            // share = m · 2^(e−1075), so its digits are m · 5^places / 2^shift, rounded.
            var (bits, zeros) = (
                BitConverter.DoubleToUInt64Bits(share),
                (share < 0.1 ? 1 : 0) + (share < 0.01 ? 1 : 0) + (share < 0.001 ? 1 : 0)
            );
            var shift = 1075 - (int)(bits >> 52) - 17 - zeros;
            var high = Math.BigMul((bits & ((1UL << 52) - 1)) | (1UL << 52), Fives[zeros], out var low);
            var digits = (((high << (65 - shift)) | (low >> (shift - 1))) + 1) >> 1;

            // A round number, such as a start that has not moved, keeps its short form.
            if (((digits / 100) + 1) % 10_000 > 1 && digits < 100_000_000_000_000_000)
            {
                "0.000"u8.CopyTo(text);
                Utf8Formatter.TryFormat(digits, text[(2 + zeros)..], out written);
                return 2 + zeros + written;
            }
        }

        Utf8Formatter.TryFormat(share, text, out written);
        return written;
    }
}
