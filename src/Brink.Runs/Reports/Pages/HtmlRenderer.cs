using System.Net;
using System.Text;

namespace Brink.Runs.Reports.Pages;

/// <summary>
/// Lays blocks out as one page that needs no network and runs no script. All text passes through <see cref="Escape"/>.
/// </summary>
internal sealed class HtmlRenderer
{
    private const int LongCell = 26;
    private const int LongestText = 600;
    private const int MostPlainColumns = 3;

    private readonly StringBuilder _html = new();
    private int _plots;

    public static string Render(string title, IEnumerable<Block> blocks)
    {
        var page = new HtmlRenderer();
        page.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {PageStyle.Css}
            </style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            """);
        foreach (var block in blocks)
        {
            page.Write(block);
        }

        return page._html.Append("</body>\n</html>\n").ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(PlainText.Shorten(text, LongestText));

    private static string EscapeLines(string text) => WebUtility.HtmlEncode(PlainText.SafeLines(text));

    // On a phone each row of a wide table is a card, whose cells carry their columns' titles.
    private static bool IsWide(Table table) => table.Columns.Count + (table.Gauges is null ? 0 : 1) > MostPlainColumns;

    private static string LabelOf(Table table, string title) => IsWide(table) ? $" data-label=\"{Escape(title)}\"" : "";

    private static string Cell(string tag, Column column, string text, string label = "")
    {
        var isLong = text.Length > LongCell;
        var kind = !isLong && !column.IsNumeric ? ""
            : $" class=\"{(!isLong ? "number" : column.IsNumeric ? "number long" : "long")}\"";
        return $"<{tag}{kind}{label}>{Escape(text)}</{tag}>";
    }

    private static string Picture(Gauge gauge)
    {
        var place = $"left:{Figures.Fixed(100 * gauge.From, 1)}%;width:{Figures.Fixed(100 * (gauge.To - gauge.From), 1)}%";
        return $"""<div class="gauge"><i class="{(gauge.IsBad ? "bad" : "good")}" style="{place}"></i></div>""";
    }

    private static string LegendItem(Curve curve)
    {
        var dashes = string.Join(' ',
            Palette.DashesOf(curve).Select(length => Figures.Number(2 * length)).DefaultIfEmpty("none"));
        var stroke = $"""<path d="M0 5H24" stroke="{Palette.ColourOf(curve)}" stroke-width="3" stroke-dasharray="{dashes}"/>""";
        var shape = curve.Style switch
        {
            CurveStyle.Diamond => "M7 5l5-5 5 5-5 5z",
            CurveStyle.Crosses => "M8 1l8 8m0-8l-8 8",
            _ => "M8 5a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
        };
        var paint = curve.Style is CurveStyle.Rings or CurveStyle.Crosses ? "fill=\"none\" stroke-width=\"1.5\" stroke" : "fill";
        var sign = curve.IsScatter ? $"""<path d="{shape}" {paint}="{Palette.ColourOf(curve)}"/>""" : stroke;
        return $"""<li><svg width="24" height="10" aria-hidden="true">{sign}</svg>{Escape(curve.Label!)}</li>""";
    }

    private void Write(string line) => _html.Append(line).Append('\n');

    private void Write(string opening, IEnumerable<string> parts, string closing) =>
        Write(opening + string.Concat(parts) + closing);

    private void Write(Block block)
    {
        switch (block)
        {
            case Heading heading:
                Write($"<h2>{Escape(heading.Text)}</h2>");
                break;
            case Subheading heading:
                Write($"<h3>{Escape(heading.Text)}</h3>");
                break;
            case Paragraph paragraph:
                Write($"<p>{EscapeLines(paragraph.Text)}</p>");
                break;
            case Facts facts:
                Write("<dl>",
                    facts.Items.Select(item => $"<dt>{Escape(item.Label)}</dt><dd>{EscapeLines(item.Value)}</dd>"), "</dl>");
                break;
            case Table { Rows.Count: > 0 } table:
                WriteTable(table);
                break;
            case Charts { Items: [var first, ..] } charts:
                Write($"""<div class="charts {first.Shape.ToString().ToLowerInvariant()}">""",
                    charts.Items.Select(Figure), "</div>");
                break;
        }
    }

    private void WriteTable(Table table)
    {
        var titles = table.Columns.Select(column => Cell("th", column, column.Title));
        Write($"""<div class="table{(IsWide(table) ? " cards" : "")}"><table>""");
        Write("<thead><tr>",
            table.Gauges is var (title, _) ? titles.Append($"<th>{Escape(title)}</th>") : titles, "</tr></thead>");
        foreach (var (index, row) in table.Rows.Index())
        {
            var cells = row.Select((text, i) => Cell("td", table.Columns[i], text, LabelOf(table, table.Columns[i].Title)));
            var picture = table.Gauges?.Rows[index] is { } gauge ? Picture(gauge) : "";
            Write("<tr>",
                table.Gauges is var (name, _) ? cells.Append($"<td{LabelOf(table, name)}>{picture}</td>") : cells, "</tr>");
        }

        Write("</table></div>");
    }

    private string Figure(Chart chart)
    {
        var items = string.Concat(chart.Curves.Where(curve => curve.Label is not null).Select(LegendItem));
        var legend = items.Length > 0 ? $"""<ul class="legend">{items}</ul>""" : "";
        var body = chart.IsEmpty ? $"""<p class="empty">{Escape(chart.WhenEmpty)}</p>"""
            : ChartSvg.Inline(chart, FormattableString.Invariant($"plot{++_plots}")) + legend;
        return $"\n<figure><figcaption>{Escape(chart.Title)}</figcaption>{body}</figure>";
    }
}
