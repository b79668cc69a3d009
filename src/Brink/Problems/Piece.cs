namespace Brink.Problems;

/// <summary>
/// The known outer part of a formula, as a tree over <see cref="Structure.Members"/>. It holds what a smooth model of the whole
/// would miss: kinks, and squares, whose curvature follows from their bases' gradients.
/// </summary>
internal abstract class Piece
{
    public abstract double ValueAt(ReadOnlySpan<double> members);

    /// <summary>One member.</summary>
    internal sealed class Member(int index) : Piece
    {
        public int Index => index;

        public override double ValueAt(ReadOnlySpan<double> members) => members[index];
    }

    /// <summary>The square of a member, which is then called a residual.</summary>
    internal sealed class Square(int index) : Piece
    {
        public int Index => index;

        public override double ValueAt(ReadOnlySpan<double> members) => members[index] * members[index];
    }

    internal sealed class Sum(double constant, params (double Weight, Piece Piece)[] terms) : Piece
    {
        public (double Weight, Piece Piece)[] Terms => terms;

        public override double ValueAt(ReadOnlySpan<double> members)
        {
            var sum = constant;
            foreach (var (weight, piece) in terms)
            {
                sum += weight * piece.ValueAt(members);
            }

            return sum;
        }
    }

    /// <summary>The greatest of its branches for a sign of 1, and the least for −1.</summary>
    internal sealed class Extreme(int sign, params Piece[] branches) : Piece
    {
        public int Sign => sign;

        public Piece[] Branches => branches;

        public override double ValueAt(ReadOnlySpan<double> members)
        {
            var greatest = double.NegativeInfinity;
            foreach (var branch in branches)
            {
                greatest = Math.Max(greatest, sign * branch.ValueAt(members));
            }

            return sign * greatest;
        }
    }

    internal sealed class Product(Piece left, Piece right) : Piece
    {
        public Piece Left => left;

        public Piece Right => right;

        public override double ValueAt(ReadOnlySpan<double> members) => left.ValueAt(members) * right.ValueAt(members);
    }

    /// <summary>A smooth function of one piece, with its derivative.</summary>
    internal sealed class Curve(Piece argument, Func<double, double> function, Func<double, double> slope) : Piece
    {
        public Piece Argument => argument;

        public double SlopeAt(ReadOnlySpan<double> members) => slope(argument.ValueAt(members));

        public override double ValueAt(ReadOnlySpan<double> members) => function(argument.ValueAt(members));
    }
}
