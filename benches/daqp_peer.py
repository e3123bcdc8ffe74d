"""Makes a moving box-constrained least-squares problem, and times DAQP on it, warm-started by `Model.update`.

Takes the condition number. Prints the problem, DAQP's answers and its seconds for each sample: as it is, and
after it has solved the forecast of order 4.
"""

import json
import sys
import time

import daqp
import numpy as np

n, samples, condition = 200, 3000, float(sys.argv[1])
random = np.random.default_rng(1)
left, right = (np.linalg.qr(random.normal(size=(n, n)))[0] for _ in range(2))
design = left @ np.diag(condition ** np.linspace(0, -0.5, n)) @ right
angles = np.outer(np.arange(samples), random.uniform(0.02, 0.06, n)) + random.uniform(0, 2 * np.pi, n)
data = np.sin(angles) @ design.T
# The peer gets a head start: it is handed each linear term, where Foretrack is handed d and multiplies by D.
hessian, linear = design.T @ design, -data @ design


def start(bound: float) -> daqp.Model:
    model = daqp.Model()
    model.setup(hessian, linear[0].copy(), np.zeros((0, n)), np.full(n, bound), np.full(n, -bound))
    # At its default tolerance of 1e-6 the answers would not be exact.
    model.settings = {"primal_tol": 1e-11}
    return model


# Halves the range of the bound until about half of the bounds are active.
low, high = 0.0, 1.0
for _ in range(10):
    bound = (low + high) / 2
    active = np.mean(np.abs(start(bound).solve()[0]) > bound - 1e-9)
    low, high = (bound, high) if active > 0.5 else (low, bound)


def race(predicts: bool):
    model, answers, seconds = start(bound), [], []
    for k, f in enumerate(linear):
        if predicts and k >= 4:
            model.update(f=np.array([-1, 4, -6, 4]) @ linear[k - 4 : k])
            model.solve()
        before = time.perf_counter()
        model.update(f=f)
        x = model.solve()[0]
        seconds.append(time.perf_counter() - before)
        answers.append(np.array(x))
    return np.array(answers), np.array(seconds)


answers, seconds = race(False)
fields = {"D": design, "samples": data, "answers": answers, "seconds": seconds, "predicted": race(True)[1]}
print(json.dumps({"bound": bound, **{name: value.tolist() for name, value in fields.items()}}))
