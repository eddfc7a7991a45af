using System.Globalization;
using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>Numbers are written and read as bytes exactly as the runtime does it.</summary>
public class NumberBytesTests : FileTest
{
    [Fact]
    public void ShortestDecimalsAreTheRuntimes()
    {
        var random = new Random(1);
        byte[] buffer = new byte[ShortestDecimal.MostBytes];
        void Compare(double number) =>
            Assert.Equal(
                number.ToString(CultureInfo.InvariantCulture),
                Encoding.ASCII.GetString(buffer, 0, ShortestDecimal.Write(number, buffer))
            );
        for (int trial = 0; trial < 100_000; trial++)
        {
            double any = Math.ScaleB(1 + random.NextDouble(), random.Next(-45, 60));
            double fewDigits = double.Parse($"{random.Next(1, 1000)}e{random.Next(-15, 16)}", CultureInfo.InvariantCulture);

            // With few bits, a number can lie midway between two shortest decimals.
            double fewBits = Math.ScaleB(random.NextInt64(1, 1L << random.Next(1, 54)), -random.Next(60));
            foreach (double number in new[] { any, -any, fewDigits, Math.BitIncrement(fewDigits), Math.BitDecrement(fewDigits), fewBits })
                Compare(number);
        }
        foreach (double number in new[] { 0, -0.0, 1, 0.5, double.Epsilon, double.MaxValue, double.MinValue, -2.2250738585072014E-308 })
            Compare(number);
    }

    [Fact]
    public void PlainNumbersAreCorrectlyRounded()
    {
        var random = new Random(2);
        string Digits(int most) => string.Concat(random.GetItems([.. "0123456789"], random.Next(1, most)));
        for (int trial = 0; trial < 50_000; trial++)
        {
            string[] exponents = ["", $"e+{random.Next(40):00}", $"E-{random.Next(40):000}", $"e{random.Next(9)}"];
            string text = $"{(trial % 2 == 0 ? "-" : "")}{Digits(9)}{(trial % 3 == 0 ? "" : "." + Digits(12))}{exponents[random.Next(4)]}";
            Assert.True(PlainNumber.TryParse(Encoding.ASCII.GetBytes(text), out double value, out _), text);
            Assert.Equal((text, double.Parse(text, CultureInfo.InvariantCulture)), (text, value));
        }
    }

    [Fact]
    public void StoredNumbersAreThoseOfTheCarefulReading()
    {
        string[] cells = ["7", "  -2.500", "100", "10.", ".000", "1.234", "1.50e+002", "2.5E-10", "", "*****", "NaN", "1,5", "1e999", "+3"];
        static string Outcome(Table table) =>
            Record.Exception(table.Columns[1].Numbers)?.Message ?? string.Join(' ', table.Columns[1].Numbers());
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] file = Dbf(
                "id:C value:N",
                [.. random.GetItems(cells, 3).Select((cell, row) => $"{(row == trial % 5 ? "*" : "")}a|{cell}")]
            );

            // A mark for missing values takes the careful reading.
            Assert.Equal(
                Outcome(Table.Parse(file, "t.dbf", null, new() { MissingMarks = ["none"] })),
                Outcome(Table.Parse(file, "t.dbf", null, new()))
            );
        }
    }
}
