"""Prints the log-likelihoods of three samples under inverse clocks that tests/Unit/MemoryTests.cs holds, at 50 digits, with no traps.

For R = inverse(S), E exp(-l R(s) - m (R(s+t) - R(s))) has the Laplace transform, at g in s and at h in t,

    [(psi(g)/g - psi(h)/h)/(h - g) + (psi(g) - psi(h))/(g - h) * psi(h)/(h (psi(h) + m))] / (psi(g) + l)

Its first term is a stall through the whole second gap. Talbot's rule inverts it in each variable.
"""
import mpmath as mp

mp.mp.dps = 50


def talbot(t, count):
    r = mp.mpf(2) * count / (5 * t)
    rule = [(r, r / (2 * count) * mp.exp(r * t))]
    for angle in (mp.pi * k / count for k in range(1, count)):
        z = r * angle * (mp.cot(angle) + 1j)
        weight = r / (2 * count) * mp.exp(z * t) * (1 + 1j * (angle / mp.sin(angle) ** 2 - mp.cot(angle)))
        rule += [(z, weight), (mp.conj(z), mp.conj(weight))]
    return rule


def log_likelihood(psi, theta, gaps, samples):
    a, b = map(mp.mpf, theta)
    s, size = a + b, sum(map(sum, samples)) + 2
    up = [a / s] + [(n + a) * (n - 1 + s) / ((2 * n - 1 + s) * (2 * n + s)) for n in range(1, size)]
    down = [0] + [n * (n - 1 + b) / ((2 * n - 2 + s) * (2 * n - 1 + s)) for n in range(1, size)]
    off = [0] + [mp.sqrt(up[n - 1] * down[n]) for n in range(1, size)]

    def weigh(c, y):
        for k in range(sum(y)):
            e = [0, *c, 0, 0]
            times_x = [off[n] * e[n] + (up[n] + down[n]) * e[n + 1] + off[n + 1] * e[n + 2] for n in range(len(c) + 1)]
            c = times_x if k < y[0] else [whole - part for whole, part in zip(e[1:], times_x)]
        return [mp.binomial(sum(y), y[0]) * v for v in c]

    first, last = weigh([1], samples[0]), weigh([1], samples[2])
    rate = lambda n: n * (n - 1 + s) / 2
    later = [(h, w, psi(h), [v / (psi(h) + rate(m)) for m, v in enumerate(last)]) for h, w in talbot(mp.mpf(gaps[1]), 53)]
    total = 0
    for g, weight in talbot(mp.mpf(gaps[0]), 50):
        p = psi(g)
        middle = weigh([v / (p + rate(n)) for n, v in enumerate(first)], samples[1])
        still = mp.fdot(middle, last)
        total += weight * sum(w * ((p / g - q / h) / (h - g) * still + (p - q) / (g - h) * q / h * mp.fdot(middle, moved)) for h, w, q, moved in later)
    return mp.log(total.real)


F = mp.mpf
for name, psi, theta, gaps, samples in [
    ("inverse(stable(0.7))", lambda z: z ** F(0.7), (0.5, 0.5), (0.1, 0.25), [(3, 7), (12, 8), (9, 1)]),
    ("inverse(stable(0.02))", lambda z: z ** F(0.02), (2, 0.3), (1e-3, 5), [(3, 7), (12, 8), (9, 1)]),
    ("inverse(stable(0.999))", lambda z: z ** F(0.999), (1, 1), (2, 1e-3), [(3, 7), (12, 8), (9, 1)]),
    ("inverse(gamma(5,2))", lambda z: 5 * mp.log(1 + z / 2), (0.01, 3), (0.3, 0.02), [(0, 60), (2, 70), (9, 51)]),
    ("inverse(ig(2,30))", lambda z: 2 * (mp.sqrt(2 * z + 900) - 30), (0.5, 0.5), (0.5, 1e-3), [(3, 7), (12, 8), (9, 1)]),
    ("inverse(drift(0.5)+tempered(0.6,2))", lambda z: z / 2 + (z + 2) ** F(0.6) - 2 ** F(0.6), (4, 9), (0.05, 0.1), [(3, 7), (12, 8), (9, 1)]),
    ("inverse(stable(0.7))", lambda z: z ** F(0.7), (0.5, 0.5), (0.005, 0.005), [(100, 0), (100, 0), (0, 100)]),
    ("inverse(stable(0.5))", lambda z: mp.sqrt(z), (0.5, 0.5), (0.005, 0.005), [(100, 0), (100, 0), (0, 100)]),
]:
    print(name, theta, gaps, samples, mp.nstr(log_likelihood(psi, theta, gaps, samples), 17), flush=True)
