using System.Globalization;
using DuckDB.NET.Data;
using NetTopologySuite.IO;

namespace SpatialAuto.IO.Tests;

/// <summary>DuckDB writes Parquet over its types, versions and codecs. Every cell must read as DuckDB prints it.</summary>
public sealed class ParquetPeerTests : FileTest
{
    private const string Cases = "tests/Cases";

    // Each column is made from h, a hash of the row's number i.
    private static readonly string[] Columns =
    [
        "h % 2 = 0",
        "(h % 256)::int - 128",
        "((h % 256)::int - 128)::tinyint",
        "(h % 256)::utinyint",
        "((h % 65536)::int - 32768)::smallint",
        "(h % 65536)::usmallint",
        "((h % 4294967296)::bigint - 2147483648)::int",
        "(h % 4294967296)::uinteger",
        "(h::hugeint - 9223372036854775808)::bigint",
        "h",
        "i",
        "7",
        "null::int",
        "(h / 7e12)::float",
        "h / 7e12 - 1e6",
        "(h % 5)::double",
        "(((h % 19999)::int - 9999) * 0.01)::decimal(4, 2)",
        "(((h % 999999999999)::bigint - 500000000000) * 0.001)::decimal(15, 3)",
        "((h::hugeint - 9223372036854775808)::decimal(30, 0) * 0.00001)::decimal(35, 5)",
        "'町' || h",
        "'kind ' || h % 3",
        "['low', 'high'][1 + (h % 2)::int]::enum('low', 'high')",
        "md5(h::varchar)::uuid",
        "date '1900-01-01' + (h % 70000)::int",
        "timestamp '1960-01-01 00:00:01' + to_seconds(2 * (h % 1000000000))",
        "(timestamp '1960-01-01 00:00:01' + to_seconds(2 * (h % 1000000000)))::timestamp_ms",
        "(timestamp '1960-01-01 00:00:01' + to_seconds(2 * (h % 1000000000)))::timestamp_ns",
    ];

    public static TheoryData<string, string> Layouts
    {
        get
        {
            TheoryData<string, string> layouts = [];
            foreach (string codec in new[] { "uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw" })
            {
                layouts.Add("v1", codec);
                layouts.Add("v2", codec);
            }
            return layouts;
        }
    }

    [Theory, MemberData(nameof(Layouts))]
    public void EveryTypeReadsAsDuckDbReadsIt(string version, string codec)
    {
        string path = Folder.At("t.parquet");
        IEnumerable<string> selected = Columns.SelectMany(
            (column, index) => new[] { $"{column} as full{index}", $"case when h % 7 > 1 then {column} end as gappy{index}" }
        );
        Query(
            $"copy (select {string.Join(", ", selected)} from (select range as i, hash(range) as h from range(2500))) to '{path}' "
                + $"(format parquet, parquet_version {version}, compression {codec}, row_group_size 2048)"
        );
        Assert.Equal(2 * Columns.Length, AssertSameCells(path));
    }

    /// <summary>These are Arrow's, with encodings that DuckDB reads but does not write.</summary>
    [Theory]
    [InlineData("parquet-rle-boolean/nullable"), InlineData("parquet-rle-boolean/required"), InlineData("parquet-v2-columns/t")]
    [InlineData("parquet-delta-types/v2"), InlineData("parquet-float16/half"), InlineData("parquet-uuid-id/uuid")]
    public void OtherWritersFilesReadAsDuckDbReadsThem(string name) =>
        Assert.InRange(AssertSameCells(Repository.At($"{Cases}/{name}.parquet")), 2, 100);

    [Fact]
    public async Task SparksOldTimestampsAreRead()
    {
        var field = new Parquet.Schema.DateTimeDataField("when", Parquet.Schema.DateTimeFormat.Impala);
        DateTime[] times = [new(1961, 4, 12, 6, 7, 0, DateTimeKind.Utc), new(2024, 2, 29, 23, 59, 59, DateTimeKind.Utc)];
        await using (FileStream stream = File.Create(Folder.At("t.parquet")))
        await using (Parquet.ParquetWriter writer = await Parquet.ParquetWriter.CreateAsync(new(field), stream))
        {
            using Parquet.ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(field, times);
        }
        Assert.Equal(["1961-04-12T06:07:00", "2024-02-29T23:59:59"], Texts(Table.Read(Folder.At("t.parquet")), "when"));
    }

    [Theory]
    [InlineData("[1, 2]", "lists"), InlineData("{'a': 1}", "nested"), InlineData("map([1], [2])", "nested")]
    [InlineData("'\\xAA'::blob", "neither"), InlineData("interval 1 day", "neither"), InlineData("time '10:00'", "neither")]
    public void OtherColumnsAreRefusedByNameAndTheRestStayUsable(string value, string reason)
    {
        Query($"copy (select {value} as odd, 5 as plain) to '{Folder.At("t.parquet")}'");
        Table table = Table.Read(Folder.At("t.parquet"));
        Check.Refused(() => table.Column("odd"), "'odd'", reason);
        Assert.Equal([5.0], table.Column("plain").Numbers());
    }

