//! What is minimised, apart from the data that moves it: f, g and a linear constraint.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::check;
use crate::constraint::{Constraint, Equations};
use crate::cost::{Cost, Curvature, Encoder, LeastSquares, SharedCost};
use crate::error::{Result, refuse};
use crate::limits::{CONDITION, DATA_ROWS, DIMENSION};
use crate::linalg::Linear;
use crate::moving::{Misplaced, Moving, Part, Placement};
use crate::network::Network;
use crate::prox::{Constants, ProxCopy, Regularizer, SharedProx};
use crate::quadratic::StandardForm;
use crate::work::expected_changes;

/// `min f(x; sample) + g(x)`, or `min f(x; sample) + g(y)` subject to `Ax + By = c`.
#[derive(Clone)]
pub struct Problem {
    /// f
    #[doc(hidden)]
    pub cost: SharedCost,
    #[doc(hidden)]
    pub curvature: Curvature,
    /// g
    #[doc(hidden)]
    pub regularizer: Option<SharedProx>,
    #[doc(hidden)]
    pub constraint: Option<Arc<Constraint>>,
    #[doc(hidden)]
    pub moving: Moving,
    /// Without one, a measurement is the cost's sample as it is.
    #[doc(hidden)]
    pub encoder: Option<Arc<dyn Encoder>>,
    /// Multiply-adds in one gradient.
    #[doc(hidden)]
    pub gradient_work: f64,
    /// For a cost with a barrier, which only forward-backward steps are guarded against: what the barrier keeps. It
    /// completes "this solver cannot keep …".
    #[doc(hidden)]
    pub barrier: Option<&'static str>,
    /// Where x lists the estimates of agents that talk only to their neighbours.
    #[doc(hidden)]
    pub network: Option<Arc<Network>>,
    /// Where x is a plan.
    #[doc(hidden)]
    pub stage: Option<Stage>,
    /// Where it was stated as a quadratic program. Its constraints are then its g.
    #[doc(hidden)]
    pub standard_form: Option<Arc<StandardForm>>,
    /// The constants that the solvers meet, where they do not follow from the others.
    #[doc(hidden)]
    pub seen: Option<Curvature>,
}

/// One stage of a plan.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Stage {
    /// The components of x in it.
    pub variables: usize,
    /// The rows of A in it.
    pub rows: usize,
    /// The rows of A in all. Among the multipliers, the bounds on x come after them.
    pub all_rows: usize,
}

impl Stage {
    /// The rows that take the place of one among `count`, when the plan moves on: the same row of the stage before,
    /// and in the last stage itself too.
    pub fn moved(self, row: usize, count: usize) -> impl Iterator<Item = usize> {
        let (start, end, by) =
            if row < self.all_rows { (0, self.all_rows, self.rows) } else { (self.all_rows, count, self.variables) };
        (row >= start + by).then(|| row - by).into_iter().chain((row + by >= end).then_some(row))
    }
}

impl Problem {
    /// The problem of minimising your own cost, on this thread only: on any other, its trackers refuse every sample.
    /// See [`sendable`](Self::sendable).
    pub fn new(cost: impl Cost + 'static) -> Result<Self> {
        Self::checked(SharedCost::on_this_thread(cost))
    }

    /// As [`new`](Self::new), for a problem and trackers that work on any thread.
    pub fn sendable(cost: impl Cost + Send + Sync + 'static) -> Result<Self> {
        Self::checked(Arc::new(cost).into())
    }

    fn checked(cost: SharedCost) -> Result<Self> {
        let (mu, l) = cost.curvature();
        check::positive("curvature.mu", mu)?;
        check::positive("curvature.l", l)?;
        if l < mu {
            refuse!("curvature.l", "must be at least μ");
        }
        check::count("dimension", cost.dimension(), 1, usize::MAX)?;
        check::count("sample_length", cost.sample_length(), 1, usize::MAX)?;
        Ok(Self::of(cost, Curvature { mu, l }))
    }

