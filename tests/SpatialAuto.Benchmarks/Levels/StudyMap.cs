namespace SpatialAuto.Levels;

/// <summary>A real map without its islands, its populations, and real per-capita columns to put on it.</summary>
internal sealed record StudyMap(string Name, StudyRegion Region, SpatialWeights Weights, double[] Populations, Lazy<double[][]> Columns)
{
    public int Count => Populations.Length;

    /// <summary>The areas' centroids.</summary>
    public PointSpace Places { get; init; }

    public double MedianPopulation { get; } = Populations.Order().ElementAt(Populations.Length / 2);

    /// <summary>The columns of SSDSE-A that are complete, and not zero in over a fifth of the areas, per head.</summary>
    public static StudyMap Japan(string data)
    {
        Dataset dataset = Dataset.Open(
            $"{data}/japan-municipalities/municipalities.topojson",
            new()
            {
                Id = "N03_007",
                Data = $"{data}/ssdse/SSDSE-A-2024.csv",
                DataId = "SSDSE-A-2024",
                IdPattern = @"\d+",
            }
        );
        Column people = dataset.Numbers("A1101");
        StudySample sample = dataset.Region().Select(new("", people.Values) { Populations = people });
        double[][] columns =
        [
            .. dataset
                .ValueColumns("A1101")
                .Select(name => sample.Take(dataset.Numbers(name).DividedBy(people).Values))
                .Where(values => !values.Any(double.IsNaN) && values.Count(value => value != 0) > values.Length / 5),
        ];
        return From("japan", dataset, sample, () => columns);
    }

    public static StudyMap Tokyo(string data)
    {
        Dataset dataset = Dataset.Open($"{data}/tokyo/municipalities.shp", new() { Id = "code", Data = $"{data}/tokyo/tax.csv" });
        StudySample sample = dataset.Region().Select(new("", dataset.Numbers("population").Values));
        return From(
            "tokyo",
            dataset,
            sample,
            () =>
            {
                StudyMap japan = Japan(data);
                List<string> ids = [.. japan.Region.Ids];
                int[] rows = [.. sample.Areas.ToArray().Select(area => ids.IndexOf(sample.Ids[area]))];
                return [.. japan.Columns.Value.Select(column => Array.ConvertAll(rows, row => column[row]))];
            }
        );
    }

    /// <summary>Its columns are Japan's, from 100 random municipalities laid on the counties in the same order of size.</summary>
    public static StudyMap NorthCarolina(string samples, string data)
    {
        StudySample sample = Sids(samples, "BIR74", per: null);
        double[] births = sample.Values.ToArray();
        List<int> bySize = [.. Enumerable.Range(0, births.Length).OrderBy(county => births[county])];
        return From(
            "nc",
            Counties(samples),
            sample,
            () =>
            {
                StudyMap japan = Japan(data);
                var random = new Random(1);
                return
                [
                    .. japan.Columns.Value.Select(column =>
                    {
                        int[] towns =
                        [
                            .. Enumerable
                                .Range(0, japan.Count)
                                .OrderBy(_ => random.Next())
                                .Take(births.Length)
                                .OrderBy(town => japan.Populations[town]),
                        ];
                        return births.Select((_, county) => column[towns[bySize.IndexOf(county)]]).ToArray();
                    }),
                ];
            }
        );
    }

    /// <summary>The populations of one of the health maps, or of Tokyo, North Carolina or Japan.</summary>
    public static StudyMap Named(string data, string name) =>
        name switch
        {
            "tokyo" => Tokyo(data),
            "nc" => NorthCarolina("samples", data),
            "japan" => Japan(data),
            _ => Populated(RealColumn.Health.First(column => column.Map == name), data),
        };

    private static StudyMap Populated(RealColumn column, string data)
    {
        Dataset dataset = column.Open(data);
        return From(column.Map, dataset, dataset.Region().Select(new("", dataset.Numbers(column.Per).Values)), () => []);
    }

    public static StudySample Sids(string samples, string value, string per)
    {
        Dataset dataset = Counties(samples);
        return dataset.Region().Select(new(value, dataset.Numbers(value).Values) { Per = per is null ? null : dataset.Numbers(per) });
    }

    public StudySample OfValues(double[] values, params Column[] covariates) =>
        Region.Select(new("x", values) { Populations = new("people", Populations), Covariates = covariates });

    public StudySample OfCounts(double[] events, params Column[] covariates) =>
        Region.Select(new("x", events) { Per = new("people", Populations), Covariates = covariates });

    private static Dataset Counties(string samples) =>
        Dataset.Open($"{samples}/nc-sids/counties.shp", new() { Id = "FIPS", Data = $"{samples}/nc-sids/sids.csv" });

    private static StudyMap From(string name, Dataset dataset, StudySample populations, Func<double[][]> columns)
    {
        string[] ids = [.. populations.Areas.ToArray().Select(area => populations.Ids[area])];
        var places = (PointSpace)dataset.Geography.Subset(populations.Areas.ToArray());
        var region = new StudyRegion(ids, populations.Weights, new() { Space = () => places });
        return new(name, region, region.SelectAll().Weights, populations.Values.ToArray(), new(columns)) { Places = places };
    }
}
