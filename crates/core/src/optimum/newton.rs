//! Newton's method with active sets, for any scaling. Each step minimises the cost's quadratic model with all
//! the rows, exactly, and is then shortened until the cost falls.
//!
//! It stops when the residual of the conditions of optimality is as small as rounding explains, and never because
//! a step is short. The residual and its rounding, carried through the inverse Hessian, bound the error.

use nalgebra::{DMatrix, DVector};

use super::accuracy::Settled;
use super::elimination::Elimination;
use super::objective::Objective;
use super::smoothing::Smoothing;
use crate::cost::Model;
use crate::descent::{LEAST_PIVOT, factor_shifted, fill_in, step_length};
use crate::limits::MAGNITUDE;
use crate::linalg::{Cholesky, add_scaled, distance, dot, norm};
use crate::moving::{Part, Placement};
use crate::problem::Problem;
use crate::prox::ProxCopy;
use crate::qp::{DualActiveSet, Factors, Progress, Row};
use crate::reference::{Failure, Optimum, Reference};

const ITERATIONS: usize = 1500;
/// Steps in a row that may be too short to move x, as they are at a kink.
const IDLE: usize = 40;

pub struct Newton {
    objective: Objective,
    /// The regularizer, if it is linear in pieces. Any other is in the objective, smoothed.
    linear: Option<ProxCopy>,
    /// Until the first Hessian is there to build `qp` with.
    rows: Vec<Row>,
    qp: Option<DualActiveSet>,
    /// The Hessian in use, and the share of its diagonal that had to be added to it.
    metric: (DMatrix<f64>, f64),
    /// Of a least-squares cost. A typed one is judged by its Hessian.
    mu: Option<f64>,
    /// The sample that was last solved for.
    solved: Option<Vec<f64>>,
}

impl Newton {
    pub fn new(problem: &Problem) -> Self {
        let mut elimination = problem.constraint.as_deref().map(Elimination::new).unwrap_or_default();
        let (term, width) = (problem.prox(), elimination.width(problem.cost.dimension()));
        let (rows, ridge) = (term.rows(width), term.constants().ridge);
        let (linear, smoothing) =
            if rows.is_some() { (Some(term), None) } else { (None, Some(Smoothing::new(term, width))) };
        Self {
            rows: elimination.rows(rows.unwrap_or_default()),
            linear,
            objective: Objective { model: Model::new(problem.cost.clone()), elimination, ridge, smoothing, scale: 0.0 },
            qp: None,
            metric: (DMatrix::zeros(0, 0), 0.0),
            mu: problem.cost.has_static_hessian().then_some(problem.convexity()),
            solved: None,
        }
    }

    pub fn model(&mut self) -> &mut Model {
        &mut self.objective.model
    }

    /// Moves x to a minimiser of the model that lies downhill from it, and returns how far from that it may be.
    pub fn minimise(&mut self, x: &mut [f64]) -> Result<f64, Failure> {
        self.objective.model.enter_domain(x);
        if self.objective.smoothing.is_none() {
            return self.descend(x);
        }
        self.objective.scale = 0.1 * self.objective.elimination.size(x);
        let found = self.unsmooth(x);
        let Objective { smoothing: Some(smoothing), elimination, .. } = &mut self.objective else { return found };
        if found.is_err() {
            smoothing.stiffness = 0.0;
            smoothing.multiplier.fill(0.0);
            let proven = smoothing.is_out_of_reach(elimination, x.len());
            elimination.rows(Vec::new());
            return if proven { Err(Failure::Infeasible) } else { found };
        }
        found
    }

    /// The method of multipliers. The smoothing is stiffened until each round gains more than a digit.
    fn unsmooth(&mut self, x: &mut [f64]) -> Result<f64, Failure> {
        let (mut last, width) = (f64::INFINITY, self.objective.elimination.width(x.len()));
        if self.objective.smoothing.as_ref().is_some_and(|smoothing| smoothing.stiffness == 0.0) {
            let (mut own, mut gradient) = (self.objective.model.hessian(x), vec![0.0; x.len()]);
            self.objective.model.gradient(x, &mut gradient);
            fill_in(&mut own, x, |i| gradient[i].abs());
            let reach = self.objective.elimination.carried(DMatrix::identity(width, width)).amax().max(1e-100);
            self.objective
                .smoothing
                .iter_mut()
                .for_each(|smoothing| smoothing.stiffness = own.diagonal().amin() / reach);
        }
        for _ in 0..80 {
            let accuracy = self.descend(x)?;
            let (y, rounded) = (self.objective.elimination.y(x), self.objective.y_rounding(x));
            let Some(smoothing) = &mut self.objective.smoothing else { break };
            let gap = distance(&y, &smoothing.anchor(&y));
            let slow = gap > 0.03 * last;
            if gap <= rounded || (slow && gap <= 1e3 * rounded) {
                // Rounding in y is in the accuracy already, and the gap acts like more of it.
                return Ok(accuracy * (1.0 + gap / rounded.max(f64::MIN_POSITIVE)));
            }
            smoothing.multiplier = smoothing.gradient(&y);
            smoothing.stiffness *= if slow { 10.0 } else { 1.0 };
            last = gap;
        }
        Err(Failure::Stalled)
    }

