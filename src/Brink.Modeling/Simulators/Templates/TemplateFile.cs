using System.Text;
using Brink.Modeling.Text;

namespace Brink.Modeling.Simulators.Templates;

/// <summary>An input deck. It is read once, and written for each point in its own encoding and with its own line ends.</summary>
internal sealed record TemplateFile(InputFile File, Template Template, Encoding Encoding)
{
    private const int LargestBytes = 256 << 20;

    public static TemplateFile Read(InputFile file, string folder, Placeholders placeholders)
    {
        var bytes = new FileInfo(file.Source).Length <= LargestBytes ? System.IO.File.ReadAllBytes(file.Source)
            : throw new SimulatorSettingException("templates", $"The template '{file.Target}' is larger than 256 MB. "
                + "Move what does not change to a file that it includes, and list that under copy.");

        // A mark stays as the first character, and so is written back.
        var encoding = TextFile.EncodingOf(bytes);
        var text = encoding.GetString(bytes);

        // An editor's mark before plain ASCII says nothing, and most simulators stumble over it.
        text = bytes is [0xEF, 0xBB, 0xBF, ..] && Ascii.IsValid(bytes.AsSpan(3)) ? text[1..] : text;
        var template = Template.Parse(text, folder, placeholders, file.Target);
        return template.Labels.FirstOrDefault(label => encoding.GetString(encoding.GetBytes(label)) != label) is { } lost
            ? throw new SimulatorSettingException("templates",
                $"The template '{file.Target}' is saved in an encoding that cannot hold the label '{lost}'. Save it as UTF-8.")
            : new(file, template, encoding);
    }

    public void Write(string folder, Point point)
    {
        var path = Path.Combine(folder, File.Target);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        System.IO.File.Delete(path);
        System.IO.File.WriteAllBytes(path, Encoding.GetBytes(Template.Fill(point)));
        if (!OperatingSystem.IsWindows())
        {
            // A template may be the script that is run.
            System.IO.File.SetUnixFileMode(path, System.IO.File.GetUnixFileMode(File.Source) | UnixFileMode.UserWrite);
        }
    }
}
