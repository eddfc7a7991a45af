using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SpatialAuto.Reporting.Tests;

/// <summary>A sound value of each type that the public calls take, so that a test can spoil one argument at a time.</summary>
internal sealed class SampleArguments
{
    private readonly List<object> values;
    private readonly TempFolder folder;

    public SampleArguments(TempFolder folder)
    {
        this.folder = folder;
        Dataset data = Dataset.FromMap(AreaMap.Grid(3, 3));
        double[] x = [3, 1, 4, 1, 5, 9, 2, 6, 5];
        StudyRegion region = data.Region();
        StudySample sample = region.Select(new("x", x));
        Report report = Report.Analyze(sample, new() { Permutations = 9 });
        var column = new Column("x", x);
        values =
        [
            x,
            "id",
            data,
            data.Map,
            data.Ids,
            data.Map.Geometries,
            data.Map.Attributes,
            data.Map.Attributes.Columns[0],
            data.Geography,
            region,
            sample,
            sample.Variable,
            sample.Weights,
            report,
            report.Local,
            report.Global,
            report.Global[0],
            column,
            new[] { new Column("id", data.Map.Numbers("id")), column },
            Enumerable.Range(0, 9).ToArray(),
            new NamedSpace("geography", data.Geography),
            DistanceMatrix.Compute(9, data.Geography.Distance),
            new EventCounts(x, data.Map.Numbers("id")),
            ErrorVariances.FromPopulation(x),
            ErrorVariances.FromPopulation(x).Fit(x),
            RegressionFit.Fit(x, new Column("row", data.Map.Numbers("row"))),
            new LinearVariogram(data.Geography),
            AttainableBounds.Of(sample.Weights),
            WeightsSpec.Parse("queen"),
            new Basemap(data.Map.Geometries, IsGeographic: false),
            ResultTables.Local(data.Ids, [("x", report.Local)]),
            Correlogram.ByOrder(sample, 1),
            Calibration.Run(sample.Weights, x, new() { Replicates = 1 }),
            CriticalValues.ForData(x, sample.Weights, new() { Permutations = 999 }),
            new RunOptions(),
            new TestOptions { Permutations = 9 },
            new CalibrationOptions { Replicates = 1, Permutations = 9 },
            new ShuffleOptions { Replicates = 1, Permutations = 9 },
            new CriticalValueOptions { Datasets = 2, Permutations = 999 },
            new Notice(false, ""),
            new SpatialDataException(""),
            new InvalidOptionException(""),
            new Func<int, int, double>((_, _) => 1),
            new Action<Stream>(_ => { }),
            Stream.Null,
            TextWriter.Null,
        ];
    }

    /// <summary>The methods, constructors and option setters that we wrote. A plain record only carries its values to such a call.</summary>
    public static IEnumerable<MethodBase> CallsOf(Type type)
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        if (type.IsEnum || type.IsInterface || type.IsGenericType)
            return [];
        bool isPlain = type.GetMethod("Deconstruct", Own) is not null || type.IsAssignableTo(typeof(Exception));
        return type.GetMethods(Own)
            .Concat<MethodBase>(isPlain ? [] : type.GetConstructors())
            .Where(method => !method.IsGenericMethod && !method.IsDefined(typeof(CompilerGeneratedAttribute)) && !method.IsAbstract);
    }

    public object For(ParameterInfo parameter) =>
        parameter.Name == "path" ? folder.At("file.csv")
        : parameter.ParameterType == typeof(int) ? 3
        : parameter.ParameterType == typeof(double) ? 0.5
        : Of(parameter.ParameterType) ?? (parameter.HasDefaultValue ? parameter.DefaultValue : null);

    /// <summary>Reflection cannot pass or return a span, and an expression can.</summary>
    public void Call(MethodBase method, object[] arguments)
    {
        static Expression Pass(object value, Type type) =>
            value is null ? Expression.Default(type) : Expression.Convert(Expression.Constant(value), type);
        Expression[] passed = [.. arguments.Zip(method.GetParameters(), (value, parameter) => Pass(value, parameter.ParameterType))];
        Type owner = method.DeclaringType;
        Expression call = method is ConstructorInfo constructor
            ? Expression.New(constructor, passed)
            : Expression.Call(
                method.IsStatic ? null : Pass(Of(owner) ?? RuntimeHelpers.GetUninitializedObject(owner), owner),
                (MethodInfo)method,
                passed
            );
        Expression.Lambda<Action>(call).Compile()();
    }

    private object Of(Type type)
    {
        Type item = type.GenericTypeArguments.FirstOrDefault();
        if (type.IsByRefLike)
            type = item.MakeArrayType();
        return values.Find(value => value.GetType() == type)
            ?? values.Find(type.IsInstanceOfType)
            ?? (type.IsInterface && item is not null ? Array.CreateInstance(item, 0) : null);
    }
}