    /// Factorises the Hessian at x. Where that is not positive definite, it is first stiffened across the rows
    /// that are held, which changes no step along them.
    fn factorise(&mut self, x: &[f64], slopes: impl Fn(usize) -> f64) -> Option<()> {
        let mut hessian = self.objective.hessian(x);
        fill_in(&mut hessian, x, slopes);
        let mut factor = Cholesky::new(&hessian, LEAST_PIVOT).map(|factor| (factor, 0.0));
        for _ in 0..3 {
            let Some(qp) = self.qp.as_ref().filter(|qp| factor.is_none() && qp.held().next().is_some()) else { break };
            let stiffness = 30.0 * hessian.amax();
            for normal in qp.held().map(|(row, _)| DVector::from_vec(row.normal(x.len()))) {
                hessian.ger(stiffness, &normal, &normal, 1.0);
            }
            factor = Cholesky::new(&hessian, LEAST_PIVOT).map(|factor| (factor, 0.0));
        }
        let (factor, shift) = factor.or_else(|| {
            let mut factor = Cholesky::default();
            factor_shifted(&hessian, &mut factor).map(|shift| (factor, shift))
        })?;
        match &mut self.qp {
            Some(qp) => qp.set_metric(&factor),
            None => self.qp = Some(DualActiveSet::new(std::mem::take(&mut self.rows), Factors::new(&factor))),
        }
        self.metric = (hessian, shift);
        Some(())
    }

    fn descend(&mut self, x: &mut [f64]) -> Result<f64, Failure> {
        let [mut gradient, mut rounding, mut residual, mut trial, mut ahead] = [(); 5].map(|()| vec![0.0; x.len()]);
        let (typed, quadratic) = (self.mu.is_none(), self.objective.is_quadratic());
        // These factorise at every step, and go on for as long as their steps shrink.
        let polished = typed || self.objective.smoothing.is_some();
        // A large least-squares Hessian is kept for as long as it gains a digit with each step.
        let (mut last, mut stale, mut idle) = (f64::INFINITY, false, 0);

        for _ in 0..ITERATIONS {
            if !self.objective.gradient(x, &mut gradient) {
                return Err(Failure::Undefined);
            }
            self.objective.rounding(x, &mut rounding);
            if self.qp.is_none() || (!quadratic && (stale || polished)) {
                self.factorise(x, |i| gradient[i].abs() + rounding[i]).ok_or(Failure::Stalled)?;
            }
            let Some(qp) = &mut self.qp else { break };
            let held_before = qp.held().count();
            let progress = qp.solve(x, &gradient);
            if matches!(progress, Progress::Infeasible(_)) {
                return Err(Failure::Infeasible);
            }
            qp.residual(&gradient, &mut residual);
            qp.sloped().for_each(|(row, multiplier)| row.add_rounding(&mut rounding, multiplier));
            let (length, size) = (norm(&qp.d), norm(x));
            let (tiny, spent) = (length <= 2.0 * f64::EPSILON * (size + self.objective.scale), length >= 0.95 * last);
            let allowance = 1e-6 * norm(&rounding);
            let mut balanced = (0..x.len()).all(|i| residual[i].abs() <= 8.0 * rounding[i] + allowance);
            if !balanced && (tiny || spent) && qp.held().next().is_some() {
                // Rounding in nearly dependent rows moves x, and so the gradient, by more.
                let rounded = qp.row_rounding(x);
                balanced = (0..x.len()).all(|i| {
                    residual[i].abs() <= 8.0 * (rounding[i] + rounded * self.metric.0.column(i).lp_norm(1)) + allowance
                });
            }
            let settled = progress == Progress::Optimal && (self.metric.1 == 0.0 || qp.held().count() == held_before);
            if settled && (balanced || (quadratic && spent)) && (tiny || spent || !polished) && qp.is_at(x) {
                // On a quadratic, the step that is left is what the residual amounts to.
                if !quadratic {
                    rounding.iter_mut().zip(&residual).for_each(|(total, residual)| *total += residual.abs());
                }
                let left = if quadratic { 2.0 * length } else { 0.0 };
                if self.metric.1 > 1e-8 {
                    return Err(Failure::Saddle);
                }
                return Ok(left
                    + Settled {
                        objective: &mut self.objective,
                        qp,
                        x,
                        errors: rounding,
                        singular: self.metric.1 > 0.0,
                    }
                    .accuracy(self.mu)?);
            }
            let (fall, objective) = (-dot(&residual, &qp.d), &mut self.objective);
            let slope = |share: f64| {
                trial.copy_from_slice(x);
                add_scaled(&mut trial, share, &qp.d);
                // The rows' terms rise by no more than their multipliers say.
                let allowance = share * (dot(&gradient, &qp.d) + fall) + objective.extra(x) - objective.extra(&trial);
                if !(objective.gradient(&trial, &mut ahead)
                    && (balanced || objective.model.allows(x, &trial, allowance)))
                {
                    return f64::NAN;
                }
                add_scaled(&mut ahead, -1.0, &gradient);
                if fall > 0.0 && !(balanced && spent) { dot(&ahead, &qp.d) / fall - 1.0 } else { 0.0 }
            };
            let share = if quadratic { 1.0 } else { step_length(slope, qp.rows.is_empty()) };
            if share == 1.0 {
                x.copy_from_slice(&qp.x)
            } else {
                add_scaled(x, share, &qp.d)
            };

            idle = if share * length <= 4.0 * f64::EPSILON * size && share <= 1.0 { idle + 1 } else { 0 };
            (stale, last) = (length > 0.1 * last, length);
            if typed && norm(x) > 10.0 * MAGNITUDE {
                return Err(Failure::Unbounded);
            }
            if idle > IDLE || !length.is_finite() {
                break;
            }
        }
        Err(Failure::Stalled)
    }

