"""Prints the cases of tests/Unit/SelectionReferenceTests.cs: two types under selection, with no mesh and no traps.

A law is held as c[n] = E p_n(X), for the orthonormal Jacobi polynomials of Beta(theta). There the generator A has five diagonals.
Far from the selection the sums cancel by hundreds of digits, so each case is run again with a larger basis and more bits.

    identity                  exp(tA), by Taylor's series in fixed point
    poisson(c)                a Poisson mixture of the powers of exp(A)
    gamma(a,b)                (1 - A/b)^(-at), for a whole at
    stable(alpha)             Cauchy's integral of exp(-t z^alpha)/(z + A), along two rays
    inverse(stable(alpha))    over two gaps, the double Laplace inversion of make_memory.py
"""
import sys
from dataclasses import dataclass

import mpmath as mp


@dataclass
class Case:
    name: str
    samples: list  # (time, first, second); the origin is the time 0
    sigma: float
    size: int
    bits: int = 200
    theta: tuple = (0.5, 0.5)
    dominance: float = 0.5
    changes: tuple = ()  # (time, sigma)
    initial: str = "neutral"
    clock: str = "identity"
    at: float = None  # the time of a smoothed mean; by default the last, where it is the filtered one


def parsed(spec):
    name, _, values = spec.rstrip(")").rpartition("(") if "(" in spec else (spec, "", "")
    return name, [mp.mpf(value) for value in values.split(",") if value]


class Basis:
    """An operator B is a list of rows, with B p_n = sum of rows[n][m] p_m. Its product with c gives E (B p_n)(X)."""

    def __init__(self, theta, size):
        self.a, self.b = a, b = [mp.mpf(value) for value in theta]
        s, self.size = a + b, size
        up = [a / s] + [(n + a) * (n - 1 + s) / ((2 * n - 1 + s) * (2 * n + s)) for n in range(1, size + 1)]
        down = [0] + [n * (n - 1 + b) / ((2 * n - 2 + s) * (2 * n - 1 + s)) for n in range(1, size + 1)]
        off = [0] + [mp.sqrt(up[n - 1] * down[n]) for n in range(1, size + 1)]

        def three(row):
            return [{m: v for m, v in zip((n - 1, n, n + 1), row(n)) if 0 <= m < size} for n in range(size)]

        self.unit = [mp.mpf(n == 0) for n in range(size)]
        self.one = [{n: 1} for n in range(size)]
        self.x = three(lambda n: (off[n], up[n] + down[n], off[n + 1]))
        # x(1-x) d/dx
        self.slope = three(lambda n: ((n - 1 + s) * off[n], (s * (up[n] + down[n]) - a) / 2, -n * off[n + 1]))

    def generator(self, sigma, h):
        neutral = [{n: -n * (n - 1 + self.a + self.b) / 2} for n in range(self.size)]
        return combined((1, neutral), (2 * sigma * h, self.slope), (2 * sigma * (1 - 2 * h), product(self.slope, self.x)))

    def weigh(self, c, first, second):
        for _ in range(first):
            c = times(self.x, c)
        for _ in range(second):
            c = [whole - part for whole, part in zip(c, times(self.x, c))]
        return c

    def start(self, spec, sigma, h):
        name, values = parsed("beta(1,1)" if spec == "uniform" else spec)
        if name == "neutral":
            return self.unit
        if name == "stationary":
            c = exponential(combined((4 * sigma * h, self.x), (2 * sigma * (1 - 2 * h), product(self.x, self.x))), 1, self.unit)
            return [v / c[0] for v in c]

        # For every f, E (X - x) f(X) = 0 at a point, and E [X(1-X) f'(X) + (a - (a+b)X) f(X)] = 0 under Beta(a, b).
        null = combined((values[0], self.one), *([(-1, self.x)] if name == "at" else [(-sum(values), self.x), (1, self.slope)]))
        c = [mp.mpf(1)]
        for n, row in enumerate(null[:-1]):
            c.append(-sum(v * c[m] for m, v in row.items() if m <= n) / row[n + 1])
        return c


def times(rows, c):
    return [mp.fdot((v, c[m]) for m, v in row.items()) for row in rows]


def total(terms):
    row = {}
    for m, v in terms:
        row[m] = row.get(m, 0) + v
    return row


def combined(*parts):
    return [total((m, k * v) for k, rows in parts if k for m, v in rows[n].items()) for n in range(len(parts[0][1]))]


def product(left, right):
    return [total((m, u * v) for k, u in row.items() for m, v in right[k].items()) for row in left]


