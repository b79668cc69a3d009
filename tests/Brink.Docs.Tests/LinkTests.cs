using System.Text.RegularExpressions;
using Brink.Testing;

namespace Brink.Docs.Tests;

public sealed class LinkTests
{
    public static TheoryData<string> Pages => Page.Names;

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_into_the_repository_leads_somewhere(string name)
    {
        var links = Regex.Matches(new Page(name).Prose, @"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)");

        Assert.All(links, link =>
        {
            var target = link.Groups[1].Length == 0 ? name : Path.Combine(Path.GetDirectoryName(name), link.Groups[1].Value);
            Assert.True(Path.Exists(ScratchFolder.InRepository(target)), $"{target} does not exist.");
            if (link.Groups[2].Success)
            {
                Assert.Contains(link.Groups[2].Value, AnchorsOf(new Page(target)));
            }
        });
    }

    [Theory]
    [InlineData("README.md", "docs/")]
    [InlineData("docs/README.md", "")]
    public void A_first_page_leads_to_every_other(string first, string folder) => Assert.All(
        Page.Manual.Except([first]), name => Assert.Contains($"]({folder}{Path.GetFileName(name)})", new Page(first).Prose));

    [Theory]
    [MemberData(nameof(Pages))]
    public void No_block_is_empty(string name) => Assert.All(new Page(name).Examples, example => Assert.NotEmpty(example.Text));

    private static IEnumerable<string> AnchorsOf(Page page) => Regex.Matches(page.Prose, "^#+ (.*)", RegexOptions.Multiline)
        .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
