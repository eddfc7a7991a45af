namespace SpatialAuto.IO;

/// <summary>A band's stored values, row by row, and what they mean.</summary>
internal sealed record RasterBand(double[] Values)
{
    public double? NoData { get; init; }

    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>Rounds a number as the band would hold it.</summary>
    public Func<double, double> AsStored { get; init; } = number => number;

    public bool IsScaled => Scale != 1 || Offset != 0;

    /// <summary>Puts NaN in the cells that hold the code for no data.</summary>
    public void BlankNoData()
    {
        if (NoData is { } code)
            Values.AsSpan().Replace(AsStored(code), double.NaN);
    }

    public ColumnSource ToColumn(string name, int[] cells, bool applyScale)
    {
        double Meant(double stored) => applyScale && IsScaled ? stored * Scale + Offset : stored;
        double[] values = Array.ConvertAll(cells, cell => Meant(Values[cell]) is var value && double.IsFinite(value) ? value : double.NaN);
        return ColumnSource.OfNumbers(name, values) with { AsStored = mark => Meant(AsStored(mark)) };
    }
}
