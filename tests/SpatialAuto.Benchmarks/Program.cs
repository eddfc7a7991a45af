using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SpatialAuto.Benchmarks;

switch (args)
{
    case ["maps", var folder]:
        Directory.CreateDirectory(folder);
        foreach (int count in VoronoiMap.Sizes)
            VoronoiMap.Save(count, folder);
        VoronoiMap.SaveTables(folder);
        return 0;
    case ["points", var folder]:
        Directory.CreateDirectory(folder);
        PointTables.Save(folder);
        return 0;
    case ["library", var folder, .. var rest]:
        LibraryBenchmarks.Folder = Path.GetFullPath(folder);
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(7);
        BenchmarkRunner.Run<LibraryBenchmarks>(DefaultConfig.Instance.AddJob(job), rest);
        return 0;
    case ["beside", var folder, var pattern, var otherBuild]:
        BuildComparison.Run(folder, pattern, otherBuild);
        return 0;
    case ["commands", var folder, var pattern, _, ..]:
        CommandTimings.Run(folder, pattern, args[3..]);
        return 0;
    case ["waits", var folder, var pattern, var tool]:
        WaitTimings.Run(folder, pattern, tool);
        return 0;
    case ["cancel", _, ..]:
        CancelTimings.Run(args[1..]);
        return 0;
    case ["levels", var data, var map, var maps, var tests, .. var truths]:
        LevelTables.Levels(data, map, int.Parse(maps, CultureInfo.InvariantCulture), tests.Split(','), truths);
        return 0;
    case ["power", var data, var map, var maps]:
        LevelTables.Power(data, map, int.Parse(maps, CultureInfo.InvariantCulture));
        return 0;
    case ["columns", var data, var replicates, var tests]:
        LevelTables.RealColumns(data, int.Parse(replicates, CultureInfo.InvariantCulture), tests.Split(','));
        return 0;
    case ["scattered", var data, var replicates]:
        LevelTables.Scattered(data, int.Parse(replicates, CultureInfo.InvariantCulture));
        return 0;
    case ["scan-scattered", var data, var maps]:
        ScanTables.Scattered(data, int.Parse(maps, CultureInfo.InvariantCulture));
        return 0;
    case ["scan-levels", var data, var map, var maps, .. var truths]:
        ScanTables.Levels(data, map, int.Parse(maps, CultureInfo.InvariantCulture), truths);
        return 0;
    case ["scan-power", var data, var map, var maps]:
        ScanTables.Power(data, map, int.Parse(maps, CultureInfo.InvariantCulture));
        return 0;
    case ["spots", var data, var map, var maps, var events, .. var hardship]:
        double medianEvents = double.Parse(events, CultureInfo.InvariantCulture);
        SpotTables.Outlines(data, map, int.Parse(maps, CultureInfo.InvariantCulture), medianEvents, string.Concat(hardship));
        return 0;
    case ["spot-levels", var data, var map, var maps, .. var truths]:
        SpotTables.Levels(data, map, int.Parse(maps, CultureInfo.InvariantCulture), truths);
        return 0;
    case ["spot-scattered", var data, var maps]:
        SpotTables.Scattered(data, int.Parse(maps, CultureInfo.InvariantCulture));
        return 0;
    case ["gate", var data, var first, var tables, .. var cases]:
        using (GateStudy study = new(data, int.Parse(first, CultureInfo.InvariantCulture), int.Parse(tables, CultureInfo.InvariantCulture)))
            study.Run(cases);
        return 0;
    case ["outliers", var data, var map, var maps]:
        ScanTables.Outliers(data, map, int.Parse(maps, CultureInfo.InvariantCulture));
        return 0;
    case ["pairs", var data, var pairs]:
        LevelTables.Pairs(data, int.Parse(pairs, CultureInfo.InvariantCulture));
        return 0;
    default:
        Console.Error.WriteLine("usage: maps FOLDER | points FOLDER | library FOLDER [--filter GLOB] | commands FOLDER PATTERN TOOL...");
        Console.Error.WriteLine("       beside FOLDER PATTERN BUILD | waits FOLDER PATTERN TOOL | cancel FILE...");
        Console.Error.WriteLine(
            "       levels DATA MAP MAPS TESTS [TRUTHS] | power DATA MAP MAPS | columns DATA REPLICATES TESTS | pairs DATA PAIRS"
        );
        Console.Error.WriteLine("       scattered DATA MAPS | scan-scattered DATA MAPS | scan-levels DATA MAP MAPS [TRUTHS]");
        Console.Error.WriteLine("       scan-power DATA MAP MAPS | outliers DATA MAP MAPS | gate DATA FIRST TABLES [CASES]");
        Console.Error.WriteLine(
            "       spots DATA MAP MAPS EVENTS [wild|dense] | spot-levels DATA MAP MAPS [TRUTHS] | spot-scattered DATA MAPS"
        );
        return 2;
}
