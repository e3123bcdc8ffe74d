"""Independent NumPy model of `span`, `lead`, `against`, `measures` and `drift`, for least squares by `fbs`."""

import numpy as np

from reference import make_prox, sigmoid


def fit(order, span, available, s):
    """Weights, newest first, for the fitted polynomial's value s samples after the newest."""
    count = min(span or order, available)
    powers = np.arange(min(order, count))
    return (s / count) ** powers @ np.linalg.pinv((-np.arange(count)[:, None] / count) ** powers)


def value(field, k, ts):
    """A field at sample k, which may be a fraction. There is no noise in this model."""
    if not isinstance(field, dict):
        return field
    if field["kind"] == "samples":
        rows, whole = np.array(field["rows"], float), int(k)
        return rows[whole] + (k - whole) * (rows[min(whole + 1, len(rows) - 1)] - rows[whole])
    a, w, phase = (np.array(field[key], float) for key in ("amplitude", "omega", "phase"))
    return np.array(field.get("offset", 0)) + a * np.sin(w * k * ts + phase)


class Problem:
    def __init__(self, scenario):
        self.p, self.ts = scenario["problem"], scenario["ts"]
        self.g, self.eps = self.p.get("regularizer", {"kind": "none"}), self.p.get("softplus", 0)
        self.n = self.D(0).shape[1]
        spectra = np.array([self.curvature(self.D(k)) for k in range(scenario["steps"] + 1)])
        self.mu, self.L = spectra[:, 0].min(), spectra[:, 1].max()

    def d(self, k):
        return value(self.p["signal"], k, self.ts)

    def D(self, k):
        m = len(self.d(0))
        D = np.array(self.p["D"], float) if "D" in self.p else np.eye(m)
        return D + np.reshape(value(self.p["drift"], k, self.ts), D.shape) if "drift" in self.p else D

    def hessian(self, D):
        return D.T @ D + self.p.get("ridge", 0) * np.eye(D.shape[1])

    def curvature(self, D):
        e = np.linalg.eigvalsh(self.hessian(D))
        return e[0], e[-1] + self.eps * self.n / 4

    def blend(self, weights, k, of_data=False):
        """The gradient and the prox of the weighted sum of costs k, k - 1, ..."""
        mix = lambda f: sum(w * np.asarray(f(k - i)) for i, w in enumerate(weights))
        if of_data:
            H, q = self.hessian(mix(self.D)), mix(self.D).T @ mix(self.d)
        else:
            H, q = mix(lambda j: self.hessian(self.D(j))), mix(lambda j: self.D(j).T @ self.d(j))
        g = {key: mix(lambda j: value(v, j, self.ts)) if isinstance(v, dict) else v for key, v in self.g.items()}
        return (lambda x: H @ x + self.eps * sigmoid(x.sum()) - q), make_prox(g)

    def cost(self, x, k):
        smooth = np.sum((self.D(k) @ x - self.d(k)) ** 2) / 2 + self.p.get("ridge", 0) * x @ x / 2
        return (
            smooth
            + self.eps * np.logaddexp(0, x.sum())
            + (self.g["weight"] * abs(x).sum() if self.g["kind"] == "l1" else 0)
        )

    def optimum(self, k, x):
        cost = self.blend([1], k)
        for _ in range(5000):
            x, old = descend(cost, x, 2 / (self.L + self.mu), 20), x
            if np.linalg.norm(x - old) <= 2e-14 * (1 + np.linalg.norm(x)):
                return x
        raise RuntimeError("optimum stalled")


def descend(cost, x, step, count):
    gradient, prox = cost
    for _ in range(count):
        x = prox(x - step * gradient(x), step)
    return x


def track(P, m, x0, steps, s):
    kind, lead = m["predictor"]["kind"], m.get("lead")
    weights = lambda available, at: fit(m["predictor"].get("order", 1), m["predictor"].get("span"), available, at)
    step, xs, answers = m["solver"].get("step") or 2 / (P.L + P.mu), [x0], [x0]
    past = lambda w: sum(c * x for c, x in zip(w, xs[::-1]))
    for k in range(steps):
        x, w = xs[-1], weights(k + 1, 1 + s if lead == "cost" else 1)
        if kind == "solution":
            x = past(w)
        elif kind == "data":
            L = P.curvature(sum(c * P.D(k - i) for i, c in enumerate(w)))[1]
            x = descend(P.blend(w, k, of_data=True), x, min(step, 2 / (P.mu + L)), m["np"])
        elif kind != "none":
            x = descend(P.blend(w, k), x, step, m["np"])
        now = weights(k + 2, s)
        xs.append(descend(P.blend(now if lead == "cost" else [1], k + 1), x, step, m["nc"]))
        if lead != "answer":
            answers.append(xs[-1])
        else:
            is_set = P.g["kind"] in ("box", "ball")
            answers.append(P.blend(now, k + 1)[1](past(now), 1) if is_set else past(now))
    return np.array(answers)


def run(scenario):
    P, steps, ts = Problem(scenario), scenario["steps"], scenario["ts"]
    x0 = np.array(scenario.get("x0", [0] * P.n), float)
    best = [P.optimum(0, x0)]
    for k in range(steps):
        best.append(P.optimum(k + 1, best[-1]))
    best = np.array(best)
    work = lambda m: m["nc"] + (0 if m["predictor"]["kind"] in ("none", "solution") else m["np"])
    tau, methods, later = scenario.get("stepTime") or ts / max(1, *map(work, scenario["methods"])), [], {}
    for m in scenario["methods"]:
        s = m["nc"] * tau / ts
        xs = track(P, m, x0, steps, s)
        if s not in later:
            exact = scenario.get("against") == "truth"
            later[s] = (
                [P.optimum(k + s, best[k]) for k in range(steps)] if exact else (1 - s) * best[:-1] + s * best[1:]
            )
        error, late = np.linalg.norm(xs - best, axis=1), np.linalg.norm(xs[:-1] - later[s], axis=1)
        result = {
            "x": xs.tolist(),
            "error": error.tolist(),
            "asymptotic": float(error[steps // 2 :].max()),
            "delivered": late.tolist(),
            "deliveredAsymptotic": float(late[steps // 2 :].max()),
        }
        gap = np.array([P.cost(x, k) - P.cost(best[k], k) for k, x in enumerate(xs)])
        residual = [P.L * np.linalg.norm(x - descend(P.blend([1], k), x, 1 / P.L, 1)) for k, x in enumerate(xs)]
        extra = {"gap": gap.tolist(), "regret": np.cumsum(gap).tolist(), "residual": residual}
        methods.append(result | {key: extra[key] for key in scenario.get("measures", [])})
    return {"optimum": best.tolist(), "methods": methods}
