namespace Brink;

/// <summary>A point that an <see cref="AskTell"/> run or an <c>Experiment</c> wants evaluated.</summary>
public sealed class Trial
{
    internal Trial(long number, Point point) => (Number, Point) = (number, point);

    /// <summary>The evaluation's number, from 1 in the order asked.</summary>
    public long Number { get; }

    /// <summary>The variables. It may be kept.</summary>
    public Point Point { get; }

    /// <summary>Where to write the model's answer before telling.</summary>
    public Outputs Outputs => Point.Outputs;
}
