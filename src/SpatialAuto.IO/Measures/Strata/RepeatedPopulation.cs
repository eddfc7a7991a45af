namespace SpatialAuto.IO;

/// <summary>A population that stands on several rows of an area and stratum, as it does for each cause or each year.</summary>
internal sealed class RepeatedPopulation
{
    // In one or two strata, men and women can be equal in number by chance. Rows that differ in nothing are copies, however few.
    private const int FewestRepeats = 3;

    private readonly LabeledRows rows;
    private readonly SummedColumn people;
    private readonly bool[] isUsed;

    // For each row, the first that is of the same people.
    private readonly int[] firsts;

    private RepeatedPopulation(LabeledRows rows, SummedColumn people, bool[] isUsed, int[] firsts)
    {
        this.rows = rows;
        this.people = people;
        this.isUsed = isUsed;
        this.firsts = firsts;
    }

    /// <summary>The column in which the repeating rows differ most often, or null if they are alike.</summary>
    public string? Across =>
        rows
            .Classes.Select(labels => (labels.Name, Count: Repeats.Count(row => labels.Keys.Codes[row] != labels.Keys.Codes[firsts[row]])))
            .Where(column => column.Count > 0)
            .OrderByDescending(column => column.Count)
            .Select(column => column.Name)
            .FirstOrDefault();

    private int[] Repeats => field ??= Numerics.Vectors.Where(firsts.Length, row => firsts[row] != row && people.Amounts[row] > 0);

    /// <summary>Null unless the population is the same wherever rows differ only in some classes, or in none.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="strata">Each row's area and stratum.</param>
    /// <param name="people">Their populations.</param>
    /// <param name="isUsed">The rows that are summed.</param>
    public static RepeatedPopulation? Find(LabeledRows rows, RowKeys strata, SummedColumn people, bool[] isUsed)
    {
        int[] FirstsBy(IEnumerable<LabelColumn> classes) =>
            Firsts(strata.With(classes.Select(labels => labels.Keys)), people.Amounts, isUsed);
        bool IsConstant(int[] firsts) => firsts.Index().All(row => people.Amounts[row.Index].Equals(people.Amounts[row.Item]));
        int[] firsts = FirstsBy([]);
        if (!IsConstant(firsts))
        {
            // The people may differ by sex and yet repeat by cause. Of all classes, only those that they depend on are kept.
            LabelColumn[] classes = Array.FindAll(rows.Classes, labels => labels.Column != people.Column);
            if (!IsConstant(FirstsBy(classes)))
                return null;
            foreach (LabelColumn candidate in classes)
            {
                LabelColumn[] others = Array.FindAll(classes, labels => labels != candidate);
                if (IsConstant(FirstsBy(others)))
                    classes = others;
            }
            firsts = FirstsBy(classes);
        }
        var found = new RepeatedPopulation(rows, people, isUsed, firsts);
        return found.Repeats.Length >= FewestRepeats || found is { Repeats.Length: > 0, Across: null } ? found : null;
    }

    /// <summary>Marks one row of each population.</summary>
    public bool[] FirstRows() => [.. isUsed.Select((used, row) => used && firsts[row] == row)];

    public Message Describe()
    {
        Message where = Across is { } across ? Message.Of($"for each '{across:@name}'") : Message.Of($"on several rows");
        string Place(int row) => rows.Table.Place(rows.Rows[row]);
        return $"{rows.Table.Source:@file}: the same '{people.Column.Name:@column}' stands {where}, as in {Place(firsts[Repeats[0]])} and {Place(Repeats[0])}";
    }

    /// <summary>For each row, the first of its group. One that is unused or has no population is its own.</summary>
    private static int[] Firsts(RowKeys groups, double[] people, bool[] isUsed)
    {
        int[] firstOfGroup = new int[groups.Count];
        Array.Fill(firstOfGroup, -1);
        int[] firsts = Numerics.Vectors.Range(people.Length);
        for (int row = 0; row < firsts.Length; row++)
        {
            if (!isUsed[row] || double.IsNaN(people[row]))
                continue;
            int group = groups.Codes[row];
            if (firstOfGroup[group] < 0)
                firstOfGroup[group] = row;
            firsts[row] = firstOfGroup[group];
        }
        return firsts;
    }
}
