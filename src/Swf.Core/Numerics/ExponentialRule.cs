using System.Numerics;

namespace Swf.Core.Numerics;

/// <summary>
/// e⁻ˢ = Re Σ w/(z + s) within 4e-16 for all s ≥ 0: the Carathéodory-Fejér approximation (Trefethen, Weideman and Schmelzer 2006).
/// So a mixture f of falling exponentials, with the Laplace transform F, is Re Σ (w/t) F(z/t), from half as many nodes as Talbot's rule.
/// </summary>
/// <remarks>tests/Reference/exponential_rule.py computes the table.</remarks>
internal static class ExponentialRule
{
    public static (Complex Node, Complex Weight)[] Terms { get; } =
        [
            (new(6.416177699099436, 1.1941223933701388), new(129.0017560584474, 449.1888152447405)),
            (new(5.94815226895118, 3.5874573620183225), new(-226.79550357722772, -203.89443408952974)),
            (new(4.993174737717999, 5.996881713603943), new(125.03678492357467, 22.380782194057616)),
            (new(3.5091036084149207, 8.436198985884376), new(-30.119170536934448, 11.50281055641212)),
            (new(1.4193758971856691, 10.925363484496724), new(2.958601423010741, -3.5373176660735135)),
            (new(-1.4139284624888824, 13.497725698892747), new(-0.08204627405990655, 0.3148693234209701)),
            (new(-5.2649713434426415, 16.220221473167932), new(-0.0004230348496574471, -0.008778593858314053)),
            (new(-10.84391707869698, 19.277446167181658), new(1.0180363105315041e-06, 4.8440036541095355e-05)),
        ];
}
