"""The golden cases: each scenario, written with the result that the model expects of it."""

import argparse
import json
from pathlib import Path

import numpy as np

import ahead
import reference

GOLDEN = Path(__file__).resolve().parent.parent / "golden"


def method(predictor, np_, nc, solver="fbs", **options):
    if isinstance(predictor, int):
        predictor = {"kind": "extrapolation", "order": predictor}
    elif isinstance(predictor, str):
        predictor = {"kind": predictor}
    return {"predictor": predictor, "np": np_, "nc": nc, "solver": {"kind": solver, **options}}


def scenario(problem, ts, steps, methods):
    return {"version": 1, "problem": {"kind": "least-squares", **problem}, "ts": ts, "steps": steps, "methods": methods}


def paper_problem(rng):
    signal = {
        "kind": "sinusoid",
        "amplitude": [1] * 20,
        "omega": [0.02 * np.pi] * 20,
        "phase": rng.uniform(0, 2 * np.pi, 20).tolist(),
    }
    return {"signal": signal, "softplus": 0.75, "regularizer": {"kind": "l1", "weight": 0.5}}


def families(seed):
    rng = np.random.default_rng(seed)
    normal = lambda *shape: rng.normal(size=shape).round(3).tolist()
    uniform = lambda lo, hi, m: rng.uniform(lo, hi, m).round(3).tolist()

    def dense(**more):
        signal = {
            "kind": "sinusoid",
            "offset": normal(8),
            "amplitude": uniform(1, 3, 8),
            "omega": uniform(0.2, 1, 8),
            "phase": uniform(0, 6, 8),
        }
        return {"D": normal(8, 4), "signal": signal, "ridge": 0.5, **more}

    def core(solver, **options):
        return [
            method(p, a, b, solver, **options)
            for p, a, b in (("one-step-back", 3, 0), ("none", 0, 2), ("taylor", 3, 2), (2, 3, 2), (3, 4, 1), (5, 2, 0))
        ]

    l1 = {"kind": "l1", "weight": 0.8}
    A = (np.eye(2, 4) + 0.3 * np.array(normal(2, 4))).round(3).tolist()
    split = {"A": A, "B": (-np.eye(2)).tolist(), "c": normal(2)}
    equality = {"A": A, "c": normal(2)}
    others = [
        {"kind": "zead", "zeta": 1},
        {"kind": "zead", "zeta": 2},
        {"kind": "taylor-fd", "order": 3},
        {"kind": "solution", "order": 2},
    ]
    cases = {
        "core-paper": (paper_problem(rng), core("fbs")),
        "core-smooth": (dense(softplus=1), core("gradient")),
        "core-lasso": (dense(regularizer=l1), core("fbs", step=0.03)),
        "core-box": (dense(regularizer={"kind": "box", "lower": [-0.3] * 4, "upper": uniform(0.1, 1, 4)}), core("fbs")),
        "core-samples": (
            {
                "D": normal(6, 3),
                "signal": {"kind": "samples", "rows": np.cumsum(normal(25, 6), 0).round(3).tolist()},
                "regularizer": l1,
            },
            [m for m in core("fbs") if m["predictor"]["kind"] != "taylor"],
        ),
        "primal-predictors": (dense(softplus=1, regularizer=l1), [method(p, 3, 6) for p in others]),
        "primal-elastic-net": (dense(regularizer={"kind": "elastic-net", "l1": 0.5, "l2": 0.7}), core("prs")),
        "primal-group": (
            dense(softplus=0.5, regularizer={"kind": "group-l1", "weight": 2, "groups": [[0, 2], [1, 3]]}),
            core("prs", step=0.2, relaxation=0.5),
        ),
        "primal-ball": (dense(regularizer={"kind": "ball", "center": normal(4), "radius": 0.5}), core("fbs")),
        "primal-affine": (dense(regularizer={"kind": "affine", "A": A, "b": normal(2)}), core("fbs")),
        "primal-ppa": (dense(softplus=1), core("ppa", step=0.4)),
        "dual-ascent": (dense(constraint=equality), core("dual-ascent", step=0.3)),
        "dual-multipliers": (dense(softplus=0.5, constraint=equality), core("multipliers", step=2)),
        "dual-fbs": (dense(regularizer=l1, constraint=split), core("dual-fbs", step=0.3)),
        "dual-admm": (
            dense(regularizer=l1, constraint=split),
            core("admm", step=3) + [method(2, 3, 2, "admm", step=3, relaxation=0.5)],
        ),
    }
    return {name: scenario(problem, 0.25, 24, methods) for name, (problem, methods) in cases.items()}


