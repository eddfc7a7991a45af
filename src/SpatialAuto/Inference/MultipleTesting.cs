namespace SpatialAuto;

/// <summary>A correction for making many tests.</summary>
public enum Adjustment
{
    /// <summary>Benjamini and Hochberg's false discovery rate.</summary>
    Fdr,

    /// <summary>Bonferroni's bound on the chance of any false positive.</summary>
    Bonferroni,

    /// <summary>Holm's step-down version of Bonferroni's bound.</summary>
    Holm,

    /// <summary>No correction.</summary>
    None,
}

/// <summary>Adjusts p-values for multiple testing, as R's <c>p.adjust</c> does.</summary>
public static class MultipleTesting
{
    /// <summary>Returns the adjusted p-values in the given order.</summary>
    /// <exception cref="SpatialDataException">A p-value is outside [0, 1].</exception>
    public static double[] Adjust(ReadOnlySpan<double> pValues, Adjustment adjustment)
    {
        for (int i = 0; i < pValues.Length; i++)
        {
            if (pValues[i] is not (>= 0 and <= 1))
                throw new SpatialDataException(Code.InvalidValue, $"A p-value is outside [0, 1]", i);
        }

        return AdjustPresent(pValues, InvalidOptionException.RequireDefined(adjustment));
    }

    /// <summary>NaN marks a test that was not made; it stays NaN and is not counted.</summary>
    internal static double[] AdjustPresent(ReadOnlySpan<double> pValues, Adjustment adjustment)
    {
        double[] adjusted = pValues.ToArray();
        if (adjustment == Adjustment.None)
            return adjusted;
        int[] order = RadixSort.Order(pValues);
        int tests = 0;
        foreach (int i in order)
        {
            if (!double.IsNaN(pValues[i]))
                order[tests++] = i;
        }

        double running = adjustment == Adjustment.Fdr ? 1 : 0;
        for (int step = 0; step < tests; step++)
        {
            int rank = adjustment == Adjustment.Fdr ? tests - step : step + 1;
            ref double p = ref adjusted[order[rank - 1]];
            running = adjustment switch
            {
                Adjustment.Fdr => Math.Min(running, (double)tests / rank * p),
                Adjustment.Holm => Math.Max(running, p * (tests - rank + 1)),
                _ => p * tests,
            };
            p = Math.Min(1, running);
        }
        return adjusted;
    }
}
