using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>Decides whether a weights file names areas by id, by another column or by record number.</summary>
internal sealed class WeightsMatcher(WeightsText file, string path, WeightsTarget target, RunOptions options)
{
    private readonly IdIndex index = new(target.Ids, target.IdPattern);
    private readonly string[] names = [.. file.Ids.Distinct()];

    /// <summary>A name's position among the target's ids, or −1.</summary>
    private delegate int Reading(string name);

    /// <summary>The position of every name in the file.</summary>
    public Dictionary<string, int> Match()
    {
        Reading reading = Choose();
        if (Array.Find(names, name => reading(name) < 0) is { } unknown)
        {
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{path:@file}: the id '{CellText.Shorten(unknown):@id}' is not on the map, whose {target.RecordIds.Count:N0} ids are like {Phrase.List(target.Ids, 3)}. Check {Setting.Id}."
            );
        }
        return names.ToDictionary(name => name, name => reading(name));
    }

    private Reading Choose()
    {
        Reading byId = name => index.Find(name, path);
        Reading byRecord = ByRecord();
        if (file.IsBareMatrix)
        {
            return file.DeclaredCount == target.RecordIds.Count
                ? byRecord
                : throw new SpatialDataException(
                    Code.LengthMismatch,
                    $"{path:@file} is a matrix of {file.DeclaredCount} rows without labels, and the map has {target.RecordIds.Count:N0} records."
                );
        }
        if (target.Given is { } given)
            return given == WeightsIds.Id ? byId : byRecord;
        if (NamedColumn() is { } column && ByColumn(column) is var byColumn && (Fits(byColumn) || target.IdsAreRecordNumbers))
            return byColumn;
        if (file.NumbersItsRecords && Fits(byRecord))
            return byRecord;
        if (target.IdsAreRecordNumbers)
        {
            if (file.IdField is not null && Fits(byRecord))
            {
                options.Warn(
                    Code.RecordNumbers,
                    $"{path:@file} names areas by '{file.IdField:@column}', which the map lacks, so they were taken as record numbers. Give {Setting.Id}, or {Setting.WeightsIds.To(WeightsIds.Record)} to confirm."
                );
            }
            return byRecord;
        }

        // A file that counts another number of areas is not of this map's records.
        bool couldBeRecords = (file.DeclaredCount ?? names.Length) == target.RecordIds.Count && Fits(byRecord);
        if (!Fits(byId) && couldBeRecords && (file.DeclaredCount is not null || !names.Any(name => byId(name) >= 0)))
        {
            options.Warn(
                Code.RecordNumbers,
                $"{path:@file} has record numbers rather than ids, so it is right only if the map's order has not changed since. {Setting.WeightsIds.To(WeightsIds.Record)} confirms that."
            );
            return byRecord;
        }

        // A file of ids is written in the map's order, as a rule.
        if (couldBeRecords && Fits(byId) && names.Any(name => byId(name) != byRecord(name)) && !file.ListsAreasInOrder(name => byId(name)))
        {
            options.Warn(
                Code.AmbiguousWeightsIds,
                $"{path:@file}: its numbers fit both the ids and the map's record numbers, and were taken as ids. "
                    + $"Settle it with {Setting.WeightsIds.To(WeightsIds.Record)}, as spdep and PySAL write by default, or {Setting.WeightsIds.To(WeightsIds.Id)}."
            );
        }
        return byId;
    }

    private bool Fits(Reading reading) => Array.TrueForAll(names, name => reading(name) >= 0);

    /// <summary>The map's column that the header names, whose spaces a header has to write as underscores.</summary>
    private TableColumn? NamedColumn()
    {
        if (file.IdField is not { } field || target.Attributes is not { } table)
            return null;
        bool IsNamed(TableColumn? column) =>
            column?.Labels.Any(label => label.Replace(' ', '_').Equals(field, StringComparison.OrdinalIgnoreCase)) == true;
        return IsNamed(target.IdColumn)
            ? target.IdColumn
            : table.Columns.Where(IsNamed).OrderBy(column => column.Name != field).FirstOrDefault();
    }

    private Reading ByColumn(TableColumn column)
    {
        if (column == target.IdColumn)
            return name => index.Find(name, path);
        int[] records =
        [
            .. Enumerable.Range(0, column.Table.RowCount).DistinctBy(record => (column.Text(record), target.RecordIds[record])),
        ];
        var keys = new IdIndex(Array.ConvertAll(records, column.Text));
        return name => keys.TryFind(name) is >= 0 and var key ? index.Find(target.RecordIds[records[key]], path) : -1;
    }

    /// <summary>GeoDa and spdep number the records from 1, and PySAL from 0.</summary>
    private Reading ByRecord()
    {
        int first = names.Contains("0") ? 0 : 1;
        return name =>
            int.TryParse(name, CultureInfo.InvariantCulture, out int number) && (uint)(number - first) < target.RecordIds.Count
                ? index.Find(target.RecordIds[number - first], path)
                : -1;
    }
}
