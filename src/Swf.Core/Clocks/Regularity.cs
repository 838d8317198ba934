namespace Swf.Core.Clocks;

/// <summary>Where a contour may go with a Laplace exponent ψ. A combination of clocks has the least of its parts'.</summary>
internal enum Regularity
{
    /// <summary>A user's exponent: nothing is known but its values on the right half-plane.</summary>
    Unknown,

    /// <summary>The clock may favour a lattice, so |exp(−tψ)| may fall and rise again along a vertical line.</summary>
    Lattice,

    /// <summary>|exp(−tψ)| falls along vertical lines, but ψ is wild left of its abscissa.</summary>
    HalfPlane,

    /// <summary>A complete Bernstein function: analytic and tame off the negative real axis.</summary>
    CutPlane,
}
