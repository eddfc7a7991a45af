namespace SpatialAuto;

/// <summary>The covariates of a regression, standardized and made orthonormal by Gram-Schmidt. It refuses those that are collinear.</summary>
internal sealed class Design
{
    // A smaller part in a collinear covariate is rounding, and its owner goes unnamed.
    private const double SmallestPart = 1e-6;
    private const double CollinearBelow = 1e-7;

    public Design(int count, IReadOnlyList<Column> covariates)
    {
        int terms = covariates.Count;
        if (count < terms + 4)
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"{terms} covariates need at least {terms + 4} areas; there are {count:@count}."
            );
        }
        Columns = [.. covariates.Select(covariate => Standardize(covariate, count))];
        for (int term = 0; term < terms; term++)
        {
            (double[] rest, double[] recipe) = Project(Columns[term].Z);
            double length = Vectors.Norm(rest);
            if (length < CollinearBelow * Math.Sqrt(count))
            {
                IEnumerable<string> others = covariates
                    .Where((_, k) => Math.Abs(recipe[k]) > SmallestPart)
                    .Select(other => $"'{other.Name}'");
                throw new SpatialDataException(
                    Code.CollinearCovariates,
                    $"The covariate '{covariates[term].Name:@column}' is collinear with {string.Join(", ", others)}. Leave one of them out."
                );
            }
            recipe[term] = -1;
            Vectors.Scale(recipe, -1 / length);
            Vectors.Scale(rest, 1 / length);
            Orthonormal.Add(rest);
            Recipes.Add(recipe);
        }
    }

    public CenteredValues[] Columns { get; }
    public List<double[]> Orthonormal { get; } = [];

    /// <summary>Each orthonormal column as a combination of the standardized covariates.</summary>
    public List<double[]> Recipes { get; } = [];

    /// <summary>What the covariates leave of centered values, and the slopes on them.</summary>
    public (double[] Left, double[] Slopes) Project(double[] z)
    {
        double[] rest = [.. z];
        double[] slopes = new double[Columns.Length];

        // A second pass removes what rounding left of the first.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j < Orthonormal.Count; j++)
            {
                double share = Vectors.Dot(rest, Orthonormal[j]);
                Vectors.AddScaled(rest, -share, Orthonormal[j]);
                Vectors.AddScaled(slopes, share, Recipes[j]);
            }
        }
        return (rest, slopes);
    }

    private static CenteredValues Standardize(Column covariate, int count)
    {
        Vectors.RequireLength(covariate.Values.Length, count, $"values of '{covariate.Name}'");
        Vectors.RequireFinite(covariate.Values.Span, $"The covariate '{covariate.Name}'");
        try
        {
            return new(covariate.Values.Span);
        }
        catch (SpatialDataException error)
        {
            throw new SpatialDataException(
                Code.CollinearCovariates,
                $"The covariate '{covariate.Name:@column}' is constant, so it is collinear with the intercept.",
                error
            );
        }
    }
}
