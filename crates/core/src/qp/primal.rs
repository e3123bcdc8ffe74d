//! A primal active-set method, for rows that are each on a component of their own: bounds and absolute values.
//!
//! x stays feasible and the cost never rises. A component is freed only at the minimiser on the working set, from
//! which the cost then falls, so no working set comes back. Only the free components' Hessian is factorised.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::dual::Progress;
use super::row::Row;
use crate::linalg::{Cholesky, add_scaled, distance, dot, norm};

struct Component {
    row: Row,
    /// The level that it is held at, if it is.
    held: Option<f64>,
    /// Of its row, while it is free.
    slope: f64,
    /// Whether rounding alone wants it free, in this phase.
    passed: bool,
    /// The length of its column of H.
    gain: f64,
    /// Its entry of Hx when that was last computed, and the length of x's path then.
    known: (f64, f64),
}

pub struct PrimalActiveSet {
    hessian: Arc<DMatrix<f64>>,
    components: Vec<Component>,
    /// In the order of the factor.
    free: Vec<usize>,
    factor: Cholesky,
    /// H times the held part of x, and the size of the levels that have been added to it or taken out.
    load: (Vec<f64>, f64),
    /// The length of x's path. A multiplier is not computed again until x has gone far enough for it to matter.
    path_length: f64,
    /// Where that length was last measured. Empty before the first start.
    last: Vec<f64>,
    /// The component that the last step freed.
    newest: Option<usize>,
    /// `L⁻¹b`, for the factor L and the free components' right-hand side b. A change of the working set updates it,
    /// which halves the work of a step. Empty where it must be solved for afresh.
    half_solved: Vec<f64>,
    target: Vec<f64>,
}

fn column(hessian: &DMatrix<f64>, i: usize) -> &[f64] {
    &hessian.as_slice()[i * hessian.nrows()..][..hessian.nrows()]
}

impl PrimalActiveSet {
    pub fn takes(rows: &[Row]) -> bool {
        rows.iter().all(|row| row.axis().is_some()) && rows.is_sorted_by(|a, b| a.axis() < b.axis())
    }

    pub fn new(rows: &[Row], hessian: Arc<DMatrix<f64>>) -> Self {
        let n = hessian.nrows();
        let component = |i: usize| Component {
            row: Row::on_axis(i, f64::NEG_INFINITY, f64::INFINITY, f64::INFINITY),
            held: Some(0.0),
            slope: 0.0,
            passed: false,
            gain: norm(column(&hessian, i)),
            known: (0.0, f64::NEG_INFINITY),
        };
        let mut components: Vec<Component> = (0..n).map(component).collect();
        rows.iter().for_each(|row| row.axis().into_iter().for_each(|i| components[i].row = row.clone()));
        let (free, last, target) = (Vec::with_capacity(n), Vec::new(), Vec::with_capacity(n));
        let mut factor = Cholesky::default();
        factor.reserve(n);
        Self {
            hessian,
            components,
            free,
            factor,
            load: (vec![0.0; n], 0.0),
            path_length: 0.0,
            last,
            newest: None,
            half_solved: Vec::with_capacity(n),
            target,
        }
    }

    /// Takes the same rows at other levels, and keeps the working set, but for a bound that has been lifted.
    pub fn relevel(&mut self, rows: &[Row]) {
        let reach = norm(&self.last);
        for (i, row) in rows.iter().filter_map(|row| Some((row.axis()?, row))) {
            let Component { row: own, held, .. } = &mut self.components[i];
            let moved = held.filter(|_| !self.last.is_empty()).map(|level| own.same_side(level, 0.0, row, reach));
            own.follow(row);
            moved.into_iter().for_each(|level| self.set_held(i, level));
        }
    }

    /// Whether a component is held at its upper bound or at its lower. None if it is free.
    pub fn is_upper(&self, i: usize) -> Option<bool> {
        let Component { row, held, .. } = &self.components[i];
        held.filter(|_| !self.last.is_empty()).map(|level| row.is_upper(level, 0.0))
    }

    /// Holds each component as the one `by` places on is held. The last `by` stay as they are.
    pub fn shift(&mut self, by: usize) {
        for i in (0..self.components.len() - by).take(if self.last.is_empty() { 0 } else { usize::MAX }) {
            let level = self.is_upper(i + by).map(|is_upper| self.components[i].row.side(is_upper));
            self.set_held(i, level.filter(|level| level.is_finite()));
        }
    }

    /// Holds a component at a level, or with None frees it.
    fn set_held(&mut self, i: usize, level: Option<f64>) {
        match (self.components[i].held, level) {
            (Some(old), Some(level)) => {
                self.components[i].held = Some(level);
                self.shift_load(i, level - old);
            }
            (Some(_), None) => self.release(i, 0.0),
            (None, Some(level)) => {
                let k = self.free.iter().position(|free| *free == i).expect("one that is not held is free");
                self.free.remove(k);
                self.factor.remove(k);
                self.hold(i, level);
            }
            (None, None) => {}
        }
    }

    /// Begins a phase. The first working set is read from x. After that, x is moved onto the set that is kept.
    pub fn start(&mut self, x: &mut [f64]) {
        if self.last.is_empty() {
            for (i, &value) in x.iter().enumerate() {
                let Row { lower, upper, weight, .. } = self.components[i].row;
                let level = value.max(lower).min(upper);
                let slope = if level == value { 0.0 } else { weight.copysign(value - level) };
                self.hold(i, level);
                if slope.is_finite() && value != lower && value != upper {
                    self.release(i, slope);
                }
            }
            x.clone_into(&mut self.last);
        }
        for (component, x) in self.components.iter_mut().zip(x) {
            let (low, high) = component.row.piece(component.slope);
            *x = component.held.unwrap_or(if *x < low {
                low
            } else if *x > high {
                high
            } else {
                *x
            });
            component.passed = false;
        }
        self.newest = None;
        self.half_solved.clear();
    }