    [Theory]
    [InlineData("point", "p(1, 2)", "POINT (1 2)")]
    [InlineData("linestring", "[p(0, 0), p(1, 2), p(3, 3)]", "LINESTRING (0 0, 1 2, 3 3)")]
    [InlineData("multilinestring", "[[p(0, 0), p(1, 2)], [p(3, 3), p(4, 4)]]", "MULTILINESTRING ((0 0, 1 2), (3 3, 4 4))")]
    [InlineData("polygon", "[square(0, 9), square(1, 2)]", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1))")]
    [InlineData(
        "multipolygon",
        "[[square(0, 3), square(1, 2)], [square(5, 6)]]",
        "MULTIPOLYGON (((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 2 1, 2 2, 1 2, 1 1)), ((5 5, 6 5, 6 6, 5 6, 5 5)))"
    )]
    public void GeoArrowShapesAreRead(string kind, string lists, string wkt)
    {
        string geo = $$"""{"primary_column": "g", "columns": {"g": {"encoding": "{{kind}}"} } }""";
        Query(
            "create macro p(a, b) as {'x': a::double, 'y': b::double};"
                + "create macro square(a, b) as [p(a, a), p(b, a), p(b, b), p(a, b), p(a, a)];"
                + $"copy (select range as id, case when range <> 1 then {lists} end as g from range(3)) "
                + $"to '{Folder.At("m.parquet")}' (kv_metadata {{geo: '{geo}'}})"
        );
        AreaMap map = Map(Folder.At("m.parquet"));
        Assert.Equal(["0", "2"], map.Ids);
        Assert.All(map.Geometries, shape => Assert.True(new WKTReader().Read(wkt).EqualsTopologically(shape), shape.AsText()));
    }

    [Theory]
    [
        InlineData("M", -1, "1969-12"),
        InlineData("M", 605, "2020-06"),
        InlineData("Q-DEC", 201, "2020Q2"),
        InlineData("D", 18_414, "2020-06-01")
    ]
    public void PandasPeriodsReadAsPandasPrintsThem(string unit, int count, string period) =>
        Assert.Equal([period], Texts(WithPandasNote($"{count}::bigint", $"\"numpy_type\": \"period[{unit}]\""), "t"));

    [Fact]
    public void OtherPeriodsAreRefusedByName() =>
        Check.Refused(() => WithPandasNote("2630::bigint", "\"numpy_type\": \"period[W-SUN]\"").Column("t"), "periods of the kind W-SUN");

    [Theory]
    [
        InlineData("+09:00", "2020-01-02", 0),
        InlineData("-03:30", "2020-01-01T11:30:00", 0),
        InlineData("Nowhere/Known", "2020-01-01T15:00:00", 1)
    ]
    public void TimesAreInTheirZoneOrSaidToBeInUtc(string zone, string time, int notes)
    {
        Table table = WithPandasNote("'2020-01-01 15:00:00+00'::timestamptz", $"\"metadata\": {{\"timezone\": \"{zone}\"}}");
        Assert.Empty(Notices);
        Assert.Equal([time], Texts(table, "t"));
        Assert.Equal(notes, Notices.Count(notice => notice.Code == "time-zone"));
    }

    [Fact]
    public void DuckDbReadsWhatIsWritten()
    {
        AreaMap map = Map(Strip("a", "b", "c", "d", "町"));
        LocalResults results = LocalMoran.ExactTest([1, 2, 4, 3, 9], Contiguity.Queen(map.Geometries));
        ResultTables.Local(map.Ids, [("v", results)]).WriteMap(Folder.At("r.parquet"), map);
        List<object[]> rows = Query($"select id, p, st_astext(geometry) from '{Folder.At("r.parquet")}'");
        Assert.Equal(map.Ids, rows.Select(row => (string)row[0]));
        Assert.Equal(results.Select(area => area.P), rows.Select(row => (double?)row[1]));
        Assert.All(
            rows.Zip(map.Geometries),
            pair => Assert.True(new WKTReader().Read((string)pair.First[2]).EqualsTopologically(pair.Second))
        );
    }

    private Table WithPandasNote(string value, string note)
    {
        string pandas = $$"""{"columns": [{"name": "t", {{note}} }]}""";
        Query($"copy (select {value} as t) to '{Folder.At("t.parquet")}' (kv_metadata {{pandas: '{pandas}'}})");
        return Table.Read(Folder.At("t.parquet"), Listening);
    }

    private static List<object[]> Query(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = $"set autoinstall_known_extensions = false; {sql}";
        using System.Data.Common.DbDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        do
        {
            rows.Clear();
            while (reader.Read())
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        } while (reader.NextResult());
        return rows;
    }

    /// <summary>Returns the number of columns compared.</summary>
    private static int AssertSameCells(string path)
    {
        Table table = Table.Read(path);
        (string Name, string Type)[] columns =
        [
            .. Query($"describe from '{path}'")
                .Select(row => (Name: (string)row[0], Type: (string)row[1]))
                .Where(column => column.Type != "BLOB"),
        ];
        static string Printed((string Name, string Type) column) =>
            column.Type is "FLOAT" or "DOUBLE" ? $"\"{column.Name}\"::double"
            : column.Type.StartsWith("TIMESTAMP", StringComparison.Ordinal)
                ? $"replace(replace(\"{column.Name}\"::varchar, ' 00:00:00', ''), ' ', 'T')"
            : $"\"{column.Name}\"::varchar";
        List<object[]> rows = Query($"select {string.Join(", ", columns.Select(Printed))} from '{path}'");
        Assert.Equal(columns.Select(column => column.Name), table.Columns.Select(column => column.Name));
        foreach ((int index, (string name, _)) in columns.Index())
        {
            string[] expected = [.. rows.Select(row => Convert.ToString(row[index], CultureInfo.InvariantCulture))];
            Assert.Equal(expected, Texts(table, name));
        }
        return columns.Length;
    }
}
