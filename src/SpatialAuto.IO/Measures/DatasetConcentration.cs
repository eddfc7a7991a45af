using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Concentration indices of a <see cref="Dataset"/>'s columns.</summary>
public static class DatasetConcentration
{
    /// <summary>Computes one column's indices over the areas that have it, with the dataset's geography if it has one.</summary>
    /// <param name="dataset">The areas and columns.</param>
    /// <param name="column">The column of amounts.</param>
    /// <param name="reference">The column that an even spread would follow; null for equal shares.</param>
    /// <param name="adjacency">The region whose neighbors count as adjacent, and whose island policy applies.</param>
    /// <param name="cancellationToken">Stops the transport solver.</param>
    /// <exception cref="SpatialDataException">A column cannot be used.</exception>
    public static ConcentrationIndices Concentration(
        this Dataset dataset,
        string column,
        string? reference = null,
        StudyRegion? adjacency = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(dataset);
        ArgumentNullException.ThrowIfNull(column);
        Variable amounts = new VariableReader(dataset, new() { Per = reference }).Read(column).Variable;
        Column[] columns = amounts.Per is { } spread ? [new(column, amounts.Values), spread] : [new(column, amounts.Values)];
        int[] areas = dataset.Complete(columns, $"'{column}'{(reference is null ? "" : " or its reference")}");
        SpatialWeights? neighbors = null;
        if (adjacency?.SelectAll() is var (weights, covered))
        {
            int[] positions = [.. Enumerable.Range(0, covered.Count).Where(i => Array.BinarySearch(areas, covered[i]) >= 0)];
            neighbors = weights.Subset(positions);
            areas = Array.ConvertAll(positions, i => covered[i]);
        }
        Space? space = dataset.Map.HasGeometry ? dataset.Geography.Subset(areas) : null;
        return SpatialDataException.WithIds(
            i => dataset.Ids[areas[i]],
            $"'{column:@variable}'",
            () =>
                ConcentrationIndices.Compute(
                    Vectors.Pick(columns[0].Values.Span, areas),
                    reference is null ? [] : Vectors.Pick(columns[1].Values.Span, areas),
                    space,
                    neighbors,
                    cancellationToken
                )
        );
    }
}
