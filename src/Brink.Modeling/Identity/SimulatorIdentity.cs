using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Templates;
using Brink.Modeling.Text;

namespace Brink.Modeling.Identity;

/// <summary>
/// The parts of a problem's identity that decide what its simulator answers. Run files store them, so they must never change.
/// </summary>
internal static class SimulatorIdentity
{
    public static IEnumerable<(string Part, string Digest)> PartsOf(SimulatorPlan plan)
    {
        var s = plan.Settings;
        string?[][] settings =
        [
            s.Seed is null ? [s.Mode.ToString(), s.Version] : [s.Mode.ToString(), s.Version, s.Seed],
            [.. plan.Templates.Select(template => template.File.Target)],
            [.. plan.Copies.Select(file => file.Target)],
            [.. s.Env.OrderBy(pair => pair.Key, StringComparer.Ordinal).Select(pair => $"{pair.Key}={pair.Value}")],
            .. s.Commands.Select(command => command.ToArray()),
        ];
        return
        [
            (ProblemIdentity.Simulator, Digest.Of(settings.Select(Digest.Of))),
            .. s.Outputs.Select(output => (ProblemIdentity.Output + output.Name, DigestOf(output))),
            .. plan.Templates.Select(template => template.File).Concat(plan.Copies).SelectMany(FilesIn).Concat(NamedFiles(plan))
                .DistinctBy(file => file.Target).Select(file => (ProblemIdentity.File + file.Target, Digest.OfFile(file.Source))),
        ];
    }

    // A reduction is added only where there is one, so that other outputs keep the digests that run files hold.
    private static string DigestOf(SimulatorOutput output) => Digest.Of(
    [
        output.Size is { } size ? TypedNumber.Text(size) : null, output.File, output.Key, output.Pattern,
        .. output.Reduce is { } reduction ? [reduction.ToString()] : Array.Empty<string>(),
    ]);

    private static IEnumerable<InputFile> FilesIn(InputFile input) => !Directory.Exists(input.Source) ? [input]
        : Directory.GetFileSystemEntries(input.Source).Where(InputFile.Counts)
            .SelectMany(entry => FilesIn(new(entry, $"{input.Target}/{Path.GetFileName(entry)}")));

    // Empty files are left out: they are logs that are yet to be written, or devices.
    private static IEnumerable<InputFile> NamedFiles(SimulatorPlan plan) =>
        from command in plan.Settings.Commands.Zip(plan.Commands)
        from word in command.First.Index()
        let template = command.Second[word.Index]
        from spelling in template.IsConstant ? [word.Item] : template.Spellings.Select(text => Relative(text, plan.Folder))
            .Prepend(word.Item)
        from name in NamesIn(spelling)
        let path = name.Replace(Template.ProblemFolder, plan.Folder, StringComparison.Ordinal)
        where path.Length > 0 && (plan.Settings.Mode != SimulatorMode.Files || word.Index == 0 || Path.IsPathRooted(path))
        let file = new FileInfo(Path.Combine(plan.Folder, path))
        where file.Exists && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Exists: true, Length: > 0 }
        select new InputFile(file.FullName,
            SimulatorPlan.Portable(name.Replace(Template.ProblemFolder, "", StringComparison.Ordinal)));

    // A part's name must not depend on where the problem lies.
    private static string Relative(string text, string folder) =>
        text.Replace(folder + "/", Template.ProblemFolder + "/", StringComparison.Ordinal)
            .Replace(folder + "\\", Template.ProblemFolder + "/", StringComparison.Ordinal);

    // The word itself, and what it may hold as --config=a.cfg or as a shell's line, short of where that sends its output.
    private static IEnumerable<string> NamesIn(string word) =>
        word.Split('>')[0].Split([' ', '=', '<', ';', '"', '\''], StringSplitOptions.RemoveEmptyEntries).Prepend(word).Distinct();
}
