//! All that a program can ask of its problem, and the count of its paid calls.

use std::rc::Rc;

use foretrack_core::cost::Model;
use foretrack_core::linalg::{is_finite, weighted_sum};
use foretrack_core::moving::Moving;
use foretrack_core::predictor::Fit;
use foretrack_core::prox::ProxCopy;
use foretrack_core::{Counts, Problem, Weights};
use nalgebra::{DVectorViewMut, Dyn, LU};
use rhai::Dynamic;

use super::values::{Cost, Hessian, List, Meter, Outcome, Vector, fault, get, index, kind, number, scalar, vector};
use crate::limits::{FACTORISED, ORDER, PROGRAM_LIST};
use crate::text::number as written;

pub struct Oracle {
    meter: Rc<Meter>,
    model: Model,
    regularizer: ProxCopy,
    moving: Moving,
    /// The cost that the model is of, and the one where the set is.
    modelled: Option<Cost>,
    placed: Option<Cost>,
    /// The last Hessian that something was solved with, and its factors.
    factors: Option<(Hessian, LU<f64, Dyn, Dyn>)>,
    /// Multiply-adds in one gradient, and in one prox.
    gradient_work: f64,
    prox_work: f64,
    /// The method's span, if it gives one.
    span: Option<usize>,
    /// The costs that there have been.
    pub available: usize,
    /// Paid calls that this phase has made, and may make.
    pub paid: usize,
    pub budget: usize,
    pub counts: Counts,
}

fn is_same(held: Option<&Cost>, cost: &Cost) -> bool {
    held.is_some_and(|held| Rc::ptr_eq(&held.0, &cost.0))
}

impl Oracle {
    pub fn new(meter: &Rc<Meter>, problem: &Problem, span: Option<usize>) -> Self {
        let mut model = Model::new(problem.cost.clone());
        model.places = vec![0.0; problem.moving.width()];
        Self {
            meter: meter.clone(),
            model,
            regularizer: problem.prox(),
            moving: problem.moving.clone(),
            modelled: None,
            placed: None,
            factors: None,
            gradient_work: problem.gradient_work,
            prox_work: problem.prox_constants().work * problem.cost.dimension() as f64,
            span,
            available: 0,
            paid: 0,
            budget: 0,
            counts: Counts::default(),
        }
    }

    /// Counts a paid call. Within the budget its work is the method's own, and counts only towards the run's limit.
    fn pay(&mut self, work: f64) -> Outcome<()> {
        self.paid += 1;
        if self.paid <= self.budget {
            self.meter.phase_limit.set(self.meter.phase_limit.get() + work);
        }
        Ok(self.meter.charge(work)?)
    }

    fn set_model(&mut self, cost: &Cost) {
        if is_same(self.modelled.as_ref(), cost) {
            return;
        }
        match cost.terms() {
            [(_, sample)] => self.model.set_exact(sample),
            terms => {
                let weights: Vec<f64> = terms.iter().map(|(weight, _)| *weight).collect();
                self.model.set_blend(&weights, terms.iter().map(|(_, sample)| &sample[..]));
            }
        }
        self.modelled = Some(cost.clone());
    }

    /// Pays for one evaluation of a cost, and makes the model ready for it.
    fn evaluate(&mut self, cost: &Cost) -> Outcome<()> {
        self.pay(cost.terms().len() as f64 * self.gradient_work)?;
        self.counts.gradients += cost.terms().len() as u64;
        self.set_model(cost);
        Ok(())
    }

    pub fn point(&self, x: &Dynamic) -> Outcome<Vector> {
        let n = self.model.cost.dimension();
        match vector(&self.meter, x).ok().filter(|x| x.len() == n) {
            Some(x) => Ok(x),
            None => fault!("a vector of {n} is needed, and this is {}", kind(x)),
        }
    }

    fn cost(f: &Dynamic) -> Outcome<Cost> {
        get(f).ok_or_else(|| format!("a cost such as f must come first, and this is {}", kind(f)).into())
    }

    pub fn gradient(&mut self, f: &Dynamic, x: &Dynamic) -> Outcome {
        let (cost, x) = (Self::cost(f)?, self.point(x)?);
        self.evaluate(&cost)?;
        let mut out = vec![0.0; x.len()];
        self.model.gradient(&x, &mut out);
        Ok(Dynamic::from(Vector::new(&self.meter, out)))
    }

    pub fn value(&mut self, f: &Dynamic, x: &Dynamic) -> Outcome {
        let (cost, x) = (Self::cost(f)?, self.point(x)?);
        self.evaluate(&cost)?;
        Ok(self.model.value(&x).into())
    }

    pub fn hessian(&mut self, f: &Dynamic, x: &Dynamic) -> Outcome {
        let (cost, x) = (Self::cost(f)?, self.point(x)?);
        self.evaluate(&cost)?;
        Ok(Dynamic::from(Hessian(cost, x)))
    }

    pub fn times(&mut self, Hessian(cost, x): &Hessian, v: &Dynamic) -> Outcome {
        let v = self.point(v)?;
        self.evaluate(cost)?;
        let mut out = vec![0.0; v.len()];
        self.model.hessian_times(x, &v, &mut out);
        Ok(Dynamic::from(Vector::new(&self.meter, out)))
    }

