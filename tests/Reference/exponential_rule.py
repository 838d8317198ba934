"""Prints the nodes z and weights w of Numerics/ExponentialRule.cs: exp(-s) is nearly Re sum w / (z + s) for all s >= 0.

The poles are those of the Caratheodory-Fejer approximation of type (16, 16) (Trefethen, Weideman and Schmelzer 2006), and the weights
are fitted by least squares. It needs mpmath, and takes a minute.
"""
import mpmath as mp

mp.mp.dps = 50
ORDER, TERMS, POINTS, SCALE = 16, 60, 200, 9

angles = [mp.pi * (k + 0.5) / POINTS for k in range(POINTS)]
rates = [SCALE * mp.tan(angle / 2) ** 2 for angle in angles]
values = [mp.exp(-s) for s in rates]
chebyshev = [mp.fdot(values, [mp.cos(n * angle) for angle in angles]) / POINTS for n in range(2 * TERMS)]
sizes, vectors = mp.eigsy(mp.matrix([[chebyshev[i + j + 1] for j in range(TERMS)] for i in range(TERMS)]))
chosen = sorted(range(TERMS), key=lambda i: -abs(sizes[i]))[ORDER]
roots = mp.polyroots(list(vectors[:, chosen]), maxsteps=500, extraprec=300)
nodes = sorted((z for z in (SCALE * ((q - 1) / (q + 1)) ** 2 for q in roots if abs(q) > 1) if z.imag > 0), key=lambda z: z.imag)
nodes = [mp.mpc(complex(z)) for z in nodes]

design = mp.matrix([[part for z in nodes for part in ((1 / (z + s)).real, -(1 / (z + s)).imag)] for s in rates])
fitted = mp.lu_solve(design.T * design, design.T * mp.matrix(values))
for k, z in enumerate(nodes):
    print(f"(new({float(z.real)!r}, {float(z.imag)!r}), new({float(fitted[2 * k])!r}, {float(fitted[2 * k + 1])!r})),")
print("error before rounding", mp.nstr(max(abs(e) for e in design * fitted - mp.matrix(values)), 3))
