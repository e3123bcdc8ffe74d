/** The symbols that are not sliders: how each is typeset, and what it means. A problem brings its own. */
export const GLOSSARY: Record<string, [tex: string, meaning: string]> = {
  x: ["x", "The variables. A method's x is its current guess at the optimum."],
  t: ["t", "Time. The cost is sampled at t = 0, Ts, 2Ts, …"],
  k: ["k", "The number of the sample, from 0. It is taken at time t = k·Ts."],
  optimum: ["x^*", "The optimum: the exact minimiser of the current cost, solved for separately."],
  f: ["f", "The smooth part of the cost. Its subscript is the sample, and a hat marks a prediction."],
  gradient: ["\\nabla", "The gradient: the direction in which the cost rises fastest."],
  prox: [
    "\\mathrm{prox}",
    "The proximal step: moves a point to lower a term, without going far. For a set, it is the nearest point in the set.",
  ],
  ridge: ["\\|\\cdot\\|^2", "The squared length. It pulls towards zero and makes the bowl rounder."],
  l1: ["\\|\\cdot\\|_1", "The sum of the components' sizes. It holds small ones at exactly zero."],
  set: [
    "\\text{set}",
    "The set that the variable must stay in: a box from l to u, a ball round c, one side of a plane with normal a, or the solutions of Mx = b.",
  ],
  constraint: [
    "A, B, c",
    "The linear constraint. Dual solvers enforce it through a multiplier; y is a second variable that carries the regularizer.",
  ],
  w: [
    "w",
    "The dual variable, or multiplier: the price on breaking the constraint. Dual solvers track it, and read x from it.",
  ],
  mu: ["\\mu", "Strong convexity: the cost's least curvature. A flat bowl has a small μ, and a restless optimum."],
  L: ["L", "Smoothness: the cost's greatest curvature. It limits the step size."],
  muBar: ["\\bar\\mu", "The least curvature of the dual cost."],
  LBar: ["\\bar L", "The greatest curvature of the dual cost."],
  normA: ["\\|A\\|", "The most that A stretches a vector. With μ, it turns an error in w into one in x."],
  rho: ["\\rho", "The solver's step size."],
  lambda: ["\\lambda", "The solver's rate: one step leaves at most this share of the error."],
  zetaNp: ["\\zeta(N_p)", "The share of the error that is left after the prediction steps, at worst."],
  zetaNc: ["\\zeta(N_c)", "The share of the error that is left after the correction steps, at worst."],
  xi: ["\\xi(N_p)", "How much of the prediction's own error is inherited: 1 + ζ(Np), or 0 without prediction."],
  xiNc: [
    "\\xi(N_c)",
    "How much of the error of the cost that is corrected on is inherited: 1 + ζ(Nc), or 0 without correction.",
  ],
  ahead: ["s", "How far a lead aims ahead: the time of the correction steps, over Ts."],
  deltaP: [
    "\\delta_p",
    "The most by which the gradient of the predicted cost is wrong, 1 + s samples after the newest cost.",
  ],
  deltaC: [
    "\\delta_c",
    "The most by which the gradient of the cost that is corrected on is wrong, s samples after the newest cost.",
  ],
  C0: ["C_0", "How fast the gradient changes with time, at most."],
  CI: ["C(I)", "The largest I-th time derivative of the gradient: what a polynomial through I samples misses."],
  Ts: ["T_s", "The time between two samples."],
  radiusW: ["R_w", "Theorem 2's bound on the asymptotic error in the multiplier w."],
  radiusBy: ["R_{By}", "Theorem 2's bound on the asymptotic error in By."],
};

export function addSymbols(symbols: [key: string, tex: string, meaning: string][]): void {
  for (const [key, ...entry] of symbols) GLOSSARY[key] = entry;
}
