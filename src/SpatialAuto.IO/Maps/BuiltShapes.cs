namespace SpatialAuto.IO;

/// <summary>A file's shapes, or why it has none that can be used. Its attributes still serve with neighbors from elsewhere.</summary>
internal sealed record BuiltShapes(ShapeList? Shapes, Message? Problem)
{
    /// <summary>Builds one shape for each record, naming the record in any error.</summary>
    public static BuiltShapes Of(string path, int count, int vertexCapacity, TableOptions options, Action<ShapeListBuilder, int> add)
    {
        ShapeList Build()
        {
            Limits.CheckAreas(count);
            var builder = new ShapeListBuilder(vertexCapacity);
            for (int record = 0; record < count; record++)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                add(builder, record);
                builder.EndArea();
            }
            return builder.Build();
        }

        try
        {
            return new(SpatialDataException.WithIds(record => $"record {record + 1}", $"{path:@file}", Build), null);
        }
        catch (SpatialDataException error) when (error.Code == Labels.Of(Code.UnsuitableShapes))
        {
            return new(null, error.Text);
        }
    }
}
