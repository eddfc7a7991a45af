using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>The options that say which files to read, and how.</summary>
internal static class InputFlags
{
    public static readonly Argument<string?> Map = new("MAP")
    {
        Description = "A shapefile (or .zip), GeoJSON, TopoJSON, GeoPackage, GeoParquet or raster (.tif, .asc, .xyz); or a table.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static readonly Option<string> Id = Flag.One(
        "--id",
        "COL",
        "The map's column of ids, or several separated by commas. Records that share an id are one area."
    );
    public static readonly Option<string> Data = Flag.One(
        "--data",
        "TABLE",
        "A CSV, Excel or Parquet table to join by id, or with --aggregate a layer of points."
    );
    public static readonly Option<string> DataId = Flag.One("--data-id", "COL", "The table's column of ids, if its name differs.");
    public static readonly Option<string> Aggregate = Flag.One(
        "--aggregate",
        "mean|sum|count",
        "Combine an area's many rows of --data. The column count is their number."
    );
    public static readonly Option<string[]> Strata = Flag.Many(
        "--strata",
        "COLS",
        "With --per, for a row for each area and stratum: adjust for these columns, such as age,sex, and use observed per expected."
    );
    public static readonly Option<string> PopulationSheet = Flag.One(
        "--population-sheet",
        "NAME",
        "The sheet or table of --population-data."
    );
    public static readonly Option<string> PopulationData = Flag.One(
        "--population-data",
        "TABLE",
        "Take --per from this table, joined by id and by --strata. Cases are then summed, or counted with --aggregate count."
    );
    public static readonly Option<string> DataX = Flag.One(
        "--data-x",
        "COL",
        "With --aggregate: the rows' x or longitude, to join them by place."
    );
    public static readonly Option<string> DataY = Flag.One("--data-y", "COL", "The rows' y or latitude.");
    public static readonly Option<string> By = Flag.One("--by", "COL", "Take each year or other group of a long table in turn.");
    public static readonly Option<string> IdPattern = Flag.One(
        "--id-pattern",
        "REGEX",
        @"Compare only this part of each id, such as '\d+'."
    );
    public static readonly Option<string> X = Flag.One("--x", "COL", "The x coordinate or longitude, when MAP is a table of points.");
    public static readonly Option<string> Y = Flag.One("--y", "COL", "The y coordinate or latitude.");
    public static readonly Option<string> Grid = Flag.One(
        "--grid",
        "COLSxROWS",
        "Use a grid instead of MAP. Its cells have the ids 1, 2, ... row by row."
    );
    public static readonly Option<string> Metric = Flag.One(
        "--metric",
        "euclidean|great-circle",
        "How distance is measured; great circles are in km. Default: from the coordinate system."
    );
    public static readonly Option<string> Missing = Flag.One(
        "--missing",
        "drop|error|zero",
        "What to do with areas that have no value. Default: drop, with a warning."
    );
    public static readonly Option<string> Layer = Flag.One("--layer", "NAME", "The layer of a GeoPackage, TopoJSON file or zip archive.");
    public static readonly Option<string> Encoding = Flag.One(
        "--encoding",
        "NAME",
        "The text encoding of --data, or else of MAP. Default: detected."
    );
    public static readonly Option<string> MapEncoding = Flag.One(
        "--map-encoding",
        "NAME",
        "The text encoding of MAP, when there is also --data."
    );
    public static readonly Option<string> Delimiter = Flag.One(
        "--delimiter",
        "CHAR",
        "The character between cells, or tab. Default: detected."
    );
    public static readonly Option<string> Decimal = Flag.One("--decimal", ".|,", "The decimal mark. Default: decided for each column.");
    public static readonly Option<string> HeaderRow = Flag.One(
        "--header-row",
        "N",
        "The row that names the columns, or 0 for none. Default: detected."
    );
    public static readonly Option<string> Sheet = Flag.One("--sheet", "NAME", "The worksheet, by name or number. Default: the first.");

    public static readonly Option<string[]> Where = Flag.Many(
        "--where",
        "COL=V",
        "Keep rows where COL=V, COL!=V, or COL<V, <=, > or >=, before neighbors are built. Repeatable; of several COL=V, any will do."
    );
    public static readonly Option<string[]> Na = Flag.Many(
        "--na",
        "TEXT",
        "A further mark for a missing value, such as -9999. Repeatable."
    );

