"""Independent NumPy model of the scenario format's least-squares and network problems."""

from math import comb

import numpy as np


def sigmoid(s):
    return 0.5 * (1 + np.tanh(s / 2))


def make_prox(g):
    kind = g["kind"]
    if kind == "none":
        return lambda v, r: v
    if kind == "l1":
        return lambda v, r: np.sign(v) * np.maximum(abs(v) - r * g["weight"], 0)
    if kind == "elastic-net":
        return lambda v, r: np.sign(v) * np.maximum(abs(v) - r * g["l1"], 0) / (1 + r * g["l2"])
    if kind == "box":
        return lambda v, r: np.clip(v, g["lower"], g["upper"])
    if kind == "ball":
        c = np.array(g["center"], float)
        return lambda v, r: c + (v - c) * g["radius"] / max(np.linalg.norm(v - c), g["radius"])
    if kind == "affine":
        A, b = np.array(g["A"], float), np.array(g["b"], float)
        P = np.linalg.pinv(A)
        return lambda v, r: v - P @ (A @ v - b)
    if kind == "group-l1":

        def prox(v, r):
            v = v.copy()
            for group in g["groups"]:
                size = np.linalg.norm(v[group])
                v[group] *= max(1 - r * g["weight"] / size, 0) if size else 0
            return v

        return prox
    raise ValueError(kind)


def sample(signal, k, ts, rate=False):
    if signal["kind"] == "samples":
        return np.array(signal["rows"][k], float)
    a, w, ph = (np.array(signal[key], float) for key in ("amplitude", "omega", "phase"))
    angle = w * k * ts + ph
    return a * w * np.cos(angle) if rate else np.array(signal.get("offset", 0)) + a * np.sin(angle)


class Problem:
    """f(x; t_k) = phi(x) - <q_k, x> + const."""

    def __init__(self, p, ts):
        self.ts, self.signal, self.spec = ts, p["signal"], p
        m = len(self.data(0))
        self.D = np.array(p["D"], float) if "D" in p else np.eye(m)
        self.n = self.D.shape[1]
        self.H = self.D.T @ self.D + p.get("ridge", 0) * np.eye(self.n)
        self.eps = p.get("softplus", 0)
        e = np.linalg.eigvalsh(self.H)
        self.mu, self.L = e[0], e[-1] + self.eps * self.n / 4
        self.A = None
        if "constraint" in p:
            c = p["constraint"]
            self.A = np.array(c["A"], float)
            self.B = np.array(c["B"], float) if "B" in c else None
        self.place([1], 0)

    def place(self, weights, k):
        """Puts the set and c where these weights on samples k, k - 1, ... put them."""
        blend = lambda v: (
            sum(w * sample(v, k - i, self.ts) for i, w in enumerate(weights)) if isinstance(v, dict) else v
        )
        self.prox_g = make_prox({key: blend(v) for key, v in self.spec.get("regularizer", {"kind": "none"}).items()})
        if self.A is not None:
            self.c = np.array(blend(self.spec["constraint"]["c"]), float)

    def data(self, k, rate=False):
        return sample(self.signal, k, self.ts, rate)

    def q(self, k, rate=False):
        return self.D.T @ self.data(k, rate)

    def grad(self, x):
        return self.H @ x + self.eps * sigmoid(x.sum())

    def hess(self, x):
        s = sigmoid(x.sum())
        return self.H + self.eps * s * (1 - s)


def argmin(grad, hess, M, v):
    """Solves grad(x) + M x = v by Newton's method, damped on the residual."""
    x = np.zeros_like(v)
    residual = lambda x: grad(x) + M @ x - v
    for _ in range(100):
        r = residual(x)
        d = np.linalg.solve(hess(x) + M, r)
        if np.linalg.norm(d) <= 1e-9:
            return x - d
        step = 1.0
        while np.linalg.norm(residual(x - step * d)) > (1 - step / 4) * np.linalg.norm(r):
            step /= 2
        x = x - step * d
    raise RuntimeError("Newton stalled")


def y_update(P, v, rho):
    """argmin h(y) + rho/2 |B y - v|^2, for B'B a multiple of the identity."""
    scale = (P.B.T @ P.B)[0, 0]
    assert np.allclose(P.B.T @ P.B, scale * np.eye(P.B.shape[1]))
    return P.prox_g(P.B.T @ v / scale, 1 / (rho * scale))


