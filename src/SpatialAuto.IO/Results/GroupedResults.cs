using System.ComponentModel;

namespace SpatialAuto.IO;

/// <summary>The results of several groups as one table, with a further column <c>group</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class GroupedResults
{
    private readonly List<(string Group, ResultTable Rows, AreaMap Map)> parts = [];

    /// <summary>Adds a group's rows after the others.</summary>
    /// <param name="group">Its name.</param>
    /// <param name="rows">Its results.</param>
    /// <param name="map">Its areas.</param>
    /// <exception cref="ArgumentException">The columns are not those of the earlier groups.</exception>
    public void Add(string group, ResultTable rows, AreaMap map)
    {
        ArgumentNullException.ThrowIfNull(group);
        ArgumentNullException.ThrowIfNull(map);
        if (!Require.NotNull(rows).Columns.SequenceEqual(parts.Count > 0 ? parts[0].Rows.Columns : rows.Columns))
            throw new ArgumentException("All groups must have the same columns.", nameof(rows));
        parts.Add((group, rows, map));
    }

    /// <summary>All the rows so far.</summary>
    public ResultTable ToTable()
    {
        (string Group, ResultTable Rows, AreaMap _)[] all = [.. parts.Where(part => part.Rows.RowCount > 0)];
        int[] starts = new int[all.Length + 1];
        for (int part = 0; part < all.Length; part++)
            starts[part + 1] = checked(starts[part] + all[part].Rows.RowCount);
        ResultTable? first = parts.Count > 0 ? parts[0].Rows : null;
        string[] columns = [.. first?.Columns ?? []];
        CellKind[] kinds = first?.Kinds ?? [];
        int position = first?.GroupPosition ?? columns.Length;
        return new(
            [.. columns[..position], "group", .. columns[position..]],
            [.. kinds[..position], CellKind.Text, .. kinds[position..]],
            starts[^1],
            (row, cells) =>
            {
                int part = Array.BinarySearch(starts, row) is var found && found >= 0 ? found : ~found - 1;
                all[part].Rows.Fill(row - starts[part], cells);
                Array.Copy(cells, position, cells, position + 1, columns.Length - position);
                cells[position] = new(true, all[part].Group);
            }
        );
    }

    /// <inheritdoc cref="ResultTable.WriteMap"/>
    public void WriteMap(string path, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowUnless(parts.Count > 0, Code.InvalidOption, $"There are no groups to write.");
        MapWriter.Write(path, ToTable(), [.. parts.Select(part => (part.Rows, part.Map))], options ?? new());
    }
}