    fn right_side(&self, gradient: &[f64], i: usize) -> f64 {
        -gradient[i] - self.components[i].slope - self.load.0[i]
    }

    /// Moves x towards the minimiser on the working set, of the quadratic that has this gradient at zero. Holds the
    /// component that stops it, or else frees the one that is pulled hardest.
    pub fn step(&mut self, gradient: &[f64], x: &mut [f64]) -> Progress {
        if self.half_solved.is_empty() {
            (0..self.free.len()).for_each(|k| self.half_solved.push(self.right_side(gradient, self.free[k])));
            self.factor.forward(&mut self.half_solved);
        }
        self.target.clone_from(&self.half_solved);
        self.factor.backward(&mut self.target);
        let (mut share, mut stop) = (f64::INFINITY, None);
        for (k, (&i, &target)) in self.free.iter().zip(&self.target).enumerate() {
            let (low, high) = self.components[i].row.piece(self.components[i].slope);
            let end = if target < low {
                low
            } else if target > high {
                high
            } else {
                continue;
            };
            let room = ((end - x[i]) / (target - x[i])).max(0.0);
            if room < share {
                (share, stop) = (room, Some((k, end)));
            }
        }
        let newest = self.newest.take();
        let Some((k, level)) = stop else {
            self.free.iter().zip(&self.target).for_each(|(i, target)| x[*i] = *target);
            return self.free_one(gradient, x);
        };
        for (&i, target) in self.free.iter().zip(&self.target) {
            let (low, high) = self.components[i].row.piece(self.components[i].slope);
            x[i] = (x[i] + share * (target - x[i])).max(low).min(high);
        }
        let (i, half) = (self.free.remove(k), &mut self.half_solved);
        add_scaled(&mut half[..=k], -level, self.factor.row(k));
        for (j, (cos, sin)) in (k..).zip(self.factor.remove(k)) {
            (half[j], half[j + 1]) = (cos * half[j] + sin * half[j + 1], cos * half[j + 1] - sin * half[j]);
        }
        half.pop();
        self.hold(i, level);
        x[i] = level;
        // Only rounding can turn a freed component back at once, and it would be freed again for ever.
        self.components[i].passed = share == 0.0 && newest == Some(i);
        self.newest = newest.filter(|_| share == 0.0);
        Progress::Changed
    }

    fn free_one(&mut self, gradient: &[f64], x: &[f64]) -> Progress {
        // The margin keeps a short move from being lost in the sum.
        self.path_length += distance(x, &self.last) + 2.0 * f64::EPSILON * self.path_length;
        self.last.copy_from_slice(x);
        let mut hardest = (0.0, None);
        for (i, component) in self.components.iter_mut().enumerate() {
            let Some(level) = component.held.filter(|_| !component.passed) else { continue };
            let (low, high) = component.row.slopes(level);
            let (pull, doubt) =
                (-gradient[i] - component.known.0, component.gain * (self.path_length - component.known.1));
            if low + doubt < pull && pull < high - doubt {
                continue;
            }
            component.known = (dot(column(&self.hessian, i), x), self.path_length);
            let pull = -gradient[i] - component.known.0;
            let (excess, slope) = if pull > high { (pull - high, high) } else { (low - pull, low) };
            let rounding = f64::EPSILON * (gradient[i].abs() + component.known.0.abs());
            let gain = excess / self.hessian[(i, i)].sqrt();
            if excess > rounding && gain > hardest.0 {
                hardest = (gain, Some((i, slope)));
            }
        }
        let Some((i, slope)) = hardest.1 else { return Progress::Optimal };
        let (level, count) = (x[i], self.free.len());
        self.release(i, slope);
        if self.free.len() > count && self.half_solved.len() == count {
            let (right_side, (row, pivot)) = (self.right_side(gradient, i), self.factor.row(count).split_at(count));
            add_scaled(&mut self.half_solved, level, row);
            self.half_solved.push((right_side - dot(row, &self.half_solved)) / pivot[0]);
        }
        Progress::Changed
    }

    fn hold(&mut self, i: usize, level: f64) {
        self.components[i].held = Some(level);
        self.shift_load(i, level);
    }

    fn release(&mut self, i: usize, slope: f64) {
        let entries = self.free.iter().chain([&i]).map(|j| self.hessian[(*j, i)]);
        if !self.factor.extend(entries, 0.0) {
            self.components[i].passed = true;
            return;
        }
        self.free.push(i);
        (self.components[i].slope, self.newest) = (slope, Some(i));
        let level = self.components[i].held.take();
        self.shift_load(i, -level.unwrap_or(0.0));
    }

    /// Sums the load afresh once much more has passed through it than is in it, so that no rounding builds up.
    fn shift_load(&mut self, i: usize, change: f64) {
        if change == 0.0 {
            return;
        }
        let (load, traffic) = &mut self.load;
        add_scaled(load, change, column(&self.hessian, i));
        *traffic += change.abs();
        let levels = || self.components.iter().enumerate().filter_map(|(i, component)| Some((i, component.held?)));
        let present: f64 = levels().map(|(_, level)| level.abs()).sum();
        if *traffic > 8.0 * present {
            load.fill(0.0);
            levels().for_each(|(i, level)| add_scaled(load, level, column(&self.hessian, i)));
            *traffic = present;
            self.half_solved.clear();
        }
    }
}
