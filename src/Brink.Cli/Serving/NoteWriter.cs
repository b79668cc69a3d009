namespace Brink.Cli.Serving;

/// <summary>Takes the place of standard error, which a notebook would not show, and sends each note as a message.</summary>
internal sealed class NoteWriter(Messages messages) : StringWriter(System.Globalization.CultureInfo.InvariantCulture)
{
    private const string Warning = "warning: ", Error = "error: ";

    public override void Flush()
    {
        var note = ToString().TrimEnd();
        GetStringBuilder().Clear();
        if (note.StartsWith(Warning, StringComparison.Ordinal))
        {
            messages.Warning(note[Warning.Length..]);
        }
        else if (!note.StartsWith(Error, StringComparison.Ordinal))
        {
            // The result has any error already.
            messages.Note(note);
        }
    }
}