def transposed(rows):
    return [{m: rows[m][n] for m in range(max(0, n - 2), min(len(rows), n + 3)) if n in rows[m]} for n in range(len(rows))]


def exponential(rows, t, c):
    """exp(t rows) c, in steps whose norm is at most 100. Their terms cancel by 145 bits, so they carry 150 more."""
    steps = int(t * max(sum(map(abs, row.values())) for row in rows) / 100) + 1
    bits = mp.mp.prec + 150
    band = [[int(mp.ldexp(row.get(m, 0) * t / steps, bits)) for m in range(n - 2, n + 3)] for n, row in enumerate(rows)]
    scale = max(map(abs, c))
    sums = [int(mp.ldexp(v / scale, bits)) for v in c]
    for _ in range(steps):
        term, k = sums, 0
        while max(map(abs, term)) >> 150:
            e, k = [0, 0, *term, 0, 0], k + 1
            term = [
                ((p * e[n] + q * e[n + 1] + r * e[n + 2] + s * e[n + 3] + u * e[n + 4]) >> bits) // k
                for n, (p, q, r, s, u) in enumerate(band)
            ]
            sums = [v + w for v, w in zip(sums, term)]
    return [mp.ldexp(v, -bits) * scale for v in sums]


def resolvent(rows, z, c):
    """(z - rows)^-1 c, by elimination within the band."""
    rows, c = [{**row, n: row[n] - z} for n, row in enumerate(rows)], [-v for v in c]
    for n, row in enumerate(rows):
        for k in (n - 2, n - 1):
            if k in row:
                factor = row.pop(k) / rows[k][k]
                row.update({m: row.get(m, 0) - factor * v for m, v in rows[k].items() if m > k})
                c[n] -= factor * c[k]
    for n in reversed(range(len(rows))):
        c[n] = (c[n] - mp.fdot((v, c[m]) for m, v in rows[n].items() if m > n)) / rows[n][n]
    return c


def moved(clock, rows, t, c, fine):
    name, values = parsed(clock)
    if name == "identity":
        return exponential(rows, t, c)
    if name == "gamma":
        shape, rate = values[0] * t, values[1]
        assert abs(shape - mp.nint(shape)) < 1e-12, "the shape must be whole"
        for _ in range(int(mp.nint(shape))):
            c = [rate * v for v in resolvent(rows, rate, c)]
        return c
    if name == "poisson":
        k, weight = 0, mp.exp(-values[0] * t)
        sums = [weight * v for v in c]
        while weight > (1e-22 if fine else 1e-18):
            k, weight, c = k + 1, weight * values[0] * t / (k + 1), exponential(rows, 1, c)
            sums = [v + weight * w for v, w in zip(sums, c)]
        return sums

    # On the rays z = exp(u +- i angle), with u = v - exp(-v), by the trapezoid rule in v. The part 1/(1 + z) is a resolvent,
    # and takes away the pole at 0.
    assert name == "stable" and values[0] <= 0.5
    step, angle, sums = mp.mpf(1) / (8 if fine else 7), 2 * mp.pi / 3, resolvent(rows, 1, c)
    for v in mp.arange(-5, 45, step):
        z = mp.exp(mp.mpc(v - mp.exp(-v), angle))
        weight = (mp.exp(-t * z ** values[0]) - 1 / (1 + z)) * z * (1 + mp.exp(-v)) * step / mp.pi
        sums = [s + (weight * w).imag for s, w in zip(sums, resolvent(rows, -z, c))]
    return sums


def talbot(t, count):
    r = mp.mpf(2) * count / (5 * t)
    rule = [(r, r / count * mp.exp(r * t) / 2)]
    for angle in (mp.pi * k / count for k in range(1, count)):
        z = r * angle * (mp.cot(angle) + 1j)
        rule.append((z, r / count * mp.exp(z * t) * (1 + 1j * (angle / mp.sin(angle) ** 2 - mp.cot(angle)))))
    return rule


def stalled(alpha, basis, c, stretches, fine):
    """The mean of the samples' monomials over two gaps of inverse(stable(alpha))."""
    (s, early, middle), (t, late, last) = stretches
    last, back, result = basis.weigh(basis.unit, *last), transposed(late), 0
    later = [(h, w / 2, h**alpha, resolvent(back, h**alpha, last)) for h, w in talbot(t, 43 if fine else 35)]
    later += [(mp.conj(h), mp.conj(w), mp.conj(q), [mp.conj(v) for v in future]) for h, w, q, future in later]
    for g, weight in talbot(s, 40 if fine else 32):
        p = g**alpha
        law = basis.weigh(resolvent(early, p, c), *middle)
        still = mp.fdot(law, last)
        result += weight * sum(w * ((q / h - p / g) * still + (p - q) * q / h * mp.fdot(law, f)) / (g - h) for h, w, q, f in later)
    return result.real


