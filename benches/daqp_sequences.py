"""Times DAQP on a sequence of quadratic programs: warm-started, and with `auto-order`'s forecast solved beforehand.

Takes the file of a `quadratic` scenario whose vectors are lists or samples, or else makes a controller's sequence.
Prints the problem, DAQP's answers and its mean seconds from a sample to its answer.
"""

import json
import math
import sys
import time

import daqp
import numpy as np

NONE = 1e20
SECONDS = 0.4


def start(hessian, a, sample) -> daqp.Model:
    model = daqp.Model()
    model.setup(hessian, sample[0].copy(), a, sample[1].copy(), sample[2].copy())
    # At its default tolerance of 1e-6 the answers would not be exact.
    model.settings = {"primal_tol": 1e-11}
    return model


def solve(model: daqp.Model, sample, sides_move: bool):
    if sides_move:
        model.update(f=sample[0], bupper=sample[1], blower=sample[2])
    else:
        model.update(f=sample[0])
    return model.solve()


def controller() -> dict:
    """Two masses on a spring, pushed at one end, with limits on the force and on the far mass's speed.

    The plan has 30 stages. The set-point steps every 60 samples, without preview, and the plant is disturbed.
    """
    stages, ts = 30, 0.2
    motion = np.array([[0, 0, 1, 0], [0, 0, 0, 1], [-1, 1, -0.1, 0], [1, -1, 0, -0.1]])
    step = sum(np.linalg.matrix_power(ts * motion, i) / math.factorial(i) for i in range(12))
    push = ts * np.array([ts / 2, 0, 1, 0])
    powers = [np.linalg.matrix_power(step, i) for i in range(stages + 1)]
    free = np.array(powers[1:])
    forced = np.array([[powers[i - j] @ push * (j <= i) for j in range(stages)] for i in range(stages)])
    place, speed = forced[:, :, 1], forced[:, :, 3]
    hessian = place.T @ place + speed.T @ speed + 0.05 * np.eye(stages)
    # The first stages' speeds are beyond the force's reach, so they have no limit.
    a, random, state, ones, samples = speed[4:], np.random.default_rng(1), np.zeros(4), np.ones(stages), []
    for k in range(600):
        coasting, goal = free @ state, [3, -2, 1, -3, 0][k // 60 % 5]
        q = place.T @ (coasting[:, 1] - goal) + speed.T @ coasting[:, 3]
        samples.append((q, np.r_[ones, 0.8 - coasting[4:, 3]], np.r_[-ones, -0.8 - coasting[4:, 3]]))
        plan, _, flag, _ = start(hessian, a, samples[-1]).solve()
        assert flag == 1
        state = step @ state + push * (plan[0] + 0.01 * random.normal())
    q, u, low = (
        {"kind": "samples", "rows": [sample[i][-len(a) if i else 0 :].tolist() for sample in samples]} for i in range(3)
    )
    fields = {"H": hessian.tolist(), "q": q, "A": a.tolist(), "l": low, "u": u, "lower": -1, "upper": 1}
    return {"kind": "quadratic", **fields, "stage": {"variables": 1, "rows": 1}}


def read(problem: dict):
    """H, A, and q with the upper and the lower sides of each sample. DAQP has the bounds on x first."""
    hessian, count = np.array(problem["H"], float), len(problem["q"]["rows"])
    a = np.array(problem.get("A", np.zeros((0, len(hessian)))), float)
    bounded = len(hessian) if "lower" in problem or "upper" in problem else 0

    def side(key: str, width: int, none: float):
        field = problem.get(key)
        values = np.array(field["rows"] if isinstance(field, dict) else field, float)
        return np.broadcast_to(np.where(np.abs(values) < NONE, values, none), (count, width))

    upper = np.hstack([side("upper", bounded, 1e30), side("u", len(a), 1e30)])
    lower = np.hstack([side("lower", bounded, -1e30), side("l", len(a), -1e30)])
    return hessian, a, [tuple(np.array(v) for v in sample) for sample in zip(problem["q"]["rows"], upper, lower)]


def forecasts(hessian, a, samples) -> list:
    """What `auto-order` guesses after each sample. None where that is the same sample, or is infeasible."""

    def guess(k: int, order: int):
        weights = [(-1) ** i * math.comb(min(order, k + 1), i + 1) for i in range(min(order, k + 1))]
        past = [np.array([samples[k - i][part] for i in range(len(weights))]) for part in range(3)]
        return tuple(np.where(np.abs(rows).max(0) < NONE, weights @ rows, rows[0]) for rows in past)

    scores, found = np.zeros(4), [None]
    for k in range(1, len(samples)):
        misses = [np.linalg.norm(np.linalg.solve(hessian, guess(k - 1, i)[0] - samples[k][0])) for i in range(1, 5)]
        scores = 0.7 * scores + misses
        order = 1 + int(np.argmin(2.0 ** np.arange(4) * scores))
        made = guess(k, order)
        is_used = order > 1 and np.all(made[2] <= made[1]) and start(hessian, a, made).solve()[2] == 1
        found.append(made if is_used else None)
    return found


def race(hessian, a, samples, guesses, sides_move: bool):
    """The median over rounds of the mean seconds, and the answers. The first two samples are the cold start."""
    means, deadline = [], time.perf_counter() + SECONDS
    while len(means) < 5 or time.perf_counter() < deadline:
        model, seconds, answers = start(hessian, a, samples[0]), [], []
        for sample, guess in zip(samples, guesses):
            before = time.perf_counter()
            x, _, flag, _ = solve(model, sample, sides_move)
            seconds.append(time.perf_counter() - before)
            assert flag == 1
            answers.append(np.array(x).tolist())
            if guess is not None:
                solve(model, guess, sides_move)
        means.append(np.mean(seconds[2:]))
    return float(np.median(means)), answers


def main() -> None:
    if len(sys.argv) > 1:
        with open(sys.argv[1], encoding="utf8") as file:
            problem = json.load(file)["problem"]
    else:
        problem = controller()
    hessian, a, samples = read(problem)
    sides_move = any(isinstance(problem.get(key), dict) for key in ["l", "u", "lower", "upper"])
    warm, answers = race(hessian, a, samples, [None] * len(samples), sides_move)
    forecast, _ = race(hessian, a, samples, forecasts(hessian, a, samples), sides_move)
    # The same calls on one variable take next to nothing but Python's own time.
    least = [(np.ones(1), np.ones(1), -np.ones(1))] * 200
    python, _ = race(np.eye(1), np.zeros((0, 1)), least, [None] * 200, sides_move)
    print(json.dumps({"problem": problem, "answers": answers, "warm": warm, "forecast": forecast, "python": python}))


main()
