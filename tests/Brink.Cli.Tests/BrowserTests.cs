using System.Text.RegularExpressions;
using Brink.Testing;

namespace Brink.Cli.Tests;

public sealed class BrowserTests : IDisposable
{
    private const string Hostile = """
        name = "</title><script>console.error('ran')</script><img src='missing.png'>"
        minimize = "1e200 * (x - 1)^2"
        [variables]
        x = { min = -5, max = 5 }
        [constraints]
        "</td><img src=missing.png onerror=alert(1)>" = "x <= 0.5"
        """;

    // Long names, and numbers that differ only in their last digits.
    private const string Cramped = """
        [objectives]
        the_cost_of_making_and_shipping_one_unit = { minimize = "1e6 + x" }
        life = { maximize = "-1.2345e-7 - 1e-11 * (1 - x) * y" }
        noise = { minimize = "1e9 * (2 - y)" }
        [variables]
        x = { min = 0, max = 1 }
        y = { min = 1, max = 2 }
        finish = { choices = ["<img src=missing.png> and a long label", "x^{2}_{i}", "日本語の仕上げの名前です"] }
        [constraints]
        "</text><img src=missing.png> and a long name" = "x + y <= 2.5"
        """;

    // It runs in a page around the reports, which themselves allow no script.
    private const string Inspector = """
        <script>
        const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
        const inspect = page => {
          const plots = [...page.querySelectorAll('figure > svg')], faults = [];
          if (page.querySelector('script, img, [src], [href]:not([href="data:,"])')) faults.push('loads or runs something');
          if (page.documentElement.scrollWidth > page.documentElement.clientWidth) faults.push('too wide');
          if ([...page.querySelectorAll('.table')].some(table => table.scrollWidth > table.clientWidth)) faults.push('cut table');
          for (const plot of plots) {
            const frame = plot.getBoundingClientRect(), texts = [...plot.querySelectorAll('text')];
            const boxes = texts.map(text => text.getBoundingClientRect());
            const marks = [...plot.querySelectorAll('g[clip-path] :is(polyline, ellipse)')];
            const isDrawn = marks.some(mark => mark.getBBox().width > 0 && meet(mark.getBoundingClientRect(), frame));
            if (frame.width < 200 || texts.length < 4 || !isDrawn) faults.push('empty plot');
            boxes.forEach((box, i) => {
              const isInside = box.left >= frame.left && box.right <= frame.right
                && box.top >= frame.top && box.bottom <= frame.bottom;
              if (!isInside) faults.push('clipped ' + texts[i].textContent);
              if (boxes.slice(0, i).some(other => meet(box, other))) faults.push('overlapping ' + texts[i].textContent);
            });
          }
          return `${plots.length} plots, faults: ${faults.join('; ') || 'none'}`;
        };
        onload = () => document.querySelector('output').textContent =
          [...document.querySelectorAll('iframe')].map(frame => inspect(frame.contentDocument)).join('|');
        </script>
        <output></output>
        """;

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Fact]
    public async Task Reports_render_their_plots_with_no_network_and_no_console_error()
    {
        var chromium = Installed.Program("chromium", "chromium-browser", "google-chrome");
        string[][] commands =
        [
            ["solve", "g04", "--solver", "bmo", "--seed", "1"],
            ["solve", _sandbox.Write("hostile.toml", Hostile), "--solver", "es", "--seed", "1"],
            ["compare", "g04", "g06", "--solver", "bmo", "--solver", "cma", "--seeds", "4"],
            ["reproduce", "--seeds", "2"],
            ["solve", _sandbox.Write("beam.toml", Fronts.Beam.Text), "--solver", "random", "--max-evals", "500", "--seed", "1"],
            ["solve", _sandbox.Write("cramped.toml", Cramped), "--solver", "random", "--max-evals", "500", "--seed", "1"],
            ["compare", _sandbox.PathOf("beam.toml"), "--seeds", "2", "--max-evals", "50"],
            ["solve", _sandbox.Write("failing.toml", Review.Solved.Failing), "--seed", "1"],
            ["solve", _sandbox.Write("impossible.toml", Review.Solved.Impossible), "--seed", "1"],
        ];
        var frames = commands.Select((command, i) =>
        {
            Assert.Equal(i == commands.Length - 1 ? 3 : 0,
                Sandbox.Run([.. command, "--report", _sandbox.PathOf($"{i}.html")]).Code);
            return $"""<iframe src="{i}.html" width="1100"></iframe><iframe src="{i}.html" width="390"></iframe>""";
        });
        var page = _sandbox.Write("inspector.html", Inspector + string.Concat(frames));

        var reply = await Sandbox.FinishAsync(_sandbox.Start(
        [
            chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
            "--allow-file-access-from-files",
            "--enable-logging=stderr", $"--user-data-dir={_sandbox.PathOf("profile")}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--dump-dom", new Uri(page).AbsoluteUri,
        ]));

        Assert.DoesNotContain(":CONSOLE", reply.Error);
        int[] plots = [11, 5, 3, 7, 8, 13, 2, 4, 4];
        var found = Regex.Match(reply.Out, "<output>(.*)</output>").Groups[1].Value;
        Assert.True(plots.SelectMany(count => Enumerable.Repeat($"{count} plots, faults: none", 2))
            .SequenceEqual(found.Split('|')), found);
    }
}