def solve(P, solver, grad, hess, q, state, count):
    """`count` steps from `state`, which is x for primal solvers and w for dual ones."""
    kind, I = solver["kind"], np.eye(P.n)
    rho, relax = solver.get("step"), solver.get("relaxation", 1)
    if count == 0:
        return state
    if kind in ("fbs", "gradient"):
        rho = rho or 2 / (P.L + P.mu)
        for _ in range(count):
            state = P.prox_g(state - rho * (grad(state) - q), rho)
        return state
    if kind == "accelerated":
        rho = rho or 1 / P.L
        beta, y = (1 - np.sqrt(rho * P.mu)) / (1 + np.sqrt(rho * P.mu)), state
        for _ in range(count):
            state, old = P.prox_g(y - rho * (grad(y) - q), rho), state
            y = state + beta * (state - old)
        return state
    if kind == "ppa":
        for _ in range(count):
            state = argmin(grad, hess, I / rho, q + state / rho)
        return state
    if kind == "prs":
        rho = rho or 1 / np.sqrt(P.L * P.mu)
        x, z = state, state + rho * (grad(state) - q)
        for _ in range(count):
            z = z + 2 * relax * (P.prox_g(2 * x - z, rho) - x)
            x = argmin(grad, hess, I / rho, q + z / rho)
        return x
    A, c, w = P.A, P.c, state
    primal = lambda w: argmin(grad, hess, 0 * I, q + A.T @ w)
    augmented = lambda z: argmin(grad, hess, rho * A.T @ A, q + A.T @ (z + rho * c))
    if kind == "admm":
        z = w + rho * (A @ primal(w) - c)
    for _ in range(count):
        if kind == "multipliers":
            w = w - rho * (A @ augmented(w) - c)
        elif kind == "admm":
            u = 2 * w - z
            z = z + 2 * relax * (u - rho * P.B @ y_update(P, u / rho, rho) - w)
            w = z - rho * (A @ augmented(z) - c)
        else:
            w = w - rho * (A @ primal(w) - c)
            if kind == "dual-fbs":
                w = w - rho * P.B @ y_update(P, w / rho, rho)
    return w


def weights(predictor, k):
    if predictor["kind"] == "weights":
        return predictor["weights"] if k + 1 >= len(predictor["weights"]) else [1]
    if predictor["kind"] == "zead" and k >= 2:
        z = predictor["zeta"]
        return [z + 1.5, -2 * z, z - 0.5]
    order = min({"one-step-back": 1, "zead": 3}.get(predictor["kind"]) or predictor["order"], k + 1)
    return [(-1) ** i * comb(order, i + 1) for i in range(order)]


def to_x(P, state, k):
    return state if P.A is None else argmin(P.grad, P.hess, np.zeros((P.n, P.n)), P.q(k) + P.A.T @ state)


def optimum(P, k, state):
    P.place([1], k)
    if P.A is None:
        solver = {"kind": "fbs"}
    else:
        s = np.linalg.svd(P.A, compute_uv=False)
        solver = {"kind": "dual-ascent" if P.B is None else "dual-fbs", "step": P.mu / s[0] ** 2}
    for _ in range(20000):
        state, old = solve(P, solver, P.grad, P.hess, P.q(k), state, 20), state
        if np.linalg.norm(state - old) <= 2e-14 * (1 + np.linalg.norm(state)):
            return state
    raise RuntimeError("optimum stalled")