    /// `½‖Dx − d‖² + (ridge/2)‖x‖²`, with D as a list of rows. A sample is the vector d.
    pub fn least_squares(d: &[Vec<f64>], ridge: f64) -> Result<Self> {
        check::matrix("D", d, DATA_ROWS, DIMENSION)?;
        Self::fitting(Linear::from_rows(d), ridge, 0.0)
    }

    /// Adds the term g, on x. A problem takes one term and one constraint, and refuses a second.
    pub fn with_regularizer(self, regularizer: &Regularizer) -> Result<Self> {
        if self.constraint.is_some() {
            refuse!("regularizer", "on a constrained problem, give it to with_coupled_constraint");
        }
        self.with_terms(Some(regularizer), None)
    }

    /// Adds the constraint `Ax = c`, for the dual solvers.
    pub fn with_constraint(self, a: Vec<Vec<f64>>, c: Vec<f64>) -> Result<Self> {
        self.with_terms(None, Some(Equations { a: &a, b: None, c }))
    }

    /// Adds the term `h(y)` and the constraint `Ax + By = c`, for `DualFbs` and `Admm`.
    pub fn with_coupled_constraint(
        self,
        a: Vec<Vec<f64>>,
        b: Vec<Vec<f64>>,
        c: Vec<f64>,
        h: &Regularizer,
    ) -> Result<Self> {
        self.with_terms(Some(h), Some(Equations { a: &a, b: Some(&b), c }))
    }

    /// Lets a part of the constraint or the set move. Each sample then ends with its values, after those of the
    /// parts that were named before it. They are predicted with the weights of the cost.
    ///
    /// ```
    /// # use foretrack_core::{Method, Part, Predictor, Problem, Regularizer, SolverKind, Tracker};
    /// let fence = Regularizer::halfspace(vec![1.0], 0.0);
    /// let problem = Problem::least_squares(&[vec![1.0]], 0.0)?.with_regularizer(&fence)?.with_moving(Part::B)?;
    /// let method = Method::new(Predictor::extrapolation(2), 1, 1, SolverKind::Fbs);
    /// let mut tracker = Tracker::new(&problem, &method, &[0.0], &[9.0, 1.0])?;
    /// tracker.correct(&[9.0, 2.0])?;
    /// assert_eq!(tracker.predict(), [3.0]);
    /// # Ok::<(), foretrack_core::Error>(())
    /// ```
    pub fn with_moving(mut self, part: Part) -> Result<Self> {
        let Some(length) = self.values_of(part).filter(|_| self.barrier.is_none()).map(|values| values.len()) else {
            refuse!(self.field(part), "cannot move, since the problem was given none")
        };
        if self.moving.has(part) {
            refuse!(self.field(part), "moves already");
        }
        self.moving.0.push((part, length));
        Ok(self)
    }
}

#[doc(hidden)]
impl Problem {
    /// Without checks.
    pub fn of(cost: impl Into<SharedCost>, curvature: Curvature) -> Self {
        let cost = cost.into();
        Self {
            gradient_work: cost.dimension() as f64,
            cost,
            curvature,
            regularizer: None,
            constraint: None,
            moving: Moving::default(),
            encoder: None,
            barrier: None,
            network: None,
            stage: None,
            standard_form: None,
            seen: None,
        }
    }

    /// Likewise.
    pub fn of_least_squares(cost: LeastSquares, curvature: Curvature) -> Self {
        let cost = Arc::new(cost);
        Self { encoder: Some(cost.clone()), gradient_work: cost.work(), ..Self::of(cost, curvature) }
    }

    /// See [`LeastSquares`].
    pub fn fitting(design: Linear, ridge: f64, softplus: f64) -> Result<Self> {
        check::nonnegative("ridge", ridge)?;
        check::nonnegative("softplus", softplus)?;
        let cost = LeastSquares::new(design, ridge, softplus);
        let curvature = Curvature::of(&cost);
        if curvature.mu * CONDITION <= curvature.l || curvature.mu < 1e-60 {
            if softplus * cost.dimension() as f64 > 2.0 * curvature.l {
                refuse!("softplus", "is so large that the problem is no longer strongly convex in floating point");
            }
            refuse!(
                "D",
                "the problem is not strongly convex: the columns of D are dependent, or nearly so. Raise ridge above 0, or add rows"
            );
        }
        Ok(Self::of_least_squares(cost, curvature))
    }