    /// A singular Hessian gives a vector that is not finite, so the method diverges.
    pub fn solve(&mut self, h: &Dynamic, v: &Dynamic) -> Outcome {
        let Some(hessian) = get::<Hessian>(h) else { fault!("hess(f, x) must come first, and this is {}", kind(h)) };
        let (mut v, Hessian(cost, x), is_constant) = (self.point(v)?, &hessian, self.model.cost.is_quadratic());
        let n = v.len() as f64;
        if v.len() > FACTORISED {
            fault!("solve takes {FACTORISED} variables at most. Use H * v");
        }
        let fits = |(Hessian(old, at), _): &(Hessian, _)| is_constant || (is_same(Some(old), cost) && at[..] == x[..]);
        let kept = self.factors.take().filter(fits);
        let factorising = n * n * n / 3.0 + n * cost.terms().len() as f64 * self.gradient_work;
        // A constant Hessian is factorised once, as part of setting up.
        self.pay(2.0 * n * n + if kept.is_some() || is_constant { 0.0 } else { factorising })?;
        self.counts.gradients += 1;
        self.set_model(cost);
        let (_, factors) = self.factors.insert(kept.unwrap_or_else(|| (hessian.clone(), self.model.hessian(x).lu())));
        if !factors.solve_mut(&mut DVectorViewMut::from_slice(v.as_mut(), x.len())) {
            v.as_mut().fill(f64::NAN);
        }
        Ok(Dynamic::from(v))
    }

    /// Takes `v`, whose numbers it can then overwrite if nothing else holds them.
    pub fn prox(&mut self, f: &Dynamic, v: &mut Dynamic, step: &Dynamic) -> Outcome {
        let (cost, mut x, step) = (Self::cost(f)?, self.point(&std::mem::take(v))?, number(step)?);
        if step < 0.0 {
            fault!("the step of a prox cannot be negative, and this is {}", written(step.max(f64::MIN)));
        }
        self.meter.charge(self.prox_work)?;
        self.counts.proxes += 1;
        if !self.moving.0.is_empty() && !is_same(self.placed.as_ref(), &cost) {
            self.meter.charge((cost.terms().len() * cost.terms()[0].1.len()) as f64)?;
            self.set_model(&cost);
            if !is_finite(&self.model.places) {
                x.as_mut().fill(f64::NAN);
                return Ok(Dynamic::from(x));
            }
            self.regularizer.place(self.moving.at(&self.model.places));
            self.placed = Some(cost);
        }
        match () {
            () if !step.is_finite() => x.as_mut().fill(f64::NAN),
            () if is_finite(&x) => self.regularizer.apply(step, x.as_mut()),
            () => {}
        }
        Ok(Dynamic::from(x))
    }

    pub fn weights(&mut self, order: &Dynamic, ahead: &Dynamic) -> Outcome {
        let order = index(order)?;
        if !(1..=ORDER).contains(&order) {
            fault!("the order must be from 1 to {ORDER}, and this is {order}");
        }
        let span = self.span.unwrap_or(order);
        self.meter.charge((20 * order * span) as f64)?;
        let weights = Fit::new(order, span, number(ahead)?).weights(self.available).to_vec();
        Ok(Dynamic::from(Vector::new(&self.meter, weights)))
    }

    pub fn mix(&mut self, w: &Dynamic, list: &Dynamic) -> Outcome {
        let weights = vector(&self.meter, w)?;
        let Some(list) = get::<List>(list) else { fault!("a list must come second, and this is {}", kind(list)) };
        let items = (0..weights.len()).map(|i| list.get(i)).collect::<Outcome<Vec<_>>>()?;
        if items.is_empty() {
            fault!("there must be at least one weight");
        }
        if let Some(costs) = items.iter().map(|item| get::<Cost>(item)).collect::<Option<Vec<_>>>() {
            return self.blend(&weights, &costs).map(Dynamic::from);
        }
        let vectors = items.iter().map(|item| vector(&self.meter, item)).collect::<Outcome<Vec<_>>>()?;
        if vectors.iter().any(|other| other.len() != vectors[0].len()) {
            fault!("the items of this list differ in size");
        }
        let sum = self.sum(&weights, vectors.iter())?;
        Ok(if scalar(items[0]).is_some() { sum[0].into() } else { Dynamic::from(sum) })
    }

    fn sum<'a>(&self, weights: &[f64], vectors: impl Iterator<Item = &'a Vector> + Clone) -> Outcome<Vector> {
        let mut out = vec![0.0; vectors.clone().next().map_or(0, |first| first.len())];
        self.meter.charge(weights.len() as f64 * (out.len() as f64 + 50.0))?;
        weighted_sum(&mut out, weights, vectors.map(|vector| &vector[..]));
        Ok(Vector::new(&self.meter, out))
    }

    fn blend(&self, weights: &[f64], costs: &[Cost]) -> Outcome<Cost> {
        let (total, size) = weights.iter().fold((0.0, 0.0), |(total, size), w| (total + w, size + w.abs()));
        if f64::abs(total - 1.0) > 1e-9 * size {
            fault!("weights on costs must sum to one, and these sum to {}", written(total));
        }
        if self.model.cost.has_static_hessian() {
            let sample = self.sum(weights, costs.iter().map(|cost| &cost.terms()[0].1))?;
            return Ok(Cost::new(&self.meter, vec![(1.0, sample)]));
        }
        let count: usize = costs.iter().map(|cost| cost.terms().len()).sum();
        if count > PROGRAM_LIST {
            fault!("this cost's Hessian moves, so a mix keeps every term, and can have {PROGRAM_LIST} at most");
        }
        self.meter.charge(50.0 * count as f64)?;
        let scaled =
            weights.iter().zip(costs).flat_map(|(w, cost)| cost.terms().iter().map(move |(a, b)| (w * a, b.clone())));
        Ok(Cost::new(&self.meter, scaled.collect()))
    }
}
