using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SpatialAuto.Cli;

internal enum Level
{
    Note,
    Warning,
    Error,
}

/// <summary>The JSON form of a run's messages, for <c>--notices</c>.</summary>
internal static class NoticeLog
{
    public static void Write(Stream stream, IEnumerable<(Level Level, IDiagnostic Diagnostic)> entries, IReadOnlySet<string> lacking)
    {
        // The file is never embedded in a page, so names may stay readable.
        using var json = new Utf8JsonWriter(stream, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartArray();
        foreach ((Level level, IDiagnostic diagnostic) in entries)
        {
            json.WriteStartObject();
            json.WriteString("level", Labels.Of(level));
            json.WriteString("code", diagnostic.Code);
            json.WriteString("message", SettingFlags.Word(diagnostic, lacking));
            WriteFacts(json, diagnostic.Facts);
            WriteOptions(json, diagnostic.Settings.Where(setting => !lacking.Contains(setting.Property)));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteFacts(Utf8JsonWriter json, IReadOnlyDictionary<string, object> facts)
    {
        json.WriteStartObject("facts");
        foreach ((string name, object fact) in facts)
        {
            json.WritePropertyName(name);
            switch (fact)
            {
                case int
                or long:
                    json.WriteNumberValue(Convert.ToInt64(fact, CultureInfo.InvariantCulture));
                    break;
                case double number when double.IsFinite(number):
                    json.WriteNumberValue(number);
                    break;
                case IEnumerable<string> names:
                    json.WriteStartArray();
                    foreach (string item in names)
                        json.WriteStringValue(item);
                    json.WriteEndArray();
                    break;
                default:
                    json.WriteStringValue(Convert.ToString(fact, CultureInfo.InvariantCulture));
                    break;
            }
        }
        json.WriteEndObject();
    }

    private static void WriteOptions(Utf8JsonWriter json, IEnumerable<SettingReference> settings)
    {
        json.WriteStartArray("options");
        foreach (SettingReference setting in settings.Distinct())
        {
            // Some settings are worded as a flag with a placeholder, and one as a command.
            string flag = SettingFlags.FlagOf(setting.Property).Split(' ')[0];
            if (!flag.StartsWith("--", StringComparison.Ordinal))
                continue;
            json.WriteStartObject();
            json.WriteString("option", flag);
            json.WriteString("value", setting.Value);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