    pub fn with_terms(mut self, g: Option<&Regularizer>, constraint: Option<Equations>) -> Result<Self> {
        self.cost.check_thread()?;
        if self.standard_form.is_some() {
            refuse!(
                if g.is_some() { "regularizer" } else { "constraint" },
                "cannot be added to a quadratic program. Give its constraints to Quadratic"
            );
        }
        let mut length = self.cost.dimension();
        if g.is_some() && self.regularizer.is_some() {
            refuse!(
                "regularizer",
                "is set already, and a problem takes one. Write their sum as one term, with Regularizer::custom if need be"
            );
        }
        if constraint.is_some() && self.constraint.is_some() {
            refuse!("constraint", "is set already, and a problem takes one. Stack the rows of both");
        }
        if let Some(equations) = constraint {
            let constraint = Constraint::new(equations, length).map_err(|e| e.within("constraint"))?;
            match &constraint.coupling {
                Some(y) if self.regularizer.is_none() => length = y.b.columns(),
                None if self.regularizer.is_none() && g.is_none() => {}
                _ => refuse!(
                    "regularizer",
                    "with a constraint the regularizer acts on y, so the constraint needs B. Add B, or remove the regularizer"
                ),
            }
            self.constraint = Some(Arc::new(constraint));
        }
        self.regularizer = g.map(|g| g.build(length)).transpose().map_err(|e| e.within("regularizer"))?;
        Ok(self)
    }

    /// The same with its constraints in these places, for whatever is done before the first sample. `when`
    /// completes "at …", should bounds cross.
    pub fn placed(mut self, placement: Placement, when: &str) -> Result<Self> {
        if let Some((c, constraint)) = placement.get(Part::C).zip(self.constraint.as_mut()) {
            Arc::make_mut(constraint).c = c.to_vec();
        }
        if placement.moves_set() {
            let mut set = self.prox();
            self.check_place(&mut set, placement, || when.into())?;
            self.regularizer = Some(set.into());
        }
        Ok(self)
    }

    /// Moves a copy of its set, but refuses bounds that cross, as true ones may not. `when` completes "at …".
    pub fn check_place(&self, set: &mut ProxCopy, placement: Placement, when: impl FnOnce() -> String) -> Result<()> {
        match set.place(placement) {
            Some(Misplaced::Crossed([lower, upper], i)) => {
                let empty = if lower == Part::L { "no x can meet them" } else { "the box is empty" };
                refuse!(
                    format!("{}[{i}]", self.field(lower)),
                    "is above {}[{i}] at {}, so {empty}",
                    upper.key(),
                    when()
                )
            }
            Some(Misplaced::Parted([lower, upper], i)) => refuse!(
                format!("{}[{i}]", self.field(lower)),
                "differs from {}[{i}] at {}. H is singular, so an equality must stay one",
                upper.key(),
                when()
            ),
            None => Ok(()),
        }
    }

