using System.Reflection;
using System.Text.RegularExpressions;
using Brink.Testing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Brink.Docs.Tests;

/// <summary>
/// Each C# block is a program. One that states no problem of its own goes on with the page's last, or the README's.
/// </summary>
public sealed class CSharpTests
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks; global using Brink;
        """;

    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(path => Regex.IsMatch(Path.GetFileName(path), @"^(System|Temporalio|Brink(\.(Modeling|Runs|Cluster))?\.dll)"))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Places => Page.PlacesOf("csharp");

    [Theory]
    [MemberData(nameof(Places))]
    public void An_example_compiles_and_finds_a_feasible_point(string page, int line)
    {
        var example = new Page(page).At(line);
        var earlier = new Page("README.md").Examples.Concat(new Page(page).Examples.Where(each => each.Line < line));
        var given = ProblemOf(example) is null ? earlier.Select(ProblemOf).Last(problem => problem is not null) : "";

        var program = Compile(example.Text.Insert(Regex.Match(example.Text, @"\A(using [\w.]+;\n)*").Length, given + "\n"));

        if (!example.IsFragment)
        {
            _ = example.Text.Contains("python3", StringComparison.Ordinal) ? Installed.Python : null;
            Assert.DoesNotMatch(@"\A\z|NOT FEASIBLE|NaN|The run stopped", Run(program));
        }
    }

    [Fact]
    public void The_plug_in_example_is_the_one_in_the_examples_folder() => Assert.Contains(
        new Page("docs/solvers.md").Examples.Single(example => example.Language == "csharp").Text.Split('\n', 2)[1],
        File.ReadAllText(ScratchFolder.InRepository("examples/plug-ins/Program.cs")));

    [Fact]
    public void The_first_page_says_what_its_program_prints()
    {
        var page = new Page("docs/README.md");

        var printed = Run(Compile(page.Examples.Single(example => example.Language == "csharp").Text));

        Assert.Contains($"It prints `{printed.Trim().Replace(',', '.')}`", page.Prose);
    }

    [Fact]
    public void The_job_on_records_takes_under_15_lines() =>
        Assert.InRange(new Page("docs/records.md").Examples.First().Text.Count('\n'), 1, 14);

    private static string ProblemOf(Example example) => example.Language != "csharp" ? null
        : CSharpSyntaxTree.ParseText(example.Text).GetRoot().DescendantNodes().OfType<LocalDeclarationStatementSyntax>()
            .FirstOrDefault(statement => statement.Declaration.Variables[0].Identifier.Text == "problem")?.ToString();

    private static MethodInfo Compile(string source)
    {
        var compilation = CSharpCompilation.Create(
            "Example", [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source)], Libraries,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using var image = new MemoryStream();
        var faults = compilation.Emit(image).Diagnostics.Where(fault => fault.Severity >= DiagnosticSeverity.Warning);
        Assert.Equal("", string.Join('\n', faults));
        return Assembly.Load(image.ToArray()).EntryPoint;
    }

    private static string Run(MethodInfo program)
    {
        using var folder = new ReadersFolder();
        using var printed = new StringWriter();
        var console = Console.Out;
        Console.SetOut(printed);
        try
        {
            Task.Run(() => program.Invoke(null, [Array.Empty<string>()])).Wait();
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}