def additions(seed):
    """The clock, moving constraints and networks."""
    rng, old = np.random.default_rng([seed, 1]), families(seed)
    uniform = lambda lo, hi, m: rng.uniform(lo, hi, m).round(3).tolist()
    wave = lambda m, size=1, offset=0: {
        "kind": "sinusoid",
        "offset": [offset] * m,
        "amplitude": uniform(size / 2, size, m),
        "omega": uniform(0.2, 1, m),
        "phase": uniform(0, 6, m),
    }
    race = lambda solver, **options: [
        method(p, a, b, solver, **options)
        for p, a, b in (("none", 0, 2), ("one-step-back", 3, 0), (2, 3, 2), (3, 4, 1))
    ]

    def changed(name, methods, field=None, **parts):
        problem = old[name]["problem"]
        return {
            **old[name],
            "problem": {**problem, field: {**problem[field], **parts}} if field else problem,
            "methods": methods,
        }

    agents = [
        {"D": (np.eye(2) + 0.25 * rng.normal(size=(2, 2))).round(3).tolist(), "signal": wave(2)} for _ in range(6)
    ]
    network = {"kind": "network", "agents": agents, "edges": [[i, (i + 1) % 6] for i in range(6)] + [[0, 2]]}
    return {
        "clock-default": changed(
            "core-lasso", race("fbs") + [method("none", 9, 7), method({"kind": "solution", "order": 2}, 9, 6)]
        ),
        "clock-given": {
            **changed("dual-admm", race("admm", step=3) + [method(2, 9, 2, "admm", step=3)]),
            "stepTime": 0.03,
        },
        "solver-accelerated": changed("core-lasso", race("accelerated")),
        "predictor-weights": changed(
            "core-box",
            [method({"kind": "weights", "weights": w}, 4, 1) for w in ([1.5, -0.5], [1.25, 0.5, -0.5, -0.25])],
        ),
        "moving-ball": changed("primal-ball", race("fbs"), "regularizer", center=wave(4)),
        "moving-box": changed(
            "core-box", race("prs"), "regularizer", lower=wave(4, 0.2, -0.4), upper=wave(4, 0.2, 0.4)
        ),
        "moving-equality": changed("dual-ascent", race("dual-ascent", step=0.3), "constraint", c=wave(2)),
        "moving-admm": changed("dual-admm", race("admm", step=3), "constraint", c=wave(2)),
        **{
            f"network-{kind}": {**old["core-box"], "problem": network, "methods": race(kind, step=step)}
            for kind, step in (("dgd", 0.1), ("gradient-tracking", 0.15), ("edge-admm", 0.8))
        },
    }


def aims(seed):
    """The cases of ahead.py."""
    rng, old = np.random.default_rng([seed, 2]), additions(seed) | families(seed)
    uniform = lambda lo, hi, m: rng.uniform(lo, hi, m).round(3).tolist()
    drift = {
        "kind": "sinusoid",
        "amplitude": uniform(0, 0.15, 32),
        "omega": uniform(0.2, 1, 32),
        "phase": uniform(0, 6, 32),
    }
    spanned, past = {"kind": "extrapolation", "order": 2, "span": 6}, {"kind": "solution", "order": 2}
    led = [
        method(p, a, b) | {"lead": lead}
        for p, a, b, lead in (
            (3, 4, 3, "cost"),
            (2, 0, 7, "cost"),
            (spanned, 3, 2, "cost"),
            (3, 0, 5, "answer"),
            (2, 5, 2, "answer"),
            (past, 0, 6, "answer"),
        )
    ]
    plain = [method("none", 0, 3), method(2, 3, 2), method(3, 4, 1)]

    def changed(name, methods, problem=None, **fields):
        return {**old[name], "problem": old[name]["problem"] | (problem or {}), "methods": methods, **fields}

    return {
        "span": changed(
            "core-lasso",
            [
                method({"kind": "extrapolation", "order": i, "span": w}, 4, 1)
                for i, w in ((1, 4), (2, 2), (2, 7), (3, 9))
            ],
        ),
        "lead-lasso": changed("core-lasso", led),
        "lead-moving-ball": changed("moving-ball", led, stepTime=0.03, against="truth"),
        "truth-box": changed("core-box", plain + led, against="truth"),
        "truth-samples": changed("core-samples", plain + led[:1], against="truth"),
        "drift": changed(
            "core-lasso", plain + [method({"kind": "data", "order": i}, 4, 1) for i in (2, 4)], {"drift": drift}
        ),
        "measures": changed("core-lasso", plain, {"softplus": 0.5}, measures=["gap", "regret", "residual"]),
    }


def every(seed):
    """Each case's scenario, and the model that runs it."""
    groups = ((families, reference), (additions, reference), (aims, ahead))
    return {name: (case, model.run) for group, model in groups for name, case in group(seed).items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, every case that is in tests/golden")
    parser.add_argument("--to", type=Path, default=GOLDEN, metavar="FOLDER", help="by default, tests/golden")
    parser.add_argument("--seed", type=int, default=1, help="draws other data; the golden cases have seed 1")
    args = parser.parse_args()
    if args.seed != 1 and args.to.resolve() == GOLDEN:
        parser.error("another seed needs --to, since the golden cases have seed 1")
    cases = every(args.seed)
    names = args.names or sorted(path.stem for path in GOLDEN.glob("*.json"))
    if unknown := [name for name in names if name not in cases]:
        parser.error(f"the model has no case {', '.join(unknown)}. It has {', '.join(sorted(cases))}")
    args.to.mkdir(parents=True, exist_ok=True)
    for name in names:
        case, run = cases[name]
        path = args.to / f"{name}.json"
        path.write_text(json.dumps({"scenario": case, "expected": run(case)}) + "\n")
        print(path)


if __name__ == "__main__":
    main()
