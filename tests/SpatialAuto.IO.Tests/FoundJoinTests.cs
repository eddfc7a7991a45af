namespace SpatialAuto.IO.Tests;

/// <summary>Joins that are found without a named id, and the column of names.</summary>
public class FoundJoinTests : FileTest
{
    [Fact]
    public void AmongDecoysTheJoinIsRightOrRefused()
    {
        foreach (int seed in Enumerable.Range(0, 400))
        {
            var random = new Random(seed);
            int count = random.Next(12, 90);
            int[] order = Shuffled(count, random);
            int[] other = Shuffled(count, random);
            int[] codes = [.. Shuffled(count * (1 + seed % 3 * 4), random).Take(count).Select(code => 1001 + code)];
            string Name(int area) => $"Town {(char)('a' + area % 26)}{(char)('a' + area / 26)}";
            List<(string Name, Func<int, string> Cell)> ofMap =
            [
                ("fid", area => $"{area + 1}"),
                ("rank", area => $"{other[area] + 1}"),
                ("region", area => $"{"NESW"[area % 4]} side"),
                ("founded", _ => $"{random.Next(1990, 2000)}"),
                ("schools", _ => $"{random.Next(2 * count)}"),
                ("zone", area => $"Z{area + 1:00}"),
                ("key", area => $"{codes[area]:00000}"),
                ("title", Name),
            ];
            List<(string Name, Func<int, string> Cell)> ofTable =
            [
                ("fid", row => $"{row + 1}"),
                ("id", row => $"{row}"),
                ("region", row => $"{"NESW"[order[row] % 4]} side"),
                ("year", _ => $"{random.Next(1990, 2000)}"),
                ("schools", _ => $"{random.Next(2 * count)}"),
                ("height", _ => $"{1001 + random.Next(count)}"),
                ("sample", row => $"S{row + 1:00}"),
                ("truth", row => $"{order[row] + 0.5}"),
            ];
            bool hasIds = seed % 5 > 0;
            bool hasRival = hasIds && seed % 4 == 0;
            string[] spellings = ["{0:00000}", "{0}", "R{0:00000}", "{0:00000}7"];
            if (hasIds)
                ofTable.Add(("area", row => string.Format(null, spellings[seed / 5 % 4], codes[order[row]])));
            if (hasIds && seed % 2 == 0)
                ofTable.Add(("place", row => Name(order[row])));
            if (hasRival)
                ofTable.Add(("twin", row => $"{codes[other[row]]:00000}"));

            Dataset Open() => OpenFound(Csv(ofMap, count, random), Csv(ofTable, count, random));
            if (!hasIds || hasRival)
            {
                var error = Record.Exception(Open) as SpatialDataException;
                Assert.True(error is not null, $"seed {seed}: {Said}");
                Assert.Equal("ambiguous-join", error.Code);
                if (hasRival)
                    Check.Mentions(error.Message, "\"twin\"", "\"area\"");
                continue;
            }
            Assert.Equal(Enumerable.Range(0, count).Select(area => area + 0.5), Open().Numbers("truth").Values.ToArray());
            Assert.Contains(Notices, notice => notice.Code == "join-found");
        }
    }

    [Fact]
    public void TheNoteGivesOptionsThatJoinTheSame()
    {
        const string Table = "v,area\n2.5,R13102\n1.5,R13101\n3.5,R13205\n";
        Dataset found = OpenFound("jis\n13101\n13102\n13205\n", Table);
        Dictionary<string, string> given = Notices.Single().Settings.ToDictionary(setting => setting.Property, setting => setting.Value);
        DatasetOptions options = new()
        {
            Data = Folder.At("table.csv"),
            Id = given["DatasetOptions.Id"],
            DataId = given["DatasetOptions.DataId"],
            IdPattern = given["DatasetOptions.IdPattern"],
        };
        Assert.Equal([1.5, 2.5, 3.5], found.Numbers("v").Values.ToArray());
        Assert.Equal([1.5, 2.5, 3.5], Dataset.Open(Folder.At("map.csv"), options).Numbers("v").Values.ToArray());
    }

    [Fact]
    public void RowNumbersAreOnlyOffered() =>
        Check.Refused(() => OpenFound("id\n1\n2\n3\n", "id,v\n2,7.5\n3,1.5\n1,2.5\n"), "row numbers", "DatasetOptions.Id = \"id\"");

