using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SpatialAuto.IO.Tests;

/// <summary>GDAL writes rasters over types, layouts, compressions, byte orders and sparseness. Every cell must read as GDAL reads it.</summary>
public sealed class RasterPeerTests : FileTest
{
    // Not a whole number of tiles, and enough values to fill LZW's table.
    private const int Columns = 75;
    private const int Rows = 70;
    private const int Bands = 2;

    [ProgramTheory("gdal_translate")]
    [InlineData("Byte"), InlineData("Int16"), InlineData("UInt16"), InlineData("Int32"), InlineData("UInt32")]
    [InlineData("Int64"), InlineData("UInt64"), InlineData("Float32"), InlineData("Float64")]
    public void EveryLayoutReadsAsGdalReadsIt(string type)
    {
        var random = new Random(type.Sum(letter => letter));
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        WriteSource(type == "Byte" ? 250 : 30_000, signed: type[0] is 'I' or 'F');
        foreach (string compression in new[] { "NONE", "LZW", "DEFLATE", "PACKBITS", "ZSTD" })
        {
            string predictor = compression is "NONE" or "PACKBITS" ? "1" : Any("1", "2", type[0] == 'F' ? "3" : "2");
            string options =
                $"-ot {type} -co COMPRESS={compression} -co PREDICTOR={predictor} -co INTERLEAVE={Any("BAND", "PIXEL")} "
                + $"-co ENDIANNESS={Any("LITTLE", "BIG")} -co BIGTIFF={Any("YES", "NO")} -co SPARSE_OK={Any("TRUE", "FALSE")} "
                + Any("-co BLOCKYSIZE=70", "-co BLOCKYSIZE=8", "-co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16");
            Gdal("gdal_translate", $"-q {options} source.bin r.tif");
            Gdal("gdal_translate", "-q -of ENVI -ot Float64 -co INTERLEAVE=BSQ r.tif read.bin");
            double[] expected = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Folder.At("read.bin"))).ToArray();
            double[] read = [.. MapFile.Read(Folder.At("r.tif")).Attributes.Columns.SelectMany(column => column.Numbers())];
            Assert.True(expected.SequenceEqual(read), options);
        }
    }

    [ProgramTheory("gdal_translate")]
    [InlineData("-a_nodata 0 -co SPARSE_OK=TRUE -co BLOCKYSIZE=8")]
    [InlineData("-a_nodata 0 -of COG -co COMPRESS=ZSTD -co BLOCKSIZE=128")]
    [InlineData("-mask 1 --config GDAL_TIFF_INTERNAL_MASK YES")]
    [InlineData("-mask 1 --config GDAL_TIFF_INTERNAL_MASK NO")]
    [InlineData("-a_nodata 0 -co PROFILE=BASELINE")]
    public void EmptyCellsAndThePlaceAreFoundWhereverGdalPutsThem(string options)
    {
        double[] values = WriteSource(250, signed: false);
        Gdal("gdal_translate", $"-q -b 1 -ot Byte -a_srs EPSG:32632 -a_ullr 1000 700 1750 0 {options} source.bin r.tif");
        AreaMap map = MapFile.Read(Folder.At("r.tif"));
        Assert.Equal(
            values[..(Columns * Rows)].Select(value => Math.Round(value)).Where(value => value != 0),
            map.Numbers("band1").ToArray()
        );
        Assert.Equal((1745, 5, 32632), (map.Geometries[^1].Centroid.X, map.Geometries[^1].Centroid.Y, map.Crs.Epsg));
    }

    [ProgramTheory("gdal_translate")]
    [InlineData(2, ""), InlineData(3, ""), InlineData(4, ""), InlineData(5, ""), InlineData(4, "-of COG -co COMPRESS=ZSTD")]
    [InlineData(2, "-co ALPHA=YES"), InlineData(4, "-colorinterp_4 alpha"), InlineData(4, "-co PHOTOMETRIC=RGB -co ALPHA=YES")]
    [InlineData(4, "-colorinterp undefined,undefined,undefined,undefined"), InlineData(5, "-co PHOTOMETRIC=RGB")]
    [InlineData(4, "-colorinterp red,green,blue,undefined -co PROFILE=BASELINE")]
    public void ABandIsAMaskJustWhereGdalTakesItForOne(int bands, string options)
    {
        const int Cells = Columns * Rows;
        WriteSource(250, signed: false, bands);
        Gdal("gdal_translate", $"-q -ot Byte {options} source.bin r.tif");
        bool hasAlpha = Gdal("gdalinfo", "r.tif").Contains("PER_DATASET ALPHA", StringComparison.Ordinal);
        Gdal("gdal_translate", "-q -of ENVI -ot Float64 -co INTERLEAVE=BSQ r.tif read.bin");
        double[][] stored = [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Folder.At("read.bin"))).ToArray().Chunk(Cells)];
        IEnumerable<double[]> expected = hasAlpha
            ? stored[..^1].Select(band => band.Where((_, cell) => stored[^1][cell] > 0).ToArray())
            : stored;
        Assert.Equal(expected, Map(Folder.At("r.tif"), id: null).Attributes.Columns.Select(column => column.Numbers()));
        Assert.Equal(hasAlpha, Said.Contains($"-colorinterp_{bands} undefined", StringComparison.Ordinal));
        if (!hasAlpha)
            return;
        Gdal("gdal_translate", $"-q -colorinterp_{bands} undefined r.tif out.tif");
        Assert.Equal(stored, MapFile.Read(Folder.At("out.tif")).Attributes.Columns.Select(column => column.Numbers()));
    }

    [ProgramTheory("gdal_translate")]
    [InlineData("-ot Byte -co COMPRESS=JPEG r.tif", "JPEG"), InlineData("-co COMPRESS=LERC r.tif", "LERC")]
    [InlineData("-ot CFloat32 r.tif", "64-bit samples"), InlineData("-ot Byte -co NBITS=4 r.tif", "4-bit samples")]
    [InlineData("-of netCDF r.nc", "netCDF"), InlineData("-of HFA r.img", "Erdas Imagine")]
    public void TheRestIsRefusedByNameWithACommand(string options, string name)
    {
        WriteSource(10, signed: false);
        string file = options.Split(' ')[^1];
        Gdal("gdal_translate", $"-q -b 1 {options[..^file.Length]} source.bin {file}");
        Check.Refused(() => MapFile.Read(Folder.At(file)), name, "gdal_translate");
    }

    [ProgramTheory("gdal_translate")]
    [InlineData("R&D <x>")]
    public void GdalShowsTheBandsNames(string name)
    {
        AreaMap map = MapFile.Read(Folder.Write("r.asc", "ncols 3\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\n1 2 7\n4 3 9\n"));
        LocalResults results = LocalMoran.ExactTest(map.Numbers("band1"), Dataset.FromMap(map).Region().SelectAll().Weights);
        ResultTables.Local(map.Ids, [(name, results), ("other", results)]).WriteMap(Folder.At("r.tif"), map);
        Check.Mentions(Gdal("gdalinfo", "r.tif"), $"Description = {name} x");
    }

    /// <summary>The first rows are zero, so that a sparse file leaves them out.</summary>
    private double[] WriteSource(int largest, bool signed, int bands = Bands)
    {
        var random = new Random(1);
        double Draw() => (1 + largest * random.NextDouble()) * (signed && random.Next(2) == 0 ? -1 : 1);
        double[] values = [.. Enumerable.Range(0, bands * Columns * Rows).Select(cell => cell / Columns % Rows < 17 ? 0 : Draw())];
        Folder.Write("source.bin", MemoryMarshal.AsBytes(values.AsSpan()).ToArray());
        Folder.Write(
            "source.hdr",
            $"ENVI\nsamples = {Columns}\nlines = {Rows}\nbands = {bands}\ndata type = 5\ninterleave = bsq\nbyte order = 0\n"
        );
        return values;
    }

    private string Gdal(string program, string arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder.Root, RedirectStandardOutput = true }
        );
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} {arguments}");
        return output;
    }
}
