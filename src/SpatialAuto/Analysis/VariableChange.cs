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
        Column own = new(after.Name, after.Values);
        Column earlier = new(before.Name, before.Values);
        Column Change(Column later, Column? first) =>
            first is null
                ? Tested(after, later, later.Name)
                : Combine(Tested(after, later, later.Name), Tested(before, first, later.Name), (a, b) => a - b);
        string per = after.Per is null ? "" : $", per {after.Per.Name}";
        string name = after.Logarithms.Contains(after.Name)
            ? $"log({after.Name}) minus log({before.Name})"
            : $"{after.Name} minus {before.Name}";
        return after with
        {
            Name = name + per,
            Values = Change(own, earlier).Values,
            Per = null,
            With =
            [
                .. after.With.Select(
                    (partner, index) => Change(partner, before.With.Count == after.With.Count ? before.With[index] : null)
                ),
            ],
            Logarithms = [.. after.Logarithms.Intersect(after.Covariates.Select(covariate => covariate.Name))],
            StandardErrors = Both(
                after.StandardErrors,
                before.StandardErrors,
                (a, b) => Math.Min(a, b) < 0 ? Math.Min(a, b) : double.Hypot(a, b)
            ),

            // A variance is one over the population. One that is not positive stays so, to be reported.
            Populations = Both(
                Reliability(after),
                Reliability(before),
                (a, b) => Math.Min(a, b) > 0 ? 1 / (1 / a + 1 / b) : Math.Min(a, b)
            ),
        };
    }

    private static Column? Reliability(Variable variable) =>
        variable.Populations ?? (variable.StandardErrors is null ? variable.Per : null);

    private static Column Tested(Variable variable, Column column, string loggedAs)
    {
        Column rates = variable.Per is { } per ? Combine(column, per, (count, people) => people > 0 ? count / people : double.NaN) : column;
        if (!variable.Logarithms.Contains(loggedAs))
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
