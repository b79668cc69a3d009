using System.Text;
using System.Text.RegularExpressions;
using CsCheck;

namespace Brink.Modeling.Tests.ProblemFiles;

public sealed class ResavedFileTests : IDisposable
{
    private const string Clean = """
        # Träger
        minimize = "größe^2 + 3 * µ"
        [variables]
        größe = { min = 0.5, max = 1000, integer = false }
        µ = { min = -1, max = 2 }
        [constraints]
        c = "größe * µ >= 1"
        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("brink données ");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData(65001, false, "\r\n")]
    [InlineData(65001, true, "\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\r")]
    [InlineData(1201, false, "\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Any_encoding_and_line_end_gives_the_same_text(int codePage, bool marked, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var path = Path.Combine(_folder.FullName, "mon problème.toml");
        File.WriteAllBytes(path, [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean.ReplaceLineEndings(lineEnd))]);

        var file = ProblemFile.Load(path);

        Assert.Equal(Clean, file.Text);
        AssertClean(file);
    }

    [Theory]
    [InlineData(" ", "\u00A0")]
    [InlineData(" ", "\t")]
    [InlineData(" ", "")]
    [InlineData("\"", "'")]
    [InlineData("[variables]", "  [ VARIABLES ]  # all")]
    [InlineData("minimize", "Minimise")]
    [InlineData("max", "MAX")]
    [InlineData("false", "FALSE")]
    [InlineData("0.5", ".5")]
    [InlineData("0.5", "\" 0.5 \"")]
    [InlineData("1000", "1D3")]
    [InlineData("1000", "1_000.")]
    [InlineData("-1", "−1")]
    [InlineData("{ min = -1, max = 2 }", "[-1, 2]")]
    [InlineData("{ min = -1, max = 2 }", "[-1,2]")]
    [InlineData("{ min = -1, max = 2 }", "{\n min = -1, # least\n max = 2,\n}")]
    [InlineData("µ = { min = -1, max = 2 }", "[variables.\"µ\"]\nmin = -1\nmax = 2")]
    [InlineData("* µ", "* \u03BC")]
    [InlineData("größe^2", "gro\u0308ße²")]
    [InlineData("+ 3", "\\n+ \\u0033")]
    public void Another_way_of_typing_gives_the_same_problem(string clean, string typed) =>
        AssertClean(ProblemFile.Parse(Clean.Replace(clean, typed)));

    [Fact]
    public void Names_differ_by_letter_case() =>
        Assert.Equal(-1, ProblemFile.Parse("minimize = 'σ - Σ'\n[variables]\n'σ' = {}\nΣ = {}").ObjectiveAt(1, 2));

    [Fact]
    public void Every_built_in_problem_survives_being_retyped()
    {
        foreach (var file in BuiltInProblems.Names.Select(BuiltInProblems.Load))
        {
            var typed = file.Text.Replace(" <= ", " ≤ ").Replace(" >= ", " ≥ ").Replace(" * ", " × ")
                .Replace("-", "−").Replace(", ", ",");
            typed = Regex.Replace(Regex.Replace(typed, @"\^2(?![\d.])", "²"), @"(?<![\d.])0\.(?=\d)", ".");
            typed = Regex.Replace(typed, @"(?m)^\[\w+\]|\b(min|max|sum|sqrt|size)\b", word => word.Value.ToUpperInvariant());

            var retyped = ProblemFile.Parse(
                typed.Replace("[reference.", "[REFERENCE.").Replace(' ', '\u00A0').ReplaceLineEndings("\r\n"));

            double[] point = [.. file.Reference.Point];
            Assert.Equal(point, retyped.Reference.Point);
            Assert.Equal(file.ObjectiveAt(point), retyped.ObjectiveAt(point));
            Assert.Equal(file.RowsAt(point), retyped.RowsAt(point));
        }
    }

    [Fact]
    public void A_damaged_file_loads_or_gives_a_located_error()
    {
        string[] texts =
        [
            Clean, .. Enumerable.Repeat(LetTests.EveryForm, 20),
            .. BuiltInProblems.Names.Select(name => BuiltInProblems.Load(name).Text).Where(text => text.Length < 1800),
        ];
        var insertions = Gen.OneOf(
            Gen.Char["\"'[]{}()=,.#\\\n^-+*/<>0129 xi_e²“\0\uD83D"].Select(c => c.ToString()),
            Gen.Char.Select(c => c.ToString()),
            Gen.OneOf("", "\"\"\"", "[[", "]]", "..", " for i in ", " or ", "not ", " if ", "nan", "inf", "1e308", "size = 2, ",
                "\n[let]\n", "\n[data]\n", "\\u"));
        var edits = Gen.Select(Gen.Int[0, 100_000], Gen.OneOf(0, 0, 1, 1, 3, 20, 2000), insertions).Array[1, 3];
        var refused = 0;

        Seeded.Check(Gen.Select(Gen.OneOf(texts), edits, Damage), cases: 5000, text =>
        {
            try
            {
                var file = ProblemFile.Parse(text);
                file.ObjectiveAt(new double[file.Problem.Variables.Count]);
            }
            catch (ProblemFileException error)
            {
                var lines = Text.TextFile.Normalize(text).Split('\n');
                Assert.InRange(error.Column, 1, lines[error.Line - 1].Length + 1);
                Assert.DoesNotContain(error.Message, c => char.IsControl(c) && c != '\n');
                refused++;
            }
        });

        Assert.InRange(refused, 2500, 4900);
    }

    private static string Damage(string text, (int Place, int Removed, string Inserted)[] edits) =>
        edits.Aggregate(text, (damaged, edit) =>
    {
        var place = edit.Place % (damaged.Length + 1);
        return damaged.Remove(place, Math.Min(edit.Removed, damaged.Length - place)).Insert(place, edit.Inserted);
    });

    private static void AssertClean(ProblemFile file)
    {
        Assert.Equal([new("größe") { Min = 0.5, Max = 1000 }, new Variable("µ") { Min = -1, Max = 2 }], file.Problem.Variables);
        Assert.Equal(15, file.ObjectiveAt(3, 2));
        Assert.Equal([-5], file.RowsAt(3, 2));
    }
}
