//! `x ← x − s·∇²f(x)⁻¹∇f(x)`, with the share s halved until the step stays in the domain and the cost falls.

use nalgebra::DMatrix;

use super::entry::{SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::cost::{Form, Minimiser, Model};
use crate::descent::{LEAST_PIVOT, factor_shifted, fill_in, step_length};
use crate::limits::FACTORISED;
use crate::linalg::{Cholesky, add_scaled, dot, norm};
use crate::pair::Composite;

/// A predicted Hessian is trusted only while it keeps this share of the newest true one, in every direction.
const TRUSTED: f64 = 0.01;
/// It has reached the optimum once it is this near, relative to 1 + ‖x‖.
const OPTIMAL: f64 = 1e-9;

pub static NEWTON: SolverEntry = SolverEntry {
    key: "newton",
    splitting: &SPLITTING,
    dual: false,
    takes_g: false,
    keeps_domain: false,
    objection: |problem| {
        (!problem.cost.has_static_hessian() && problem.cost.dimension() > FACTORISED)
            .then_some("would factorise a Hessian of over 2,000 variables at each step")
    },
};

static SPLITTING: Splitting = Splitting {
    start: |pair, setup| {
        let (cost, n) = (&*setup.problem.cost, setup.v.len());
        let direction = if cost.has_static_hessian() {
            Direction::Minimised(Minimiser::plain(cost)?)
        } else {
            let matrices = [(); 2].map(|()| DMatrix::zeros(n, n));
            Direction::Factorised(Box::new(Metric { matrices, factor: Cholesky::default() }))
        };
        let buffers = std::array::from_fn(|_| setup.zeros());
        Some(pair.with(Newton { direction, buffers, mu: setup.problem.curvature.mu, optimal: false }))
    },
    ..Splitting::UNSTEPPED
};

struct Newton {
    direction: Direction,
    buffers: [Vec<f64>; 4],
    mu: f64,
    optimal: bool,
}

/// How the direction of a step is found.
enum Direction {
    /// A cost whose Hessian does not move is convex, so its quadratic model can simply be minimised.
    Minimised(Minimiser),
    Factorised(Box<Metric>),
}

struct Metric {
    matrices: [DMatrix<f64>; 2],
    factor: Cholesky,
}

impl Metric {
    /// The factor to step with. None for a prediction that is not safely convex here: the method then waits.
    fn at(&mut self, model: &mut Model, x: &[f64], gradient: &[f64]) -> Option<&Cholesky> {
        let Self { matrices: [hessian, margin], factor } = self;
        model.write_hessian(x, hessian);
        fill_in(hessian, x, |i| gradient[i].abs());
        if model.form == Form::Exact {
            return factor_shifted(hessian, factor).map(|_| &*factor);
        }
        if model.form == Form::Blend {
            model.write_newest_hessian(x, margin);
            margin.zip_apply(hessian, |newest, predicted| *newest = predicted - *newest * TRUSTED);
            factor.refactor(margin, 0.0, 0.0).then_some(())?;
        }
        factor.refactor(hessian, 0.0, LEAST_PIVOT).then_some(factor)
    }
}

impl Newton {
    /// None if it could not move.
    fn step(&mut self, model: &mut Model, x: &mut [f64], counts: &mut Counts) -> Option<()> {
        let [gradient, direction, trial, ahead] = &mut self.buffers;
        counts.proxes += 1;
        ahead.fill(0.0);
        self.optimal = model.cost.is_standard_quadratic();
        if let Direction::Minimised(minimiser) = &mut self.direction
            && self.optimal
        {
            minimiser.solve(model, ahead, x);
            return Some(());
        }
        if model.form == Form::Exact {
            model.enter_domain(x);
        }
        model.gradient(x, gradient);
        counts.gradients += 1;
        match &mut self.direction {
            Direction::Minimised(minimiser) => {
                let form = model.form;
                if form == Form::Exact {
                    model.expand_at(x);
                }
                direction.copy_from_slice(x);
                minimiser.solve(model, ahead, direction);
                add_scaled(direction, -1.0, x);
                model.form = form;
            }
            Direction::Factorised(metric) => {
                direction.iter_mut().zip(&*gradient).for_each(|(direction, gradient)| *direction = -gradient);
                metric.at(model, x, gradient)?.solve(direction);
            }
        }
        let (near, mut full_gradient) = (OPTIMAL * (1.0 + norm(x)), f64::INFINITY);
        self.optimal = norm(direction) <= near;
        let fall = Some(-dot(gradient, direction)).filter(|fall| *fall > 0.0 && fall.is_finite())?;
        let slope = |share: f64| {
            trial.copy_from_slice(x);
            add_scaled(trial, share, direction);
            model.gradient(trial, ahead);
            counts.gradients += 1;
            if share == 1.0 {
                full_gradient = norm(ahead);
            }
            let slope = dot(ahead, direction) / fall;
            if slope.is_finite() && model.allows(x, trial, 0.0) { slope } else { f64::NAN }
        };
        let share = step_length(slope, false);
        add_scaled(x, share, direction);
        // No point is further from the optimum than its gradient over μ.
        self.optimal |= share == 1.0 && full_gradient <= self.mu * near;
        Some(())
    }
}

impl Iteration for Newton {
    fn is_optimal(&self) -> Option<bool> {
        Some(self.optimal)
    }

    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let mut counts = Counts::default();
        for _ in 0..steps {
            let model = pair.model();
            let is_stuck = self.step(model, x, &mut counts).is_none() && !self.optimal;
            // A prediction can wait for the correction. A correction that waited might never move again.
            if is_stuck && model.is_correction && model.form == Form::Blend {
                model.form = Form::Exact;
                self.step(model, x, &mut counts);
            }
            record(pair, x);
        }
        counts
    }
}