    /// A part's field, from within the problem.
    pub fn field(&self, part: Part) -> &'static str {
        if self.standard_form.is_some() { part.key() } else { part.field() }
    }

    /// As a dual solver needs it: a quadratic program's inequalities become `Ax = y`.
    pub(crate) fn dual_form(&self) -> Cow<'_, Self> {
        self.standard_form.as_ref().map_or(Cow::Borrowed(self), |form| Cow::Owned(form.for_dual_solver(self)))
    }

    /// Where a part is before the first sample, if the problem has it.
    pub fn values_of(&self, part: Part) -> Option<Vec<f64>> {
        match part {
            Part::C => Some(self.constraint.as_ref()?.c.clone()),
            _ => self.regularizer.as_ref()?.part(part),
        }
    }

    /// Numbers in one measurement.
    pub fn data_length(&self) -> usize {
        self.encoder.as_ref().map_or_else(|| self.cost.sample_length(), |encoder| encoder.data_length())
    }

    /// Turns a measurement into the cost's sample.
    pub fn encode(&self, data: &[f64], sample: &mut [f64]) {
        match &self.encoder {
            Some(encoder) => encoder.encode(data, sample),
            None => sample.copy_from_slice(data),
        }
    }

    /// How far rounding in that may move the optimum.
    pub fn encoding_error(&self, data: &[f64]) -> f64 {
        self.encoder.as_ref().map_or(0.0, |encoder| encoder.encoding_error(data) / self.convexity())
    }

    /// Numbers in one sample: the cost's, and then those of the parts that move.
    pub fn sample_length(&self) -> usize {
        self.cost.sample_length() + self.moving.width()
    }

    /// g, or zero, for one solver to use.
    pub fn prox(&self) -> ProxCopy {
        ProxCopy::new(self.regularizer.as_ref())
    }

    pub fn prox_constants(&self) -> Constants {
        self.regularizer.as_ref().map_or(Constants { work: 0.0, ..Constants::USUAL }, |g| g.constants())
    }

    /// Whether it has a g that is not linear in pieces.
    pub fn has_curved_regularizer(&self) -> bool {
        self.regularizer.as_ref().is_some_and(|g| !g.linear_rows(self.regularized_length(), &mut Vec::new()))
    }

    /// The strong convexity of f and g together.
    pub fn convexity(&self) -> f64 {
        self.curvature.mu + if self.constraint.is_none() { self.prox_constants().ridge } else { 0.0 }
    }

    /// The constants of the problem that the solver sees: the dual's if there is a constraint.
    pub fn solver_curvature(&self) -> Curvature {
        let dual = || Some(self.constraint.as_ref()?.dual_curvature(self.curvature));
        self.seen.or_else(dual).unwrap_or(self.curvature)
    }

    /// The length of w, or 0 without a constraint.
    pub fn multipliers(&self) -> usize {
        self.constraint.as_ref().map_or(0, |constraint| constraint.c.len())
    }

    /// The same in results, which for a quadratic program have one for each row of A and each bounded x.
    pub fn reported_multipliers(&self) -> usize {
        self.standard_form.as_ref().map_or(self.multipliers(), |form| form.multipliers)
    }

    /// The length of y, or 0 without it.
    pub fn coupled_length(&self) -> usize {
        self.constraint.as_ref().and_then(|constraint| constraint.coupling.as_ref()).map_or(0, |y| y.b.columns())
    }

    /// The length of the variable that a regularizer acts on: y if there is one, and otherwise x.
    pub fn regularized_length(&self) -> usize {
        if self.coupled_length() > 0 { self.coupled_length() } else { self.cost.dimension() }
    }

    /// Multiply-adds in one solver step.
    pub fn step_work(&self) -> f64 {
        let prox = self.prox_constants().work * self.cost.dimension() as f64;
        let messages = self.network.as_ref().map_or(0, |network| (8 * network.size + 10) * network.edges.len()) as f64;
        let constraint = self.constraint.as_ref().map_or(0.0, |constraint| constraint.work() + self.gradient_work);
        40.0 + self.gradient_work + prox + messages + constraint
    }

    /// Those that a new cost adds. A projection on a set with sharp corners must first find its active rows again.
    pub fn new_cost_work(&self) -> f64 {
        let (constants, n) = (self.prox_constants(), self.cost.dimension());
        if constants.condition.is_finite() { 0.0 } else { expected_changes(n) * constants.work * n as f64 }
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Problem")
            .field("curvature", &self.curvature)
            .field("regularized", &self.regularizer.is_some())
            .field("equations", &self.multipliers())
            .field("moving", &self.moving.0)
            .finish_non_exhaustive()
    }
}
