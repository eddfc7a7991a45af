namespace SpatialAuto.Reporting;

/// <summary>A methods paragraph as it is being written: its sentences, the same facts as data, and the works that it cites.</summary>
internal sealed class MethodsText
{
    private readonly List<string> sentences = [];
    private readonly List<(string Name, object Value)> facts = [];
    private readonly SortedSet<string> references = new(StringComparer.OrdinalIgnoreCase);

    public void Say(string sentence) => sentences.Add(sentence);

    /// <summary>For what several tests have in common.</summary>
    public void SayOnce(string sentence)
    {
        if (!sentences.Contains(sentence))
            Say(sentence);
    }

    public bool Has(string fact) => facts.Exists(known => known.Name == fact);

    /// <summary>The first value of a name stands, and a null is no fact.</summary>
    public void Record(string name, object? value)
    {
        if (value is not null)
            facts.Add((name, value));
    }

    /// <summary>The citation in parentheses after a space, or nothing.</summary>
    public string Cite(Reference? reference)
    {
        if (reference is null)
            return "";
        references.Add(reference.Entry);
        return $" ({reference.Citation})";
    }

    public Notice ToNotice()
    {
        string version = typeof(MethodsText).Assembly.GetName().Version?.ToString(3) ?? "";
        Message message = Message.Of($"{string.Join(' ', sentences)} The software was SpatialAuto {version:@version}.");
        foreach ((string name, object value) in facts.Append(("references", Require.Frozen(references))))
            message.AppendFormatted(new Phrase("", value), $"@{name}");
        return Notice.Of(isWarning: false, Code.Methods, message);
    }
}
