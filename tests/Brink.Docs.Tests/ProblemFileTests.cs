using Brink.Cli.Commands;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Testing;

namespace Brink.Docs.Tests;

public sealed class ProblemFileTests
{
    public static TheoryData<string, int> Places => Page.PlacesOf("toml");

    private static IEnumerable<string> ExampleFiles =>
        Directory.GetFiles(ScratchFolder.InRepository("examples"), "*.toml", SearchOption.AllDirectories);

    [Theory]
    [MemberData(nameof(Places))]
    public void An_example_loads_without_a_warning(string page, int line)
    {
        var example = new Page(page).At(line);
        if (example.IsFragment)
        {
            Assert.NotEmpty(TomlReader.Read(new SourceText(page, example.Text)).Entries);
            return;
        }

        // One that is taken from the examples folder finds its other files there.
        var source = ExampleFiles.FirstOrDefault(path => File.ReadAllText(path).Contains(example.Text, StringComparison.Ordinal));
        using var folder = new ReadersFolder();
        foreach (var saved in new Page(page).Examples.Where(each => each.File is not null))
        {
            File.WriteAllText(saved.File, saved.Text);
        }

        var file = ProblemFile.Parse(example.Text, source);

        Assert.Empty(file.Warnings);
        Assert.NotNull(new SolveCommand().SectionOf(file).Options);
    }

    [Fact]
    public void The_readme_shows_the_file_that_it_solves() => Assert.Equal(
        File.ReadAllText(ScratchFolder.InRepository("examples/spring/spring.toml")),
        new Page("README.md").Examples.First(example => example.Language == "toml").Text);
}
