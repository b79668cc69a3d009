namespace Brink.Runs.Reports.Pages;

/// <summary>The style sheet of every page. It follows the reader's choice of light or dark.</summary>
internal static class PageStyle
{
    public const string Css = """
        :root { color-scheme: light dark; --rule: #7b838d40; --soft: #565e68; }
        @media (prefers-color-scheme: dark) { :root { --soft: #a3abb5; } }
        body { font: 15px/1.5 system-ui, sans-serif; max-width: 1120px; margin: 2rem auto; padding: 0 1.25rem; }
        h1 { font-size: 1.6rem; line-height: 1.25; }
        h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem; }
        h3 { font-size: 1rem; margin: 1.5rem 0 .4rem; }
        h1, h2, h3, p, dd, figcaption, li { overflow-wrap: anywhere; }
        p, dd { white-space: pre-wrap; max-width: 52rem; }
        dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .15rem 1.5rem; }
        dt { color: var(--soft); }
        dd { margin: 0; }
        .table { overflow-x: auto; margin: .8rem 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .7rem; border-bottom: 1px solid var(--rule); text-align: left; }
        th { color: var(--soft); font-weight: 600; vertical-align: bottom; }
        td { white-space: nowrap; }
        .long { white-space: normal; overflow-wrap: anywhere; min-width: 9rem; }
        .number { text-align: right; }
        .gauge { position: relative; width: 9rem; height: 6px; margin: 0 6px; border-radius: 3px; background: var(--rule); }
        .gauge i { position: absolute; top: -2px; height: 10px; padding: 0 5px; margin-left: -5px; border-radius: 5px; }
        .gauge .good { background: #2a84d2; }
        .gauge .bad { background: #e04848; }
        .gauge { print-color-adjust: exact; }
        .charts { display: grid; gap: 1.5rem; margin: 1rem 0; }
        .half { grid-template-columns: repeat(auto-fill, minmax(min(440px, 100%), 1fr)); }
        .half > figure:only-child { grid-column: 1 / -1; max-width: 680px; }
        .square { grid-template-columns: repeat(auto-fill, minmax(280px, 1fr)); max-width: 1000px; }
        .wide { max-width: 900px; }
        figure { margin: 0; min-width: 0; break-inside: avoid; }
        figcaption { font-weight: 600; }
        figure > svg { display: block; width: 100%; height: auto; }
        svg text { fill: var(--soft); }
        .legend { display: flex; flex-wrap: wrap; gap: .1rem .7rem; justify-content: center; margin: 0; padding: 0; }
        .legend li { list-style: none; font-size: .9rem; }
        .legend svg { margin-right: .2rem; }
        .empty { color: var(--soft); border: 1px dashed var(--rule); padding: 2rem 1rem; text-align: center; }
        @media (max-width: 900px) {
          td, th { white-space: normal; overflow-wrap: anywhere; }
          .long { min-width: 0; }
          td, th { padding: .25rem .4rem; }
        }
        @media print { table { font-size: .75rem; } .gauge { width: 4rem; } td.number { white-space: nowrap; } }
        @media screen and (max-width: 900px) {
          .cards thead, .cards td:empty { display: none; }
          .cards table, .cards tbody, .cards tr { display: block; }
          .cards tr { border-bottom: 1px solid var(--rule); padding: .4rem 0; }
          .cards td { display: grid; grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); gap: .8rem; align-items: center; }
          .cards td { border: 0; padding: .05rem 0; text-align: left; }
          .cards td:first-child { font-weight: 600; }
          .cards td::before { content: attr(data-label); color: var(--soft); font-weight: 400; align-self: start; }
        }
        @media (max-width: 560px) { dl { display: block; } dd { margin-bottom: .4rem; } }
        """;
}