    /// From `x`, and failing that from beside it, since a start that is exactly on a saddle stays there.
    fn solve_at(&mut self, sample: &[f64], x: &mut [f64]) -> Result<f64, Failure> {
        self.objective.model.set_exact(sample);
        match self.minimise(x) {
            Err(Failure::Saddle) => {
                x.iter_mut().enumerate().for_each(|(i, x)| *x += 1e-3 * (1.0 + x.abs()) / (1.0 + i as f64).sqrt());
                self.minimise(x)
            }
            found => found,
        }
    }

    /// Goes from the last sample to this one in short stages, for a cost that has moved out from under x.
    fn approach(&mut self, sample: &[f64], x: &mut [f64]) -> Option<f64> {
        const STAGES: u32 = 64;
        let (last, mut before) = (self.solved.clone()?, x.to_vec());
        (1..=STAGES).try_fold(0.0, |_, stage| {
            let left = f64::from(STAGES - stage) / f64::from(STAGES);
            let between: Vec<f64> = last.iter().zip(sample).map(|(last, next)| next + left * (last - next)).collect();
            x.iter_mut().zip(&mut before).for_each(|(x, before)| (*x, *before) = (2.0 * *x - *before, *x));
            self.solve_at(&between, x).ok()
        })
    }
}

impl Reference for Newton {
    fn place(&mut self, placement: Placement) {
        let Objective { elimination, smoothing, model, .. } = &mut self.objective;
        placement.get(Part::C).into_iter().for_each(|c| elimination.relevel(c));
        for term in self.linear.iter_mut().chain(smoothing.iter_mut().map(|smoothing| &mut smoothing.term)) {
            term.place(placement);
        }
        let on_y = self.linear.as_ref().and_then(|term| term.rows(elimination.width(model.cost.dimension())));
        let rows = elimination.rows(on_y.unwrap_or_default());
        match &mut self.qp {
            Some(qp) => qp.relevel(&rows),
            None => self.rows = rows,
        }
    }

    fn solve(&mut self, sample: &[f64], Optimum { x, w, y }: &mut Optimum) -> Result<f64, Failure> {
        let start = x.clone();
        let accuracy = self.solve_at(sample, x).or_else(|failure| {
            x.copy_from_slice(&start);
            (self.mu.is_none() && failure != Failure::Infeasible)
                .then(|| self.approach(sample, x))
                .flatten()
                .ok_or(failure)
        })?;
        sample.clone_into(self.solved.get_or_insert_default());
        let Objective { elimination, smoothing, .. } = &self.objective;
        // The anchor is exactly in the set, and has the penalty's exact zeros.
        let image = smoothing.as_ref().map(|smoothing| smoothing.anchor(&elimination.y(x)));
        if w.is_empty() {
            let moved = image.map_or(0.0, |image| distance(&std::mem::replace(x, image), x));
            return Ok(accuracy + moved);
        }
        elimination.write_w(self.qp.as_ref().map_or(&[], |qp| &qp.multipliers), &self.objective.pull(x), w);
        *y = image.unwrap_or_else(|| elimination.y(x));
        Ok(accuracy)
    }
}
