namespace SpatialAuto.Levels;

/// <summary>A real variable on one of the health maps: cases per head, or values with a standard error.</summary>
internal sealed record RealColumn(string Map, string Value, string Per, string StandardError = null)
{
    public static readonly RealColumn[] Health =
    [
        new("scotland", "cases", "expected"),
        new("pennsylvania", "cases", "expected"),
        new("georgia", "deaths_male", "pop_at_risk_male"),
        new("georgia", "income", null, "income_se"),
        new("meningococcal", "casesB", "POPULATION"),
        new("meningococcal", "casesC", "POPULATION"),
        new("glasgow", "observed", "expected"),
        new("neast", "cases", "population"),
        new("new-york", "cases", "population"),
        new("humberside", "cases", "population"),
    ];

    public static RealColumn Named(string map, string value) => Health.Single(column => column.Map == map && column.Value == value);

    public Dataset Open(string data) =>
        File.Exists($"{data}/health/{Map}.gpkg")
            ? Dataset.Open($"{data}/health/{Map}.gpkg", new() { Id = "id" })
            : Dataset.Open(
                $"{data}/health/{Map}.csv",
                new()
                {
                    Id = "id",
                    Map = new() { X = "x", Y = "y" },
                    Metric = Metric.Euclidean,
                }
            );

    public StudySample Sample(string data, IslandPolicy islands = IslandPolicy.Drop)
    {
        Dataset dataset = Open(data);
        Column Optional(string name) => name is null ? null : dataset.Numbers(name);
        return dataset
            .Region(new() { Islands = islands })
            .Select(new(Value, dataset.Numbers(Value).Values) { Per = Optional(Per), StandardErrors = Optional(StandardError) });
    }

    public override string ToString() => $"{Map} {Value}";
}
