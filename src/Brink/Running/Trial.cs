namespace Brink;

/// <summary>A point that an <see cref="AskTell"/> run or an <c>Experiment</c> wants evaluated.</summary>
public sealed class Trial
{
    internal Trial(long number, Point point) => (Number, Point) = (number, point);

    /// <summary>The evaluation's number, from 1 in the order asked.</summary>
    public long Number { get; }

    /// <summary>The <see cref="Number"/>, under the name that it has in an experiment's tables and JSON.</summary>
    public long Id => Number;

    /// <summary>The variables. It may be kept.</summary>
    public Point Point { get; }

    /// <summary>Where to write the model's answer before telling.</summary>
    public Outputs Outputs => Point.Outputs;
}
