"""Writes inverse.json: the Laplace transform of inverse clocks in the hard corners. Needs mpmath."""
import json
from pathlib import Path

import mpmath as mp

import oracle as o

SMOOTH = {
    "stable(0.02)": o.stable(0.02), "stable(0.999)": o.stable(0.999), "gamma(5,20)": o.gamma(5, 20), "ig(3,4)": o.ig(3, 4),
    "tempered(0.9,10)": o.tempered(0.9, 10), "drift(1)+gamma(0.01,3)": o.plus(o.drift(1), o.gamma(0.01, 3)),
    "drift(0.2)+stable(0.6)": o.plus(o.drift(0.2), o.stable(0.6)),
}


def with_poisson(b, c, t, lam):
    """R(t) > u just when a Poisson count of mean cu is at most t - bu."""
    edges = sorted({0, *((t - n) / b for n in range(int(t) + 1))})
    total = 0
    for low, high in zip(edges, edges[1:]):
        for n in range(int(t - b * (low + high) / 2) + 1):
            total += lam * c ** n / (lam + c) ** (n + 1) * mp.gammainc(n + 1, (lam + c) * low, (lam + c) * high, regularized=True)
    return 1 - total


def case(spec, t, lam, value):
    return {"name": f"laplace inverse({spec}) t={t} lambda={lam}", "args": ["laplace", "--clock", f"inverse({spec})", "--time", str(t), "--lambda", str(lam)],
            "expect": [{"path": "value", "value": float(value), "rel": 1e-10}]}


def cases():
    for spec, psi in SMOOTH.items():
        for t, lam in ((1e-6, 1e-3), (0.3, 40), (4, 3), (4, 1e9)):
            yield case(spec, t, lam, o.inverse(psi)(o.F(t), o.F(lam)))
    for t, lam in ((0.4, 2), (1, 1e6), (2, 3), (2.5, 300), (7.2, 5), (55.5, 0.1)):
        yield case("drift(0.5)+poisson(2)", t, lam, with_poisson(o.F(0.5), 2, o.F(t), o.F(lam)))


Path(__file__).with_name("inverse.json").write_text("[\n" + ",\n".join(map(json.dumps, cases())) + "\n]\n")
