"""Prints the rows of MarginalTests: quantiles of beta laws with large parameters, by quadrature at 40 digits."""
import mpmath as mp

mp.mp.dps = 40


def quantile(a, b, p):
    """Newton's method on the logit z, whose density is smooth and log-concave."""
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    density = lambda z: mp.exp(a * z - (a + b) * mp.log1p(mp.exp(z)) - log_beta)
    z, sd = mp.log(a / b), mp.sqrt(1 / a + 1 / b)
    for _ in range(40):
        below = mp.quad(density, [z - k * sd for k in (256, 64, 16, 8, 4, 2, 1, 0)])
        step = mp.log(below / p) * below / density(z)
        z -= step
        if abs(step) < 1e-22:
            x = 1 / (1 + mp.exp(-z))
            return x, density(z) / (x * (1 - x))


for first, second in [(300000, 700000), (300000000, 700000000), (3, 999999997), (0, 1000000000), (10000, 999990000)]:
    for p in ("1e-9", "0.5", "0.975"):
        x, density = quantile(first + mp.mpf(0.5), second + mp.mpf(0.5), mp.mpf(p))
        print(f"[InlineData({first}, {second}, {p}, {mp.nstr(x, 17)}, {mp.nstr(density, 15)})]")
