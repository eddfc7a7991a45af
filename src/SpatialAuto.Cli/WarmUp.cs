namespace SpatialAuto.Cli;

/// <summary>
/// On a small map, most of a run is the runtime loading types and compiling kernels. A spare core does that for the
/// statistics and the output, on a toy grid, while the main thread parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (args is ["global" or "local", _, _, ..] && Environment.ProcessorCount > 1)
            new Thread(() => Run(args)) { IsBackground = true }.Start();
    }

    /// <summary>The arguments only hint at what will be needed, so a wrong guess costs nothing but time.</summary>
    public static void Run(string[] args)
    {
        AreaMap grid = AreaMap.Grid(4, 3);
        bool hasReliability = Array.Exists(args, word => word is "--per" or "--population" or "--se");
        var variable = new Variable("", grid.Numbers("id")) { Per = hasReliability ? new("", grid.Numbers("column")) : null };
        StudySample sample = new StudyRegion(grid.Ids, Contiguity.Queen(grid.Geometries)).Select(variable);
        var options = new TestOptions { Permutations = 8, Threads = 1 };
        ResultTable table =
            args[0] == "local"
                ? ResultTables.Local(grid.Ids, [("", LocalAnalysis.Run(sample, new(options)))])
                : ResultTables.Global(GlobalAnalysis.Run(sample, new(options)).Select(result => ("", result)));
        if (Array.Exists(args, word => word is "--out" or "--format"))
            table.WriteCsv(Stream.Null, options: options);
        else
            table.WriteText(TextWriter.Null);
    }
}
