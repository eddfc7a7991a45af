namespace SpatialAuto.IO;

/// <summary>A band's stored values, row by row, and what they mean.</summary>
internal sealed record RasterBand(double[] Values)
{
    public double? NoData { get; init; }

    /// <summary>A further name of its column.</summary>
    public string? Description { get; init; }

    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>Rounds a number as the band would hold it.</summary>
    public Func<double, double> AsStored { get; init; } = number => number;

    public bool IsScaled => Scale != 1 || Offset != 0;

    /// <summary>Puts NaN in the cells that hold the code for no data.</summary>
    public void BlankNoData()
    {
        // A code this large is a type's limit, which is often written with only six or seven digits. No data lie near it.
        const double Huge = 1e30;
        const double SixDigits = 1e-5;
        if (NoData is not { } code)
            return;
        Values.AsSpan().Replace(AsStored(code), double.NaN);
        if (Math.Abs(code) < Huge)
            return;
        foreach (ref double value in Values.AsSpan())
            value = Math.Abs(value / code - 1) < SixDigits ? double.NaN : value;
    }

    public ColumnSource ToColumn(string name, int[] cells, bool applyScale)
    {
        double Meant(double stored) => applyScale && IsScaled ? stored * Scale + Offset : stored;
        double[] values = Array.ConvertAll(cells, cell => Meant(Values[cell]) is var value && double.IsFinite(value) ? value : double.NaN);

        // A description like "band2" would claim another band's name.
        bool isDescribed =
            Description is [_, ..] && !Description.TrimEnd("0123456789".ToCharArray()).Equals("band", StringComparison.OrdinalIgnoreCase);
        return ColumnSource.OfNumbers(name, values) with
        {
            Labels = isDescribed ? [name, Description ?? ""] : [name],
            AsStored = AsStored,
            Scaled = applyScale && IsScaled ? Meant : null,
        };
    }
}
