"""Writes rows.json: dual rows in the hard corners, by divided differences at thousands of bits. Needs mpmath."""
import json
from pathlib import Path

import mpmath as mp

import oracle as o

NAMES = {name: getattr(o, name) for name in "drift poisson stable gamma ig tempered truncated plus".split()}
NAMES["compose"] = lambda outer, inner: lambda z: inner(outer(z))

# spec, |theta|, lineages, time
CASES = [
    ("drift(1)", "1", 3000, "0.001"),
    ("drift(1)", "0.00000001", 500, "3"),
    ("drift(1)", "2000", 1000, "0.00000001"),
    ("stable(0.8)", "1", 2000, "0.002"),
    ("stable(0.999999)", "0.0002", 200, "0.01"),
    ("stable(0.000001)", "3", 200, "0.5"),
    ("gamma(500,500)", "1", 2000, "0.002"),
    ("gamma(1,1)", "0.3", 600, "0.000000000001"),
    ("gamma(2,0.000001)", "1", 200, "10"),
    ("ig(1,0)", "7", 1000, "0.1"),
    ("tempered(0.7,300)", "1", 600, "0.01"),
    ("truncated(0.5,1,1)", "1", 150, "0.001"),
    ("truncated(0.8,0,0.01)", "1", 300, "0.000001"),
    ("poisson(2)", "0.000001", 1000, "0.3"),
    ("poisson(1000)", "0.01", 100, "2"),
    ("plus(drift(1),poisson(0.001))", "1", 1000, "0.005"),
    ("plus(drift(1),gamma(0.00000000000000000001,1))", "1", 500, "0.004"),
    ("compose(drift(0.001),poisson(3))", "1", 400, "0.5"),
    ("compose(poisson(2),stable(0.6))", "2", 100, "0.1"),
    ("compose(poisson(2),truncated(0.5,1,1))", "2", 60, "0.1"),
    ("compose(gamma(2,3),stable(0.8))", "1", 500, "0.02"),
]


def row(psi, total, m, t):
    rates = [o.rate(j, total) for j in range(m + 1)]
    f, scale = [mp.exp(-t * psi(r)) for r in rates], 1
    out = [f[m]]
    for order in range(1, m + 1):
        f = [(f[i] - f[i + 1]) / (rates[i + order] - rates[i]) for i in range(m + 1 - order)]
        scale *= rates[m - order + 1]
        out.append(f[-1] * scale)
    return out[::-1]


def case(spec, total, m, t):
    with mp.workprec(2 * m + 1500):
        q = row(eval(spec, NAMES), o.F(total), m, o.F(t))
    seen = [k for k in range(m + 1) if q[k] > 1e-250]
    levels = sorted({*seen[::max(1, len(seen) // 40)], *seen[:3], *seen[-3:]})
    clock = spec[5:-1].replace("),", ")+", 1) if spec.startswith("plus") else spec
    return {"clock": clock, "total": float(total), "from": m, "time": float(t), "levels": levels, "values": [float(q[k]) for k in levels]}


Path(__file__).with_name("rows.json").write_text("[\n" + ",\n".join(json.dumps(case(*c)) for c in CASES) + "\n]\n")
