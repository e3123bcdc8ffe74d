//! `x ← x − s·∇²f(x)⁻¹∇f(x)`, with the share s halved until the step stays in the domain and the cost falls.

use super::{Composite, Counts, Iteration, SolverEntry, Splitting};
use crate::limits::FACTORISED;
use crate::tracking::cost::{Form, Minimiser, Model};
use crate::tracking::descent::{LEAST_PIVOT, fill_in, shifted, step_length};
use crate::tracking::linalg::{Cholesky, Linear, add_scaled, dot};

/// A predicted Hessian is trusted only while it keeps this share of the newest true one, in every direction.
const TRUSTED: f64 = 0.01;

pub static NEWTON: SolverEntry = SolverEntry {
    key: "newton",
    name: "Newton",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |problem| {
        (!problem.cost.is_affine() && problem.cost.dimension() > FACTORISED)
            .then_some("would factorise a Hessian of over 2,000 variables at each step")
    },
    help: "Divides the gradient by the curvature, so a narrow valley does not slow it. A step costs more than a gradient step.",
    rule: r"x \leftarrow x - s\,\nabla^2\cost(x)^{-1}\,\term{gradient}{\nabla} \cost(x)",
};

static SPLITTING: Splitting = Splitting {
    start: |mut pair, _, _| {
        let (zeros, cost) = (pair.zeros(), pair.primal()?.model().cost.clone());
        let own = if cost.is_affine() {
            Some(cost.minimiser(0.0, &Linear::scaled_identity(zeros.len(), 0.0))?)
        } else {
            None
        };
        Some(pair.solver(Damped { own, buffers: std::array::from_fn(|_| zeros.clone()) }))
    },
    ..Splitting::UNSTEPPED
};

struct Damped {
    /// A cost whose Hessian does not move is convex, and has its own way to minimise a quadratic model.
    own: Option<Box<dyn Minimiser>>,
    buffers: [Vec<f64>; 4],
}

/// The factor to step with. None for a prediction that is not safely convex here: the method then waits.
fn metric(model: &Model, x: &[f64], gradient: &[f64]) -> Option<Cholesky> {
    let mut hessian = model.hessian(x);
    fill_in(&mut hessian, x, |i| gradient[i].abs());
    if model.form == Form::Exact {
        return shifted(&hessian).map(|(factor, _)| factor);
    }
    if model.form == Form::Blend {
        Cholesky::new(&(&hessian - model.cost.hessian(x, &model.sample) * TRUSTED), 0.0)?;
    }
    Cholesky::new(&hessian, LEAST_PIVOT)
}

impl Damped {
    /// None if it could not move.
    fn step(&mut self, model: &mut Model, x: &mut [f64], counts: &mut Counts) -> Option<()> {
        let [gradient, direction, trial, ahead] = &mut self.buffers;
        counts.proxes += 1;
        ahead.fill(0.0);
        if let Some(own) = self.own.as_mut().filter(|_| model.cost.is_quadratic()) {
            own.solve(model, ahead, x);
            return Some(());
        }
        if model.form == Form::Exact {
            model.cost.enter_domain(x, &model.sample);
        }
        model.gradient(x, gradient);
        counts.gradients += 1;
        if let Some(own) = &mut self.own {
            let mut expansion = model.clone();
            if model.form == Form::Exact {
                expansion.expand_at(x);
            }
            direction.copy_from_slice(x);
            own.solve(&mut expansion, ahead, direction);
            add_scaled(direction, -1.0, x);
        } else {
            direction.iter_mut().zip(&*gradient).for_each(|(direction, gradient)| *direction = -gradient);
            metric(model, x, gradient)?.solve(direction);
        }
        let fall = Some(-dot(gradient, direction)).filter(|fall| *fall > 0.0 && fall.is_finite())?;
        let slope = |share: f64| {
            trial.copy_from_slice(x);
            add_scaled(trial, share, direction);
            model.gradient(trial, ahead);
            counts.gradients += 1;
            let slope = dot(ahead, direction) / fall;
            if slope.is_finite() && model.allows(x, trial, 0.0) { slope } else { f64::NAN }
        };
        let share = step_length(slope, false);
        add_scaled(x, share, direction);
        Some(())
    }
}

impl Iteration for Damped {
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let mut counts = Counts::default();
        for _ in 0..steps {
            self.step(pair.model(), x, &mut counts);
            record(pair, x);
        }
        counts
    }
}
