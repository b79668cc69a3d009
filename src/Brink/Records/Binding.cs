namespace Brink.Records;

/// <summary>Joins a design to a point's variables, and an analysis to its outputs, in the order of their members.</summary>
internal sealed record Binding(RecordType Design, Member[] Variables, RecordType Analysis, Member[] Outputs)
{
    public IEnumerable<Output> Declared => Outputs.Select(member => new Output(member.Name, member.CheckedSize()));

    public object DesignAt(Point point) => Design.Create(Variables, point.Variables);

    public object AnalysisAt(Point point) => Analysis.Create(Outputs, point.Outputs.Values);

    public void Answer(object? analysis, Outputs outputs)
    {
        if (analysis is null)
        {
            outputs.Fail("the model returned null");
        }
        else
        {
            Analysis.Write(Outputs, analysis, outputs.Values);
        }
    }

    /// <summary>Changes the member of a name, among the design's and, if asked, the analysis's.</summary>
    public Binding With(string name, bool mayBeOutput, Func<Member, Member> change)
    {
        string[] names = [.. Variables.Concat(mayBeOutput ? Outputs : []).Select(member => member.Name)];
        Member Changed(Member member) => member.Name == name ? change(member) : member;
        var outputs = mayBeOutput ? Array.ConvertAll(Outputs, Changed) : Outputs;
        return names.Contains(name) ? this with { Variables = Array.ConvertAll(Variables, Changed), Outputs = outputs }
            : throw new InvalidInputException($"There is no member '{name}'. The members are {string.Join(", ", names)}.");
    }
}