def moment(case, basis, stops, fine):
    """E of the product of X^first (1 - X)^second over the stops."""
    h, (name, values) = mp.mpf(case.dominance), parsed(case.clock)

    def sigma(time):
        return mp.mpf([case.sigma, *(value for start, value in case.changes if start <= time)][-1])

    times_ = sorted({0, *stops, *(start for start, _ in case.changes)})
    c = basis.weigh(basis.start(case.initial, sigma(0), h), *stops.get(0, (0, 0)))
    stretches = [(mp.mpf(end) - start, basis.generator(sigma(start), h), stops.get(end, (0, 0))) for start, end in zip(times_, times_[1:])]
    if name == "inverse(stable":
        return stalled(values[0], basis, c, stretches, fine)
    for gap, rows, sample in stretches:
        c = basis.weigh(moved(case.clock, rows, gap, c, fine), *sample)
    return c[0]


def solved(case, fine):
    """The log-likelihood, and the mean of the first share at the case's time."""
    mp.mp.prec = case.bits + (60 if fine else 0)
    basis = Basis(case.theta, case.size * 5 // 4 if fine else case.size)
    stops = {time: (first, second) for time, first, second in case.samples}
    at = max(stops) if case.at is None else case.at
    first, second = stops.get(at, (0, 0))
    plain, marked = moment(case, basis, stops, fine), moment(case, basis, {**stops, at: (first + 1, second)}, fine)
    return mp.log(plain * mp.fprod(mp.binomial(a + b, a) for a, b in stops.values())), marked / plain


RARE = (1e-6, 1e-6)
CASES = [
    Case("sweep", [(0, 2, 18), (0.002, 9, 11), (0.005, 19, 1)], 1000, 160, theta=RARE),
    Case("against", [(0, 2, 18), (0.002, 9, 11), (0.005, 19, 1)], -1000, 200, 260, theta=RARE),
    Case("new mutation", [(0.002, 0, 20), (0.008, 12, 8)], 1000, 240, 260, theta=RARE, initial="at(0)"),
    Case("recessive", [(0.01, 3, 17), (0.03, 15, 5)], 200, 110, theta=(0.01, 2), dominance=0, initial="at(0.1)", at=0.02),
    Case("balanced", [(0, 9, 1), (0.01, 2, 18)], 150, 140, 400, theta=(1e-6, 0.3), dominance=2, initial="stationary", at=0),
    Case("disruptive", [(0.005, 5, 15), (0.02, 16, 4)], 150, 120, dominance=-1, initial="uniform", at=0),
    Case(
        "changes",
        [(0, 4, 16), (0.02, 10, 10), (0.03, 3, 17)],
        300,
        120,
        dominance=0.2,
        changes=((0.007, -200), (0.02, 0), (0.024, 100)),
        initial="beta(0.2,3.5)",
        at=0.01,
    ),
    Case("mutation", [(0, 2, 18), (0.01, 19, 1)], -100, 90, theta=(60.5, 140)),
    Case("poisson", [(0, 2, 8), (0.1, 9, 1)], 5, 32, 100, theta=(0.1, 0.4), clock="poisson(1)", at=0),
    Case("gamma", [(0, 2, 18), (1, 9, 11), (3, 1, 19)], 1000, 500, 1000, theta=RARE, clock="gamma(1,400)", at=2),
    Case("stable", [(0, 2, 8), (0.2, 9, 1)], -20, 50, 120, theta=(1e-6, 0.5), clock="stable(0.5)"),
    Case("inverse", [(0, 2, 8), (0.01, 5, 5), (0.03, 1, 9)], 40, 70, clock="inverse(stable(0.7))", changes=((0.01, -40),), at=0.01),
]

if __name__ == "__main__":
    for case in (case for case in CASES if case.name in sys.argv or len(sys.argv) == 1):
        coarse, fine = solved(case, False), solved(case, True)
        change = max(abs(a - b) for a, b in zip(coarse, fine))
        print(f"{case.name}: {mp.nstr(fine[0], 17)}, {mp.nstr(fine[1], 17)}; the two runs differ by {mp.nstr(change, 2)}", flush=True)
