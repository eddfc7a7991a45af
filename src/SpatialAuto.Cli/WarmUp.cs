namespace SpatialAuto.Cli;

/// <summary>
/// On a small map, most of a run is the runtime loading types and compiling kernels. A spare core does that for the
/// statistics and the output, on a toy grid, while the main thread parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (args is [("global" or "local") and var command, _, _, ..] && Environment.ProcessorCount > 1)
            new Thread(() => Run(command == "local")) { IsBackground = true }.Start();
    }

    public static void Run(bool local)
    {
        AreaMap grid = AreaMap.Grid(4, 3);
        double[] values = grid.Numbers("id");
        var region = new StudyRegion(grid.Ids, Contiguity.Queen(grid.Geometries));
        StudySample sample = region.Select(new("", values) { Per = new("", grid.Numbers("column")) });
        var options = new TestOptions { Permutations = 8, Threads = 1 };
        ResultTable table = local
            ? ResultTables.Local(grid.Ids, [("", LocalAnalysis.Run(sample, new(options)))])
            : ResultTables.Global(GlobalAnalysis.Run(sample, new(options)).Select(result => ("", result)));
        table.WriteText(TextWriter.Null);
    }
}
