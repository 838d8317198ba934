using System.Numerics;
using Swf.Core.Duals;

namespace Swf.Tests.Unit;

/// <summary>
/// The dual's law is Σⱼ c(j) Φₜ(λⱼ). An identity that is linear in it and holds for each j in rationals holds for every clock at once,
/// at these θ and up to these levels.
/// </summary>
public class ExactArithmeticTests
{
    private const int Top = 12,
        TypedTop = 5;

    public static TheoryData<int, int, int> Thetas =>
        new()
        {
            { 1, 1, 2 },
            { 1, 2, 10 },
            { 7, 3, 4 },
            { 500, 1, 1 },
        };

    [Theory]
    [MemberData(nameof(Thetas))]
    public void Rows_sum_to_one_hold_with_their_eigenvalue_and_follow_the_recursion(int a, int b, int over)
    {
        var dual = new Dual(new(a, over), new(b, over));
        foreach (var (m, j) in from m in Upto(Top) from j in Upto(m) select (m, j))
        {
            Assert.Equal(j == 0 ? 1 : 0, Sum(Upto(m).Select(k => dual.Q(j, m, k))));
            Assert.Equal(j == m ? 1 : 0, dual.Q(j, m, m));
            foreach (var k in Upto(m - 1))
                Assert.Equal(
                    dual.Rate(m) * dual.Q(j, m - 1, k),
                    (dual.Rate(k + 1) * dual.Q(j, m, k + 1)) + ((dual.Rate(m) + (-1 * dual.Rate(k))) * dual.Q(j, m, k))
                );
        }
    }

    [Theory]
    [MemberData(nameof(Thetas))]
    public void Detailed_balance(int a, int b, int over)
    {
        var dual = new Dual(new(a, over), new(b, over));
        Rational Joint(int j, int[] y, int[] z) =>
            dual.Moment(y)
            * Sum(Paper.Below(y).Select(l => dual.Typed(j, y, l) * dual.Moment([l[0] + z[0], l[1] + z[1]]) / dual.Moment(l)));
        foreach (var (y, z, j) in from y in Paper.Below([3, 2]) from z in Paper.Below([2, 3]) from j in Upto(TypedTop) select (y, z, j))
            Assert.Equal(Joint(j, y, z), Joint(j, z, y));
    }

    [Theory]
    [MemberData(nameof(Thetas))]
    public void One_level_holds_the_same_law_as_the_lattice(int a, int b, int over)
    {
        var dual = new Dual(new(a, over), new(b, over));
        foreach (var (first, j) in from first in Upto(TypedTop) from j in Upto(TypedTop) select (first, j))
        {
            // Down by thinning, and back up by Horner's rule; a level is indexed by its count of the first type.
            List<Rational[]> levels =
            [
                [.. Upto(TypedTop).Select(i => (Rational)(i == first ? 1 : 0))],
            ];
            for (var n = TypedTop; n > 0; n--)
                levels.Insert(0, [.. Upto(n - 1).Select(i => (((n - i) * levels[0][i]) + ((i + 1) * levels[0][i + 1])) / n)]);
            var lifted = Upto(TypedTop)
                .Skip(1)
                .Aggregate(new[] { dual.Q(j, TypedTop, 0) }, (sum, n) =>
                    [
                        .. Upto(n)
                            .Select(i =>
                                (dual.Q(j, TypedTop, n) * levels[n][i])
                                + (
                                    ((i < n ? (dual.Second + (n - 1 - i)) * sum[i] : 0) + (i > 0 ? (dual.First + (i - 1)) * sum[i - 1] : 0))
                                    / (dual.Total + (n - 1))
                                )
                            ),
                    ]
                );

            // Both densities are polynomials of this degree in x, so these moments determine them.
            int[] m = [first, TypedTop - first];
            foreach (var power in Upto(TypedTop))
            {
                Rational Expect(int[] l) => dual.Moment([l[0] + power, l[1]]) / dual.Moment(l);
                Assert.Equal(
                    Sum(Paper.Below(m).Select(l => dual.Typed(j, m, l) * Expect(l))),
                    Sum(lifted.Select((w, i) => w * Expect([i, TypedTop - i])))
                );
            }
        }
    }

    [Fact]
    public void The_computed_row_is_this_sum()
    {
        // Under gamma(1,1) at time 1, Φ(λ) = 1/(1+λ) is rational.
        var dual = new Dual(new(1, 10), new(2, 10));
        var row = SubordinatorRows.Of(Core.Clocks.Subordinator.Gamma(1, 1).Value(), new(new(0.3), 60), 1).Value();
        Check.SameRow([.. Upto(60).Select(k => Sum(Upto(60).Select(j => dual.Q(j, 60, k) / (dual.Rate(j) + 1))).ToDouble())], row, 1e-10);
    }

    private static IEnumerable<int> Upto(int last) => Enumerable.Range(0, last + 1);

    private static Rational Sum(IEnumerable<Rational> terms) => terms.Aggregate((Rational)0, (x, y) => x + y);

    private static Rational Rising(Rational x, int n) => Enumerable.Range(0, n).Aggregate((Rational)1, (product, i) => product * (x + i));

    private static Rational Choose(int n, int k) => Rising(n - k + 1, k) / Rising(1, k);

    private sealed record Dual(Rational First, Rational Second)
    {
        public Rational Total => First + Second;

        public Rational Rate(int n) => n * (Total + (n - 1)) / 2;

        public Rational Moment(int[] m) => Rising(First, m[0]) * Rising(Second, m[1]) / Rising(Total, m.Sum());

        /// <summary>The coefficient of Φₜ(λⱼ) in q(m,k).</summary>
        public Rational Q(int j, int m, int k) =>
            j < k || j > m ? 0
            : j == 0 ? 1
            : ((j - k) % 2 == 0 ? 1 : -1)
                * (Total + ((2 * j) - 1))
                * Rising(Total + k, j - 1)
                / (Rising(1, k) * Rising(1, j - k))
                * Rising(m - j + 1, j)
                / Rising(Total + m, j);

        public Rational Typed(int j, int[] m, int[] l) =>
            Q(j, m.Sum(), l.Sum()) * Choose(m[0], l[0]) * Choose(m[1], l[1]) / Choose(m.Sum(), l.Sum());
    }

    private sealed record Rational
    {
        public Rational(BigInteger above, BigInteger below)
        {
            var common = BigInteger.GreatestCommonDivisor(above, below) * below.Sign;
            (Above, Below) = (above / common, below / common);
        }

        public BigInteger Above { get; }

        public BigInteger Below { get; }

        public static implicit operator Rational(int n) => new(n, 1);

        public static Rational operator +(Rational x, Rational y) => new((x.Above * y.Below) + (y.Above * x.Below), x.Below * y.Below);

        public static Rational operator *(Rational x, Rational y) => new(x.Above * y.Above, x.Below * y.Below);

        public static Rational operator /(Rational x, Rational y) => new(x.Above * y.Below, x.Below * y.Above);

        public double ToDouble() => Math.ScaleB((double)((Above << 400) / Below), -400);
    }
}
