using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto.IO;

/// <summary>Reads points, lines and polygons, with or without Z and M, straight into flat arrays. No length in the file is trusted.</summary>
internal static class ShapefileReader
{
    private const int HeaderSize = 100;
    private const int RecordHeaderSize = 8;
    private const int FileCode = 9994;

    public static MapRecords Read(ShapefileParts parts, TableOptions options)
    {
        string path = parts.Name;
        string dbfPath = Path.ChangeExtension(path, ".dbf");
        byte[] bytes = parts.Read(".shp") ?? [];
        if (bytes.Length < HeaderSize || BinaryPrimitives.ReadInt32BigEndian(bytes) != FileCode)
            throw new SpatialDataException(Code.DamagedFile, $"{path:@file} is not a shapefile, or is truncated within its header.");
        if (Words(bytes, 24) > bytes.Length)
        {
            throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} is truncated: it has {bytes.Length:N0} of {Words(bytes, 24):N0} bytes. Get the file again."
            );
        }

        List<int> starts = IndexedRecords(bytes, parts.Read(".shx")) ?? ScanRecords(bytes, path);
        BuiltShapes built = new(null, null);
        byte[]? table = null;
        Numerics.Work.Beside(options.Run, () => built = BuildShapes(bytes, starts, path, options), () => table = parts.Read(".dbf"));
        (ShapeList? shapes, Message? problem) = built;

        DbfReader? dbf = table is null ? null : new(table, dbfPath, parts.Text(".cpg"), options);
        if (dbf is null)
        {
            options.Warn(Code.NoAttributes, $"{dbfPath:@file} was not found, so the map has no columns.");
        }
        else if (dbf.Table.RowCount != starts.Count)
        {
            throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} has {starts.Count:N0} shapes but its .dbf has {dbf.Table.RowCount:N0} records. Get or export both again."
            );
        }

        return new(
            shapes,
            dbf?.Table ?? new(path, starts.Count, [], options),
            shapes is null ? null : CoordinateSystem.Parse(parts.Text(".prj"), shapes),
            "shapefile"
        )
        {
            Path = path,
            WhyNoShapes = problem,
            IsDeleted = dbf is null ? _ => false : dbf.IsDeleted,
        };
    }

    private static BuiltShapes BuildShapes(byte[] bytes, List<int> starts, string path, TableOptions options)
    {
        void Add(ShapeListBuilder builder, int record)
        {
            if (!TryAdd(builder, bytes.AsSpan(starts[record] + RecordHeaderSize, (int)Words(bytes, starts[record] + 4))))
                throw new SpatialDataException(Code.DamagedFile, $"A shape is damaged; get or export the file again", record);
        }

        // A record spends at least 12 bytes on its header and type, and a vertex takes 16.
        int mostVertices = Math.Max(0, (bytes.Length - 12 * starts.Count) / 16);
        return BuiltShapes.Of(path, starts.Count, mostVertices, options, Add);
    }

    /// <summary>Lengths and offsets are stored as counts of 16-bit words.</summary>
    private static long Words(byte[] bytes, int at) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at));

    /// <summary>The index knows where edited records went. It is ignored if it does not agree with the shapes.</summary>
    private static List<int>? IndexedRecords(byte[] bytes, byte[]? index)
    {
        if (index is not { Length: > HeaderSize } || Words(index, 24) != index.Length)
            return null;
        List<int> starts = new(index.Length / 8);
        long total = 0;
        for (int at = HeaderSize; at + 8 <= index.Length; at += 8)
        {
            long start = Words(index, at);
            long length = Words(index, at + 4);
            total += length;
            if (start < HeaderSize || start + RecordHeaderSize + length > bytes.Length || total > bytes.Length)
                return null;
            if (Words(bytes, (int)start + 4) != length)
                return null;
            starts.Add((int)start);
        }
        return starts;
    }

    private static List<int> ScanRecords(byte[] bytes, string path)
    {
        List<int> starts = [];
        for (long at = HeaderSize; at < Words(bytes, 24); at += RecordHeaderSize + Words(bytes, (int)at + 4))
        {
            if (at + RecordHeaderSize > bytes.Length || at + RecordHeaderSize + Words(bytes, (int)at + 4) > bytes.Length)
            {
                throw new SpatialDataException(
                    Code.DamagedFile,
                    $"{path:@file} is truncated or damaged at record {starts.Count + 1}. Get the file again."
                );
            }
            starts.Add((int)at);
        }
        return starts;
    }

    [MethodImpl(Numerics.Kernel.Hot)]
    private static bool TryAdd(ShapeListBuilder builder, ReadOnlySpan<byte> record)
    {
        // The layout: type, bounding box, then the counts of parts and points, the parts' starts, and the points.
        const int Counts = 36;
        static ReadOnlySpan<Vertex> Points(ReadOnlySpan<byte> from, int count) => MemoryMarshal.Cast<byte, Vertex>(from)[..count];
        ReadOnlySpan<int> integers = MemoryMarshal.Cast<byte, int>(record);
        switch (integers.IsEmpty ? -1 : integers[0])
        {
            case 0:
                return true;
            case 1
            or 11
            or 21 when record.Length >= 20:
                // Some writers mark a missing point with NaN or the most negative double.
                if (Points(record[4..], 1)[0] is { X: > -1e38 } point)
                    builder.AddPoint(point);
                return true;
            case 8
            or 18
            or 28 when record.Length >= Counts + 4 && (uint)integers[9] <= (record.Length - Counts - 4) / 16:
                foreach (Vertex member in Points(record[(Counts + 4)..], integers[9]))
                    builder.AddPoint(member);
                return true;
            case 3
            or 13
            or 23
            or 5
            or 15
            or 25 when record.Length >= Counts + 8 && Counts + 8 + 4L * (uint)integers[9] + 16L * (uint)integers[10] <= record.Length:
                return TryAddRings(
                    builder,
                    integers.Slice(11, integers[9]),
                    Points(record[(Counts + 8 + 4 * integers[9])..], integers[10]),
                    areLines: integers[0] % 10 == 3
                );
            case 31:
                throw new SpatialDataException(
                    Code.UnsuitableShapes,
                    $"The shapes are 3D surfaces; they must be polygons, lines or points."
                );
            default:
                return false;
        }
    }

    [MethodImpl(Numerics.Kernel.Hot)]
    private static bool TryAddRings(ShapeListBuilder builder, ReadOnlySpan<int> starts, ReadOnlySpan<Vertex> points, bool areLines)
    {
        if (starts.IsEmpty || starts[0] != 0)
            return points.IsEmpty;
        if (starts.Length == 1 && !areLines)
        {
            builder.AddRing(points, hole: false);
            return true;
        }
        var rings = new Vertex[starts.Length][];
        for (int ring = 0; ring < rings.Length; ring++)
        {
            int end = ring + 1 < rings.Length ? starts[ring + 1] : points.Length;
            if (end < starts[ring] || end > points.Length)
                return false;
            rings[ring] = points[starts[ring]..end].ToArray();
        }
        if (!areLines)
        {
            builder.AddNestedRings(rings);
            return true;
        }
        foreach (Vertex[] line in rings)
            builder.AddLine(line);
        return true;
    }
}
