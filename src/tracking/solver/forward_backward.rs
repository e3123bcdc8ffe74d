//! `v ← prox_ρg(v − ρ∇f(v))`. With g = 0 this is gradient descent.

use super::{Composite, Counts, Iteration, Rates, SolverEntry, Splitting};
use crate::tracking::cost::Curvature;

pub static GRADIENT: SolverEntry = SolverEntry {
    key: "gradient",
    name: "Gradient descent",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |_| None,
    help: "Steps straight downhill.",
    rule: r"x \leftarrow x - \step\,\term{gradient}{\nabla} \cost(x)",
};

pub static FBS: SolverEntry = SolverEntry {
    key: "fbs",
    name: "Forward-backward",
    takes_g: true,
    keeps_domain: true,
    help: "Steps downhill, then applies the regularizer or projects on the set.",
    rule: r"x \leftarrow \term{prox}{\mathrm{prox}}_{\step\,g}(x - \step\,\term{gradient}{\nabla} \cost(x))",
    ..GRADIENT
};

pub static DUAL_ASCENT: SolverEntry = SolverEntry {
    key: "dual-ascent",
    name: "Dual ascent",
    dual: true,
    help: "Moves the multiplier in proportion to the constraint violation.",
    rule: r"w \leftarrow w - \step(Ax - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
    ..GRADIENT
};

pub static DUAL_FBS: SolverEntry = SolverEntry {
    key: "dual-fbs",
    name: "Dual forward-backward",
    takes_g: true,
    help: "Dual ascent in x, followed by a proximal update of y.",
    rule: r"w \leftarrow w - \step(Ax + By - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
    ..DUAL_ASCENT
};

static SPLITTING: Splitting = Splitting {
    proximal: false,
    relaxes: false,
    stepped: true,
    optimal_step: |Curvature { mu, l }| Some(2.0 / (l + mu)),
    limiting_step: |Curvature { l, .. }| Some(2.0 / l),
    network_step: None,
    rates: |Curvature { mu, l }, step, _| {
        Some(Rates { lambda: (1.0 - step * mu).abs().max((1.0 - step * l).abs()), chi: 1.0, beta: 1.0 })
    },
    start: |pair, spec, problem| {
        let curvature = problem.solver_curvature();
        let spare = pair.zeros();
        Some(pair.solver(ForwardBackward { step: spec.step(curvature), takes_g: spec.kind.entry().takes_g, spare }))
    },
};

struct ForwardBackward {
    step: f64,
    takes_g: bool,
    spare: Vec<f64>,
}

impl Iteration for ForwardBackward {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        v: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        // The two buffers change roles at each step, which saves a copy.
        let (step, mut current, mut next) = (self.step, &mut *v, &mut self.spare[..]);
        for _ in 0..steps {
            pair.descend(current, step, next);
            pair.prox_rough(step, next);
            pair.guard(current, next);
            record(pair, next);
            (current, next) = (next, current);
        }
        if steps % 2 == 1 {
            v.copy_from_slice(&self.spare);
        }
        Counts { gradients: steps as u64, proxes: if self.takes_g { steps as u64 } else { 0 } }
    }
}
