"""Times tvopt on the least-squares scenario given on standard input, through its public API.

Prints the seconds for each sample and the last iterate, which the caller compares with Foretrack's.
"""

import json
import sys
import time

import numpy as np
from tvopt import costs, prediction, sets, solvers

task = json.load(sys.stdin)
problem, method, ts, steps = task["problem"], task["methods"][0], task["ts"], task["steps"]
data = np.array(task["samples"])
design = np.array(problem["D"]) if "D" in problem else None
n = data.shape[1] if design is None else design.shape[1]
# The peer gets the same head start: the Hessian and every q are computed before the clock starts.
hessian = None if design is None else design.T @ design
q = (data if design is None else data @ design)[:, :, None]


class Smooth(costs.Cost):
    def __init__(self) -> None:
        super().__init__(sets.R(n, 1), sets.T(ts, t_max=ts * (steps + 1)))
        self.smooth = 2

    def gradient(self, x: np.ndarray, t: float) -> np.ndarray:
        pull = problem["softplus"] / (1 + np.exp(-x.sum()))
        return (x if hessian is None else hessian @ x) - q[round(t / ts)] + pull


f, g = Smooth(), costs.Norm_1(n, problem["regularizer"]["weight"])
predictor = prediction.ExtrapolationPrediction(f, method["predictor"]["order"])
x = np.zeros((n, 1))
start = time.perf_counter()
for k in range(steps):
    predictor.update(k * ts)
    x = solvers.fbs({"f": predictor, "g": g}, task["step"], x_0=x, num_iter=method["np"])
    x = solvers.fbs({"f": f.sample((k + 1) * ts), "g": g}, task["step"], x_0=x, num_iter=method["nc"])
print(json.dumps({"seconds": (time.perf_counter() - start) / steps, "x": x.ravel().tolist()}))
