namespace SpatialAuto.Cli;

/// <summary>Runs a command once for each group of <c>--by</c>. One that fails is reported, and the others still run.</summary>
internal static class Groups
{
    /// <summary>A command whose results go through <see cref="Output"/>, which gathers them and writes them together.</summary>
    public static Action<Invocation> Repeating(Action<Invocation> command) =>
        call =>
        {
            ForEach(call, () => command(call));
            call.Output.WriteGroups();
        };

    public static void ForEach(Invocation call, Action run)
    {
        if (call.Text(InputFlags.By) is not { } column)
        {
            run();
            return;
        }
        call.Refuse("does not go with --by", InputFlags.Grid);
        IReadOnlyList<DatasetGroup> groups = Dataset.OpenGroups(InputFlags.RequireMap(call), column, InputFlags.Read(call));
        call.Gate.Groups = groups.Count;
        call.Gate.Expect(variables: 1);
        int finished = 0;
        IProgress<double> loop = call.Messages.FollowLoop();
        foreach ((int index, DatasetGroup group) in groups.Index())
        {
            call.Messages.Group = $"{column} {group.Name}";
            try
            {
                if (call.Has(ValueFlags.Label))
                    call.Messages.AwaitNames();
                call.Group = (group.Name, group.Open());
                call.Opened = call.Group.Value.Dataset;
                if (VariableReader.IsBaseline(call.Group.Value.Dataset, new() { Minus = call.Text(ValueFlags.Minus) }) && groups.Count > 1)
                    continue;
                run();
                finished++;
            }
            catch (SpatialDataException error) when (finished > 0 || group != groups[^1])
            {
                call.Messages.Error(error);
            }
            loop.Report((index + 1.0) / groups.Count);
        }
        call.Messages.UseNames(null);
        call.Group = null;
        call.Messages.Group = null;
    }
}
