using Brink.Problems;

namespace Brink.Cli.Disguises;

/// <summary>The true formulas under a disguise. They work in a batch of their own, which no solver sees.</summary>
/// <param name="truth">The undisguised problem.</param>
/// <param name="hardRows">For each hard row, its place in the true problem and in the disguised one.</param>
internal abstract class WrappedFormulas(ProblemLayout truth, (int True, int Shown)[] hardRows) : IFormulas
{
    private readonly IFormulas _formulas = truth.Parts.Formulas!();
    private Batch _own = new(truth, 1);

    public bool AreKnown => false;

    protected Row[] Rows => truth.Rows;

    public static int[] HardRowsOf(ProblemLayout layout) =>
        [.. Enumerable.Range(0, layout.Rows.Length).Where(j => layout.Rows[j].Hard)];

    public void Screen(Batch batch)
    {
        Load(batch);
        _formulas.Screen(_own);
        foreach (var (from, to) in hardRows)
        {
            _own.Column(_own.Rows, from).CopyTo(batch.Column(batch.Rows, to));
        }
    }

    public void Score(Batch batch)
    {
        Load(batch);
        Prepare(_own);
        _formulas.Score(_own);
        Show(_own, batch);
    }

    /// <summary>May change the points before they are scored.</summary>
    protected virtual void Prepare(Batch own)
    {
    }

    /// <summary>Fills the objective and the rows that are not hard with what the solver may see.</summary>
    protected abstract void Show(Batch own, Batch shown);

    private void Load(Batch batch)
    {
        _own = _own.Stride >= batch.Stride ? _own : new Batch(truth, batch.Stride);
        _own.Count = batch.Count;
        for (var i = 0; i < batch.VariableCount; i++)
        {
            batch.Column(batch.Values, i).CopyTo(_own.Column(_own.Values, i));
        }

        for (var i = 0; i < batch.OutputCount; i++)
        {
            batch.Column(batch.Outputs, i).CopyTo(_own.Column(_own.Outputs, i));
        }
    }
}
