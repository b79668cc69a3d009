namespace Brink.Bench;

/// <summary>A contest for the share of the gap to the optimum that the experiments of a <see cref="LabStudy"/> close.</summary>
internal sealed record LabContest(string Name, Entrant[] Entrants) : Contest(Name, Entrants)
{
    public const string Tried = "best_tried";
    public const string Reported = "reported";

    private const int Decimals = 4;

    public override Outcome Play(Entrant entrant, Job job, Bench bench)
    {
        var study = StudyOf(job);
        var reported = new LabThroughTool(bench, study, job.Seed).Play();
        return OutcomeOf(study.GapClosed, study.GapClosedAt(reported));
    }

    public override Referee RefereeOf(Job job) => new LabReferee(job, StudyOf(job));

    private static LabStudy StudyOf(Job job) => new(job.Problem.Problem, job.Problem.Objective!.Value, job.Seed);

    private static Outcome OutcomeOf(double tried, double reported) => new()
    {
        [Tried] = Math.Round(tried, Decimals, MidpointRounding.ToZero),
        [Reported] = Math.Round(reported, Decimals, MidpointRounding.ToZero),
    };

    private sealed class LabReferee(Job job, LabStudy study) : Referee(job.Problem.Problem, job.Budget)
    {
        public override IEnumerable<double[][]> Earlier =>
            study.Earlier.Select(point => new[] { UnitsOf(point), ValuesOf(point) });

        public override int BatchSize => LabStudy.TrialsARound;

        public override Outcome Outcome => OutcomeOf(study.GapClosed, reported: double.NaN);

        protected override bool IsRepeatable => false;

        protected override void Compute(double[] variables, Span<double> values) =>
            ValuesOf(study.Measure([.. variables])).CopyTo(values);

        private double[] ValuesOf(KnownPoint point) => [Layout.Sign * point.Outputs[0], .. point.Outputs.Skip(1)];

        private double[] UnitsOf(KnownPoint point) => [.. Layout.Space.VariableOf.Zip(Layout.Space.Dimensions,
            (place, dimension) => UnitOf(dimension, Layout.Space.Axes[place].Nearest(point.Variables[place])))];
    }
}
