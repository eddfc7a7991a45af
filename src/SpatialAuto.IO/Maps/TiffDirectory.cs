namespace SpatialAuto.IO;

/// <summary>LibTiff takes memory for whatever a directory declares, so the first one is checked against the file's length beforehand.</summary>
internal static class TiffDirectory
{
    private const int BigTiff = 43;
    private const int ImageWidth = 256;
    private const int ImageLength = 257;
    private const int SamplesPerPixel = 277;
    private const int Short = 3;

    public static void Check(byte[] bytes)
    {
        long Word(long at, int size)
        {
            if (at < 0 || at > bytes.Length - size)
                throw new InvalidDataException("it is cut off.");
            IEnumerable<byte> digits = bytes[(int)at..((int)at + size)];
            return (bytes[0] == 'I' ? digits.Reverse() : digits).Aggregate(0L, (word, digit) => (word << 8) | digit);
        }
        int size = Word(2, 2) == BigTiff ? 8 : 4;
        long start = Word(size, size);
        int countSize = size == 8 ? 8 : 2;
        double values = 1;
        for (long entry = 0; entry < Word(start, countSize); entry++)
        {
            long at = start + countSize + entry * (4 + 2 * size);
            if ((ulong)Word(at + 4, size) > (ulong)bytes.Length)
                throw new InvalidDataException("a tag is longer than the file.");
            if (Word(at, 2) is ImageWidth or ImageLength or SamplesPerPixel)
                values *= Word(at + 4 + size, Word(at + 2, 2) == Short ? 2 : 4);
        }
        if (values > (double)GeoTiffReader.LargestRatio * bytes.Length)
            throw new InvalidDataException("it is too short for the image that it declares.");
    }
}
