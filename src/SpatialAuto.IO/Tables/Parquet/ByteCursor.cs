namespace SpatialAuto.IO;

/// <summary>Reads forward through bytes, and refuses to pass their end.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public ReadOnlyMemory<byte> Take(long length)
    {
        if (length < 0 || length > Rest.Length)
            throw new InvalidDataException("a part of it is cut off.");
        ReadOnlyMemory<byte> taken = Rest[..(int)length];
        Rest = Rest[(int)length..];
        return taken;
    }

    public byte Byte() => Take(1).Span[0];

    /// <summary>An unsigned number of up to eight bytes, the lowest first.</summary>
    public long Word(int size)
    {
        ReadOnlySpan<byte> digits = Take(size).Span;
        long word = 0;
        for (int i = 0; i < size; i++)
            word |= (long)digits[i] << (8 * i);
        return word;
    }

    /// <summary>A number in groups of seven bits, the lowest first.</summary>
    public long Varint()
    {
        long number = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte group = Byte();
            number |= (long)(group & 0x7F) << shift;
            if (group < 0x80)
                return number;
        }
        throw new InvalidDataException("a number in it has no end.");
    }

    /// <summary>A <see cref="Varint"/> whose lowest bit is the sign.</summary>
    public long Zigzag()
    {
        long folded = Varint();
        return (folded >>> 1) ^ -(folded & 1);
    }
}
