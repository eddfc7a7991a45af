namespace SpatialAuto;

/// <summary>
/// The sums of a symmetric matrix that decide the moments of Γ = Σ V_ij Q_π(i)π(j) under a random permutation π (Mantel; Lee for the
/// diagonal).
/// </summary>
/// <param name="Total">The sum of the entries off the diagonal.</param>
/// <param name="Squares">The sum of their squares.</param>
/// <param name="RowSquares">The sum of the squares of their row sums.</param>
/// <param name="Diagonal">The sum of the diagonal.</param>
/// <param name="DiagonalSquares">The sum of its squares.</param>
/// <param name="DiagonalByRow">The sum of each diagonal entry times the rest of its row.</param>
internal sealed record MantelSums(
    double Total,
    double Squares,
    double RowSquares,
    double Diagonal = 0,
    double DiagonalSquares = 0,
    double DiagonalByRow = 0
)
{
    /// <summary>Each product of two entries is grouped by how many different areas it involves, from one to four.</summary>
    public static (double Mean, double Variance) Moments(MantelSums v, MantelSums q, double n)
    {
        double pairs = n * (n - 1);
        double triples = pairs * (n - 2);
        double quadruples = triples * (n - 3);
        double mean = v.Total * q.Total / pairs + v.Diagonal * q.Diagonal / n;
        double offOff =
            2 * v.Squares * q.Squares / pairs + 4 * v.SharingOne * q.SharingOne / triples + v.Disjoint * q.Disjoint / quadruples;
        double onOn = v.DiagonalSquares * q.DiagonalSquares / n + v.TwoDiagonals * q.TwoDiagonals / pairs;
        double onOff = 2 * v.DiagonalByRow * q.DiagonalByRow / pairs + v.DiagonalApart * q.DiagonalApart / triples;
        return (mean, offOff + onOn + 2 * onOff - mean * mean);
    }

    private double SharingOne => RowSquares - Squares;

    private double Disjoint => Total * Total + 2 * Squares - 4 * RowSquares;

    private double TwoDiagonals => Diagonal * Diagonal - DiagonalSquares;

    private double DiagonalApart => Diagonal * Total - 2 * DiagonalByRow;
}
