namespace SpatialAuto;

/// <summary>The difference of two variables, with its reliability.</summary>
internal static class VariableChange
{
    public static Variable Between(Variable after, Variable before)
    {
        InvalidOptionException.ThrowUnless(
            (after, before) is ({ Categories: null, EmpiricalBayes: false }, { Categories: null, EmpiricalBayes: false }),
            Code.ConflictingOptions,
            $"A change is of numbers or rates, not of categories or {Setting.EmpiricalBayes}."
        );
        InvalidOptionException.ThrowUnless(
            after is { GivenKind: null or VariableKind.Amount } or { IsIndicator: true },
            Code.ConflictingOptions,
            $"{Setting.Kind} does not go with a change, which is always an amount."
        );
        InvalidOptionException.ThrowUnless(
            after.Regression == RegressionKind.LeastSquares,
            Code.ConflictingOptions,
            $"A change is not a count, so its {Setting.Regression} can only be least squares."
        );

        // The later side says which columns are logged.
        Column Change(Column later, Column? earlier)
        {
            bool isLogged = after.Logarithms.Contains(later.Name);
            Column tested = Tested(later, after.Per, isLogged);
            string Side(Column column) => isLogged ? $"log({column.Name})" : column.Name;
            if (earlier is null)
                return tested with { Name = Side(later) + PerName(after.Per, after.Per) };
            Column change = Combine(tested, Tested(earlier, before.Per, isLogged), (a, b) => a - b);
            return change with { Name = $"{Side(later)} minus {Side(earlier)}{PerName(after.Per, before.Per)}" };
        }
        Column own = Change(new(after.Name, after.Values), new(before.Name, before.Values));
        bool partnersChange = before.With.Count == after.With.Count;
        return after with
        {
            Name = own.Name,
            Values = own.Values,
            Per = null,
            GivenKind = null,
            AtRisk = after.People,
            With = [.. after.With.Select((partner, index) => Change(partner, partnersChange ? before.With[index] : null))],
            Logarithms = [.. after.Logarithms.Intersect(after.Covariates.Select(covariate => covariate.Name))],
            StandardErrors = Both(after.TestedErrors(), before.TestedErrors(after.IsLogged), AddErrors),
            Populations = Both(Reliability(after), Reliability(before), AddVariances),
        };
    }

    // An error or a population that is not positive stays so, to be reported.
    private static double AddErrors(double first, double second) =>
        Math.Min(first, second) < 0 ? Math.Min(first, second) : double.Hypot(first, second);

    /// <summary>A variance is one over the population.</summary>
    private static double AddVariances(double first, double second) =>
        Math.Min(first, second) > 0 ? 1 / (1 / first + 1 / second) : Math.Min(first, second);

    private static string PerName(Column? later, Column? earlier) =>
        later is null ? ""
        : earlier is null || earlier.Name == later.Name ? $", per {later.Name}"
        : $", per {later.Name} and {earlier.Name}";

    private static Column? Reliability(Variable variable) =>
        variable.Populations ?? (variable.StandardErrors is null ? variable.Per : null);

    private static Column Tested(Column column, Column? per, bool isLogged)
    {
        Column rates = per is null ? column : Combine(column, per, (count, people) => people > 0 ? count / people : double.NaN);
        if (!isLogged)
            return rates;
        double[] values = rates.Values.ToArray();
        if (Array.FindIndex(values, value => value <= 0) is >= 0 and var area)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"For {Setting.Logarithms}, each value of '{column.Name:@name}' must be positive, and one is {values[area]:@value}."
            );
        }
        return rates with { Values = Array.ConvertAll(values, value => Math.Log(value)) };
    }

    private static Column? Both(Column? first, Column? second, Func<double, double, double> combine)
    {
        InvalidOptionException.ThrowUnless(
            (first, second) is (null, null) or (not null, not null),
            Code.ConflictingOptions,
            $"Both sides of a change need the same kind of reliability."
        );
        return first is null || second is null ? null : Combine(first, second, combine);
    }

    private static Column Combine(Column first, Column second, Func<double, double, double> combine)
    {
        Vectors.RequireLength(second.Values.Length, first.Values.Length, $"values of '{second.Name}'");
        return first with { Values = first.Values.ToArray().Zip(second.Values.ToArray(), combine).ToArray() };
    }
}
