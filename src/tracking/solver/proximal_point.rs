//! `v ← prox_ρf(v)`

use super::{Composite, Counts, Iteration, Rates, SolverEntry, Splitting};

pub static PPA: SolverEntry = SolverEntry {
    key: "ppa",
    name: "Proximal point",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
    help: "Minimises the cost plus a pull towards the last point. Stable at any step.",
    rule: r"x \leftarrow \term{prox}{\mathrm{prox}}_{\step\,\cost}(x)",
};

pub static MULTIPLIERS: SolverEntry = SolverEntry {
    key: "multipliers",
    name: "Method of multipliers",
    dual: true,
    help: "Proximal point on the dual problem. Stable at any step.",
    rule: r"w \leftarrow w - \step(Ax_{\text{new}} - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
    ..PPA
};

static SPLITTING: Splitting = Splitting {
    proximal: true,
    relaxes: false,
    stepped: true,
    // A larger step is always faster.
    optimal_step: |_| None,
    limiting_step: |_| None,
    network_step: None,
    rates: |curvature, step, _| Some(Rates { lambda: 1.0 / (1.0 + step * curvature.mu), chi: 1.0, beta: 1.0 }),
    start: |pair, spec, problem| {
        let curvature = problem.solver_curvature();
        let previous = pair.zeros();
        Some(pair.solver(ProximalPoint { step: spec.step(curvature), previous }))
    },
};

struct ProximalPoint {
    step: f64,
    previous: Vec<f64>,
}

impl Iteration for ProximalPoint {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        for _ in 0..steps {
            self.previous.copy_from_slice(v);
            pair.prox_smooth(&self.previous, self.step, v);
            record(pair, v);
        }
        Counts { gradients: 0, proxes: steps as u64 }
    }
}