def measure(scenario, m, xs, best):
    """One method's result, from its iterates."""
    xs, best, steps, ts = np.array(xs), np.array(best), scenario["steps"], scenario["ts"]
    work = lambda m: m["nc"] + (0 if m["predictor"]["kind"] in ("none", "solution") else m["np"])
    tau = scenario.get("stepTime") or ts / max(1, *map(work, scenario["methods"]))
    error, share = np.linalg.norm(xs - best, axis=1), m["nc"] * tau / ts
    late = np.linalg.norm(xs[:-1] - (1 - share) * best[:-1] - share * best[1:], axis=1)
    fits = work(m) * tau <= ts * (1 + 1e-9)
    return {
        "x": xs.tolist(),
        "error": error.tolist(),
        "asymptotic": float(error[steps // 2 :].max()),
        "delay": m["nc"] * tau,
        "delivered": late.tolist() if fits else None,
        "deliveredAsymptotic": float(late[steps // 2 :].max()) if fits else None,
    }


def run_network(scenario):
    p, ts, steps = scenario["problem"], scenario["ts"], scenario["steps"]
    agents = [Problem(a, ts) for a in p["agents"]]
    N, n, H = len(agents), agents[0].n, np.array([a.H for a in agents])
    links = np.zeros((N, N))
    for i, j in p["edges"]:
        links[i, j] = links[j, i] = 1
    degree = links.sum(1)
    W = links / (1 + np.maximum.outer(degree, degree))
    W += np.diag(1 - W.sum(1))
    q = lambda k: np.array([a.q(k) for a in agents])
    G = lambda X, q: np.einsum("ijk,ik->ij", H, X) - q
    best = [np.tile(np.linalg.solve(H.sum(0), q(k).sum(0)), N) for k in range(steps + 1)]
    methods = []
    for m in scenario["methods"]:
        kind, rho, alpha = m["solver"]["kind"], m["solver"]["step"], m["solver"].get("relaxation", 0.5)
        X, Y, last, Z = np.zeros((N, n)), np.zeros((N, n)), np.zeros((N, n)), np.zeros((N, N, n))
        xs = [X.ravel()]
        for k in range(steps):
            predicted = (
                []
                if m["predictor"]["kind"] == "none"
                else [sum(w * q(k - i) for i, w in enumerate(weights(m["predictor"], k)))] * m["np"]
            )
            for b in predicted + [q(k + 1)] * m["nc"]:
                if kind == "dgd":
                    X = W @ X - rho * G(X, b)
                elif kind == "gradient-tracking":
                    Y, last = W @ Y + G(X, b) - last, G(X, b)
                    X = W @ (X - rho * Y)
                else:
                    X = np.linalg.solve(H + rho * degree[:, None, None] * np.eye(n), (b + Z.sum(1))[..., None])[..., 0]
                    Z = links[..., None] * ((1 - alpha) * Z + alpha * (2 * rho * X[None] - Z.transpose(1, 0, 2)))
            xs.append(X.ravel())
        methods.append(measure(scenario, m, xs, best))
    return {"optimum": np.array(best).tolist(), "methods": methods}


def run(scenario):
    if scenario["problem"]["kind"] == "network":
        return run_network(scenario)
    P, steps = Problem(scenario["problem"], scenario["ts"]), scenario["steps"]
    start = np.array(scenario.get("x0", [0] * P.n), float) if P.A is None else np.zeros(len(P.c))
    state, best = start, []
    for k in range(steps + 1):
        state = optimum(P, k, state)
        best.append(to_x(P, state, k))
    methods = []
    for m in scenario["methods"]:
        predictor, states, xs = m["predictor"], [start], [to_x(P, start, 0)]
        kind = predictor["kind"]
        for k in range(steps):
            state, grad, hess = states[-1], P.grad, P.hess
            if kind == "solution":
                state = sum(w * states[k - i] for i, w in enumerate(weights(predictor, k)))
            elif kind != "none":
                if kind in ("taylor", "taylor-fd"):
                    xk, g, H = xs[-1], P.grad(xs[-1]), P.hess(xs[-1])
                    grad, hess = (lambda x: g + H @ (x - xk)), (lambda x: H)
                if kind == "taylor":
                    q = P.q(k) + P.ts * P.q(k, rate=True)
                else:
                    q = sum(w * P.q(k - i) for i, w in enumerate(weights(predictor, k)))
                    P.place(weights(predictor, k), k)
                state = solve(P, m["solver"], grad, hess, q, state, m["np"])
            P.place([1], k + 1)
            states.append(solve(P, m["solver"], P.grad, P.hess, P.q(k + 1), state, m["nc"]))
            xs.append(to_x(P, states[-1], k + 1))
        methods.append(measure(scenario, m, xs, best))
    return {"optimum": np.array(best).tolist(), "methods": methods}
