namespace SpatialAuto.IO;

/// <summary>What the names in a weights file stand for.</summary>
public enum WeightsIds
{
    /// <summary>The areas' ids.</summary>
    Id,

    /// <summary>The map's records, numbered from 1 or from 0.</summary>
    Record,
}

/// <summary>The map that a weights file is read for. A file may cover records that are no longer areas, as after a condition.</summary>
/// <param name="Ids">The ids of the areas, then of any other records.</param>
/// <param name="RecordIds">The id of each record of the map's file, in order.</param>
internal sealed record WeightsTarget(IReadOnlyList<string> Ids, IReadOnlyList<string> RecordIds)
{
    /// <summary>The map's columns, one of which the file's header may name.</summary>
    public Table? Attributes { get; init; }

    /// <summary>The column of <see cref="Ids"/>. Without one they are record numbers.</summary>
    public TableColumn? IdColumn { get; init; }

    public string? IdPattern { get; init; }

    public WeightsIds? Given { get; init; }

    public bool IdsAreRecordNumbers => Attributes is not null && IdColumn is null;
}