    [Fact]
    public void PartOfTheMapsCodeIsOnlyOffered() =>
        Check.Refused(() => OpenFound("fips\n37001\n37083\n37119\n", "county,v\n001,7.5\n083,1.5\n119,2.5\n"), "other places", "IdPattern");

    [Theory]
    [InlineData("zone\nN103\nN217\nN331\n", "zone,v\nS103,1.5\nS217,2.5\nS331,3.5\n", "different letters")]
    [InlineData(
        "code,name\n1101,Ash\n1207,Elm\n1311,Oak\n1423,Yew\n1537,Fir\n",
        "code,name,v\n1101,Elm,1.5\n1207,Oak,2.5\n1311,Ash,3.5\n1423,Box,4.5\n1537,Bay,5.5\n",
        "'name' would give"
    )]
    public void ADoubtfulJoinDrawsAWarning(string map, string table, string reason)
    {
        OpenFound(map, table);
        Check.Mentions(Said, "warning", reason);
    }

    [Fact]
    public void CodesWinOverNamesThatOtherPlacesShare() =>
        Assert.Equal(
            [1.5, 2.5],
            OpenFound("name,code\nAsh,13101\nElm,13102\n", "name,area,v\nAsh,R13101,1.5\nElm,R13102,2.5\nAsh,R40001,9.5\n")
                .Numbers("v")
                .Values.ToArray()
        );

    [Theory]
    [InlineData("code,town,kind\nT01,Ash,farm\nT02,Elm,farm\nT03,Oak,city\n", "town")]
    [InlineData("code,state,v\nT01,AL,1\nT02,AK,2\nT03,AZ,3\n", "")]
    [InlineData("code,mayor,name\nT01,Ann,District 1\nT02,Bob,District 2\nT03,Eve,District 3\n", "name")]
    public void TheNamesAreDistinctTextAndNoCodes(string map, string column) =>
        Assert.Equal(column, Dataset.Open(Folder.Write("map.csv", map)).FindNameColumn() ?? "");

    [Fact]
    public void TheNamesOfRecordsAreNotThoseOfTheirAreas()
    {
        DatasetOptions options = new()
        {
            Data = Folder.Write("t.csv", "code,name\nT01,Ann\nT01,Bob\nT02,Eve\n"),
            Aggregate = Aggregation.Count,
        };
        Assert.Equal("town", Dataset.Open(Folder.Write("map.csv", "code,town\nT01,Ash\nT02,Elm\n"), options).FindNameColumn());
    }

    [SharedTheory]
    [InlineData("japan-municipalities/municipalities.topojson", "13101", "千代田区")]
    [InlineData("tokyo/municipalities.shp", "13101", "千代田区"), InlineData("kanagawa-raw/N03-19_14_190101.shp", "14204", "鎌倉市")]
    public void JapaneseDownloadsAreJoinedAndNamed(string map, string id, string name)
    {
        Dataset data = Dataset.Open(Repository.Shared($"data/{map}"), new() { Data = Repository.Shared("data/ssdse/SSDSE-A-2024.csv") });
        int area = data.Ids.ToList().IndexOf(id);
        Assert.Equal($"R{id}", data.Texts("地域コード")[area]);
        Assert.Equal(name, data.Texts(data.FindNameColumn())[area]);
    }

    [SharedTheory]
    [InlineData("guerry"), InlineData("st-louis"), InlineData("us-homicide")]
    public void FieldMapsHaveTheirNames(string map) =>
        Assert.Equal("name", Dataset.Open(Repository.Shared($"data/field/{map}.gpkg")).FindNameColumn());

    private static int[] Shuffled(int count, Random random)
    {
        int[] numbers = [.. Enumerable.Range(0, count)];
        random.Shuffle(numbers);
        return numbers;
    }

    private static string Csv(List<(string Name, Func<int, string> Cell)> columns, int rows, Random random)
    {
        (string Name, Func<int, string> Cell)[] shuffled = Array.ConvertAll(Shuffled(columns.Count, random), index => columns[index]);
        IEnumerable<string> lines = Enumerable.Range(0, rows).Select(row => string.Join(',', shuffled.Select(column => column.Cell(row))));
        return string.Join('\n', lines.Prepend(string.Join(',', shuffled.Select(column => column.Name))));
    }

    private Dataset OpenFound(string map, string table)
    {
        Notices.Clear();
        return Dataset.Open(Folder.Write("map.csv", map), new() { Data = Folder.Write("table.csv", table), OnNotice = Notices.Add });
    }
}
