using System.IO.Hashing;
using System.Runtime.InteropServices;
using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Finds the rows that are sums of others, such as "All ages", before a table's rows are summed.</summary>
internal sealed class TotalRows(LabeledRows all, IReadOnlyList<string> ids, TableColumn[] strata, RunOptions options)
{
    // Totals show in any few areas, so the search of a large table keeps to about this many rows.
    private const int RowsSearched = 20_000;
    private const int FewestAreasSearched = 12;

    private readonly HashSet<string> reported = [];

    private int[] Searched => field ??= ChooseRows();
    private LabeledRows Sample => field ??= Searched.Length == all.Rows.Length ? all : all.Subset(Searched);
    private TotalView[] Views => field ??= [.. TotalView.AllOf(Sample, strata)];

    /// <summary>Marks the rows that are not totals, and warns of the others.</summary>
    /// <param name="columns">What is summed, at all the rows.</param>
    /// <param name="isPlainLabel">Whether a label is known from elsewhere to be no total.</param>
    /// <param name="mayDoubt">Whether to warn of the labels that only look like totals.</param>
    public bool[] Others(SummedColumn[] columns, Func<TotalLabel, bool>? isPlainLabel = null, bool mayDoubt = true)
    {
        bool[] isUsed = AllTrue(all.Rows.Length);
        bool[] isSearched = AllTrue(Searched.Length);
        SummedColumn[] sampled = Array.ConvertAll(
            columns,
            column => column with { Amounts = Vectors.Pick<double>(column.Amounts, Searched) }
        );
        bool IsSummed(TableColumn column) => columns.Any(summed => summed.Column == column);
        TotalView[] views = Array.FindAll(Views, view => !IsSummed(view.Labels.Column) && !view.Within.Any(IsSummed));
        HashSet<(TableColumn Column, string Label)> found = [];
        bool IsNew(TotalLabel total) => !found.Contains((total.Column, total.Label)) && isPlainLabel?.Invoke(total) != true;

        // One total can hide another, so the search starts again after each.
        while (true)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            TotalSearch[] searches = Array.ConvertAll(views, view => new TotalSearch(view, sampled, isSearched));
            TotalLabel? total = searches
                .SelectMany(search => search.BySums())
                .Concat(searches.SelectMany(search => search.BySubtotals()))
                .Concat(searches.SelectMany(search => search.ByWords()))
                .FirstOrDefault(IsNew);
            if (total is null)
            {
                foreach (TotalLabel doubtful in searches.Where(_ => mayDoubt).SelectMany(search => search.Doubtful()).Where(IsNew))
                    WarnOfDoubt(doubtful);
                return isUsed;
            }
            found.Add((total.Column, total.Label));
            total.LeaveOut(Sample, strata, isSearched);
            int count = total.LeaveOut(all, strata, isUsed);
            LabelColumn labels = all.Labels(total.Column);
            WarnOfTotal(total, count, someStay: labels.Keys.Any(row => isUsed[row])[labels.CodeOf(total.Label)]);
        }
    }

    private static bool[] AllTrue(int count)
    {
        bool[] marks = new bool[count];
        Array.Fill(marks, true);
        return marks;
    }

    private static Setting Without(TotalLabel total) => Setting.Where.To($"{total.Column.Name}!={total.Label}");

    /// <summary>Whole areas, picked by a hash of their ids so that the order of the rows does not matter.</summary>
    private int[] ChooseRows()
    {
        int[] areas = all.Areas.Codes;
        if (areas.Length <= RowsSearched)
            return Vectors.Range(areas.Length);
        int[] sizes = new int[ids.Count];
        foreach (int area in areas)
            sizes[area]++;
        int[] order = Vectors.Where(sizes.Length, area => sizes[area] > 1);
        Array.Sort(Array.ConvertAll(order, area => XxHash64.HashToUInt64(MemoryMarshal.AsBytes(ids[area].AsSpan()))), order);
        bool[] isChosen = new bool[ids.Count];
        int rows = 0;
        for (int taken = 0; taken < order.Length && (rows < RowsSearched || taken < FewestAreasSearched); taken++)
        {
            isChosen[order[taken]] = true;
            rows += sizes[order[taken]];
        }
        return Vectors.Where(areas.Length, row => isChosen[areas[row]]);
    }

    private void WarnOfTotal(TotalLabel total, int count, bool someStay)
    {
        if (count == 0)
            return;
        string parts = total.Parts is null ? "the others" : Phrase.List([.. total.Parts.Select(part => $"'{part}'")], 5).Text;
        Message ending = someStay
            ? Message.Of($"Those that stand without their parts were kept.")
            : Message.Of($"To confirm that, give {Without(total)}.");
        WarnOnce(
            $"{all.Table.Source:@file}: the {Phrase.Count(count, "row"):@count} where '{total.Column.Name:@column}' is '{total.Label:@value}' "
                + $"{(count == 1 ? "is the total" : "are totals")} of {parts}, left out. {ending}"
        );
    }

    private void WarnOfDoubt(TotalLabel total) =>
        WarnOnce(
            $"{all.Table.Source:@file}: '{total.Label:@value}' in '{total.Column.Name:@column}' looks like a total, but the other rows do not "
                + $"add up to it, so it was kept. If it includes them, they count twice: give {Without(total)}."
        );

    /// <summary>Every variable of a table finds the same totals.</summary>
    private void WarnOnce(Message message)
    {
        if (reported.Add(message.ToString()))
            options.Warn(Code.TotalRows, message);
    }
}
