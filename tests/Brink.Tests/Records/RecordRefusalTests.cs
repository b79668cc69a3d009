namespace Brink.Tests.Records;

public sealed class RecordRefusalTests
{
    [Fact]
    public void A_member_that_cannot_be_a_variable_is_named()
    {
        Refused<One<float>, double>("One.Value is a float");
        Refused<One<DateTime>, double>("One.Value is of type DateTime");
        Refused<One<double?>, double>("of type Double?");
        Refused<One<List<double>>, double>("of type List.");
        Refused<One<double[,]>, double>("of type Double[,]");
        Refused<One<Good>, double>("of type Good");
        Refused<One<FileAccess>, double>("a set of flags");
        Refused<One<double>, double>("One.Value needs its range");
        Refused<One<string>, double>("needs labels");
        Refused<One<bool[]>, double>("Give its length");
        Refused<WrongStart, double>("cannot start at '1'");
    }

    [Fact]
    public void A_type_that_cannot_be_an_analysis_is_named()
    {
        Refused<Good, One<string>>("One.Value is of type String");
        Refused<Good, Good>("is also a member");
        Refused<One<bool>, Good>("takes no [Variable]");
        Refused<Good, Task<double>>("OfAsyncModel");
        Refused<Good, (double, double)>("has the field Item1");
        Refused<Good, IDisposable>("abstract or an interface");
        Refused<Good, Hidden>("the setter of Mass is not public");
        Refused<Good, Uri>("needs a public constructor");
        Refused<Good, object>("has no property");
        Refused("Analysis.Cost is of type Decimal", () => Problem.OfModel((Good _) => new { Cost = 1m }));
    }

    [Fact]
    public void A_setting_that_does_not_fit_its_member_is_named()
    {
        var problem = Problem.OfModel((One<DayOfWeek> _) => 0.0);

        Refused("has no objective", () => problem.ToProblem());
        Refused("one of several objectives", () => problem.Minimize("f", (_, f) => f, worst: 1).ToProblem());
        problem = problem.Minimize("f", (_, f) => f);
        Refused("The members are Value", () => problem.WithVariable(new("value")));
        Refused("takes no size", () => problem.WithSize("Value", 2).ToProblem());
        Refused("has the choice 'Someday'", () => problem.WithVariable(new("Value") { Choices = ["Someday"] }).ToProblem());
    }

    [Fact]
    public void A_value_that_does_not_fit_its_member_ends_the_run()
    {
        var tooShort = Problem.OfModel((Good _) => new One<double[]>([1])).WithSize("Value", 2).Minimize("f", (_, _) => 0);
        var tooLarge = Problem.OfModel((One<int> _) => 0.0).WithVariable(new("Value") { Start = 1e10 })
            .Minimize("f", (_, _) => 0);

        Assert.Contains("has 1 elements, but its size is 2", Assert.Throws<RunFailedException>(() => tooShort.Solve()).Message);
        Assert.Contains("One.Value cannot hold 10000000000", Assert.Throws<RunFailedException>(() => tooLarge.Solve()).Message);
    }

    private static void Refused<TDesign, TAnalysis>(string cause) =>
        Refused(cause, () => Problem.OfModel<TDesign, TAnalysis>(_ => default).Minimize("f", (_, _) => 0).ToProblem());

    private static void Refused(string cause, Func<object> attempt) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(attempt).Message);

    private sealed record One<T>(T Value);

    private sealed record Good([Variable(0, 1)] double X);

    private sealed record WrongStart([Variable(Start = 1)] DayOfWeek Day);

    private sealed class Hidden
    {
        public double Mass { get; internal set; }
    }
}
