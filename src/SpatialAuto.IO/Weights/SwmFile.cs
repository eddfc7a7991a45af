using System.Buffers.Binary;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>
/// ArcGIS's spatial weights matrix: a line of text, the number of areas and a flag, and for each area its id, the number of its
/// neighbors, their ids, their weights (one for all if the header says they are fixed) and the weights' sum.
/// </summary>
internal sealed class SwmFile
{
    private readonly byte[] bytes;
    private readonly string path;
    private int position;

    public SwmFile(byte[] bytes, string path)
    {
        this.bytes = bytes;
        this.path = path;
        string[] header = Encoding.UTF8.GetString(Take(Array.IndexOf(bytes, (byte)'\n') + 1)).Trim().Split(';');
        string? Entry(string name) =>
            Array.Find(header, part => part.StartsWith($"{name}@", StringComparison.Ordinal))?[(name.Length + 1)..];
        IdField = Entry("UNIQUEID") ?? header[0];
        bool isFixed = "true".Equals(Entry("FIXEDWEIGHTS"), StringComparison.OrdinalIgnoreCase);
        int areas = Count();

        // Whether the rows are standardized. The stored weights are used as they are.
        Integer();
        for (int area = 0; area < areas; area++)
        {
            Areas.Add(Invariant($"{Integer()}"));
            string[] neighbors = [.. Enumerable.Range(0, Count()).Select(_ => Invariant($"{Integer()}"))];
            if (neighbors.Length == 0)
                continue;
            double? common = isFixed ? Number() : null;
            Links.AddRange(neighbors.Select(neighbor => (Areas[^1], neighbor, common ?? Number())));
            Number();
        }
        if (position < bytes.Length)
            throw Damaged();
    }

    public string IdField { get; }
    public List<string> Areas { get; } = [];
    public List<(string From, string To, double Weight)> Links { get; } = [];

    private int Count() => Integer() is >= 0 and var count && count <= (bytes.Length - position) / sizeof(int) ? count : throw Damaged();

    private int Integer() => BinaryPrimitives.ReadInt32LittleEndian(Take(sizeof(int)));

    private double Number() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length == 0 || length > bytes.Length - position)
            throw Damaged();
        position += length;
        return bytes.AsSpan(position - length, length);
    }

    private SpatialDataException Damaged() =>
        new(Code.DamagedFile, $"{path:@file} is damaged, or of a kind of .swm that cannot be read. In ArcGIS, convert it to a table.");
}
