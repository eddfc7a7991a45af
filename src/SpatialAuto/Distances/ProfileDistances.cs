namespace SpatialAuto;

/// <summary>Distances between areas by what they are like, rather than where they are.</summary>
public static class ProfileDistances
{
    /// <summary>Compares all pairs of areas. Each column is one class, such as an age group or an industry.</summary>
    /// <exception cref="SpatialDataException">A number is not finite, or the profiles cannot be normalized as asked.</exception>
    public static DistanceMatrix Compute(IReadOnlyList<Column> classes, ProfileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(classes);
        options ??= new();
        InvalidOptionException.ThrowUnless(
            options.Normalization == Normalization.Shares || options.Distance is not (ProfileDistance.Js or ProfileDistance.Wasserstein),
            Code.InvalidOption,
            $"Jensen-Shannon and Wasserstein distances compare shares; leave out {Setting.Normalization}, or use l1 or l2."
        );
        InvalidOptionException.ThrowUnless(
            options.Costs is null || options.Distance == ProfileDistance.Wasserstein,
            Code.ConflictingOptions,
            $"A cost matrix goes with the Wasserstein distance."
        );
        if (options.Costs is { } costs && costs.Count != classes.Count)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"The cost matrix has {costs.Count} classes and the profiles have {classes.Count}."
            );
        }

        double[][] profiles = Normalize(classes, options.Normalization);
        double p = options.Order;
        Func<double[], double[], double> distance = options.Distance switch
        {
            ProfileDistance.L1 => (a, b) => Minkowski(a, b, 1),
            ProfileDistance.L2 => (a, b) => Minkowski(a, b, 2),
            ProfileDistance.Lp => (a, b) => Minkowski(a, b, p),
            ProfileDistance.Js => JensenShannon,
            _ when options.Costs is { } ground => (a, b) =>
                Math.Pow(Transport.Solve(a, b, (i, j) => Power(ground.Distance(i, j), p)).Cost, 1 / p),
            _ => (a, b) => options.ClassWidth * OrderedWasserstein(a, b, p),
        };
        return DistanceMatrix.Compute(profiles.Length, (i, j) => distance(profiles[i], profiles[j]), options);
    }

    /// <summary>On a line, the best plan moves the shares in order.</summary>
    private static double OrderedWasserstein(double[] a, double[] b, double p)
    {
        double cost = 0;
        double leftA = a[0];
        double leftB = b[0];
        int i = 0;
        int j = 0;
        while (true)
        {
            double moved = Math.Min(leftA, leftB);
            cost += moved * Power(Math.Abs(i - j), p);
            leftA -= moved;
            leftB -= moved;
            if (leftA == 0)
                i++;
            else
                j++;
            if (i == a.Length || j == b.Length)
                return Math.Pow(cost, 1 / p);
            if (leftA == 0)
                leftA = a[i];
            else
                leftB = b[j];
        }
    }

    private static double Power(double x, double p) =>
        p == 1 ? x
        : p == 2 ? x * x
        : Math.Pow(x, p);

    private static double Minkowski(double[] a, double[] b, double p)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += Power(Math.Abs(a[i] - b[i]), p);
        return Math.Pow(sum, 1 / p);
    }

    private static double JensenShannon(double[] a, double[] b)
    {
        static double Term(double share, double mean) => share > 0 ? share * Math.Log(share / mean) : 0;
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += Term(a[i], (a[i] + b[i]) / 2) + Term(b[i], (a[i] + b[i]) / 2);
        return Math.Sqrt(Math.Max(0, sum / 2));
    }

    private static double[][] Normalize(IReadOnlyList<Column> classes, Normalization normalization)
    {
        if (classes.Count < (normalization == Normalization.Shares ? 2 : 1))
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"A profile of shares needs two or more numeric columns; for one, use {Setting.Normalization.To(Normalization.None)}."
            );
        }
        int n = classes[0].Values.Length;
        double[][] columns =
        [
            .. classes.Select(column =>
            {
                double[] values = column.Values.ToArray();
                Vectors.RequireLength(values.Length, n, $"values of '{column.Name}'");
                Vectors.RequireFinite(values, $"A value of '{column.Name}'");
                if (normalization != Normalization.Zscore)
                    return values;
                if (Vectors.AllEqual(values))
                {
                    throw new SpatialDataException(
                        Code.InvalidValue,
                        $"'{column.Name:@column}' is constant and has no z-scores. Leave it out of the profile."
                    );
                }
                (double mean, double variance) = Vectors.Moments(values);
                return Array.ConvertAll(values, value => (value - mean) / Math.Sqrt(variance * (n - 1) / n));
            }),
        ];
        return Array.ConvertAll(
            Vectors.Range(n),
            area =>
            {
                double[] profile = Array.ConvertAll(columns, column => column[area]);
                if (normalization != Normalization.Shares)
                    return profile;
                if (profile.Min() < 0 || profile.Max() == 0)
                {
                    throw new SpatialDataException(
                        Code.InvalidValue,
                        $"A profile is negative or all zero, so it has no shares; try {Setting.Normalization.To(Normalization.Zscore)}",
                        area
                    );
                }
                return Transport.Shares(profile, "A profile");
            }
        );
    }
}