    public static readonly Option<string[]> Zero = Flag.Many(
        "--zero",
        "TEXT",
        "A mark that means zero, such as - in many national tables. Repeatable."
    );
    public static readonly Option<bool> ApplyScale = Flag.Switch(
        "--apply-scale",
        "Apply each raster band's scale and offset to its stored values."
    );
    public static readonly Option<bool> SameCrs = Flag.Switch(
        "--same-crs",
        "Take the points of --data to be in the map's coordinate system."
    );

    public static readonly Option<string> Compare = Flag.One(
        "--compare",
        "TABLE",
        "The same columns at another date. Changes are --data minus this table."
    );

    public static Option[] Reading => [Layer, Encoding, Delimiter, Decimal, HeaderRow, Sheet, Na, Zero, ApplyScale];

    public static Option[] ForStrata => [Strata, PopulationData, PopulationSheet];

    public static Option[] All =>
        [Id, Data, DataId, IdPattern, Aggregate, DataX, DataY, SameCrs, Where, X, Y, Metric, Missing, MapEncoding, .. Reading];

    public static Dataset Open(Invocation call)
    {
        if (call.Has(Grid) && call.MapPath is not null)
            throw new InvalidOptionException("Give a map or --grid, not both.");
        if (call.Group is var (_, ofGroup))
            return ofGroup;
        call.Opened = GridSize(call) is var (columns, rows)
            ? Dataset.FromMap(AreaMap.Grid(columns, rows), Read(call))
            : Dataset.Open(RequireMap(call), Read(call));
        return call.Opened;
    }

    public static DatasetOptions Read(Invocation call) =>
        new(call.Run)
        {
            Id = call.Text(Id),
            Data = call.Text(Data),
            DataId = call.Text(DataId),
            IdPattern = call.Text(IdPattern),
            Aggregate = call.Choice<Aggregation>(Aggregate),
            Strata = call.Texts(Strata),
            PopulationData = call.Text(PopulationData),
            PopulationSheet = call.Text(PopulationSheet),
            DataX = call.Text(DataX),
            DataY = call.Text(DataY),
            SameCoordinateSystem = call.Has(SameCrs),
            Where = call.Texts(Where),
            Map = MapOptions(call),
            Table = TableOptions(call),
            Metric = call.Choice<Metric>(Metric),
            Missing = call.Choice<MissingPolicy>(Missing),
        };

    public static string RequireMap(Invocation call) =>
        call.MapPath is { } path && !path.StartsWith("--", StringComparison.Ordinal)
            ? path
            : throw new InvalidOptionException(
                call.MapPath is null ? "Name a map or table to read." : $"'{call.MapPath}' is not an option of this command."
            );

    public static (int Columns, int Rows)? GridSize(Invocation call) =>
        call.Text(Grid) is not { } text ? null
        : text.Split('x', 'X', '×') is [var across, var down] && int.TryParse(across, out int columns) && int.TryParse(down, out int rows)
            ? (columns, rows)
        : throw new InvalidOptionException($"--grid takes columns and rows, such as 20x5, not '{text}'.");

    /// <summary>The overrides describe the joined table when there is one, and otherwise the map.</summary>
    public static MapOptions MapOptions(Invocation call)
    {
        var given = new DatasetOptions { Table = TableOptions(call) };
        TableOptions table = call.Has(Data) ? given.ReadingOfOtherFiles() : given.Table;
        return new()
        {
            Layer = call.Text(Layer),
            X = call.Text(X),
            Y = call.Text(Y),
            Table = table with { Encoding = call.Text(MapEncoding) ?? table.Encoding },
        };
    }

    private static TableOptions TableOptions(Invocation call) =>
        new()
        {
            MissingMarks = call.Texts(Na),
            ZeroMarks = call.Texts(Zero),
            ApplyScale = call.Has(ApplyScale),
            OnNotice = call.Run.OnNotice,
            CancellationToken = call.Run.CancellationToken,
            Encoding = call.Text(Encoding),
            Delimiter = Character(call, Delimiter),
            DecimalMark = Character(call, Decimal),
            HeaderRow = call.Count(HeaderRow),
            Sheet = call.Text(Sheet),
        };

    private static char? Character(Invocation call, Option<string> option) =>
        call.Text(option) switch
        {
            null => null,
            [var only] => only,
            "tab" or @"\t" => '\t',
            "comma" => ',',
            "semicolon" => ';',
            "point" or "dot" or "period" => '.',
            "space" => ' ',
            var text => throw new InvalidOptionException(
                $"{option.Name} takes one character, or tab, comma, semicolon, point or space, not '{text}'."
            ),
        };
}
