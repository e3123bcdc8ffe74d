//! A dual active-set method, for any rows.
//!
//! The multipliers always stay within their rows' slopes, so it can start from those of any other q. Each change
//! raises the dual cost, so no working set comes back. It solves for a move from an origin, and for the change
//! in the multipliers: starting it again from its own answer is iterative refinement.

use super::Row;
use super::factors::Factors;
use crate::linalg::{Cholesky, add_scaled, norm};

/// A normal that is this close to a combination of those held, for the size of that combination, is one.
const DEPENDENT: f64 = 1e-13;
/// Rows contradict one another if they miss by this many times what rounding explains.
const PROVEN: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Changed,
    Optimal,
    /// This row is a combination of held ones, with signs and levels that no x can meet: Farkas's proof.
    Infeasible(usize),
}

#[derive(Clone, Copy)]
struct Held {
    row: usize,
    level: f64,
}

pub struct DualActiveSet {
    pub rows: Vec<Row>,
    /// The slope of each row.
    pub multipliers: Vec<f64>,
    /// The answer of the last solve, and the move to it from the origin.
    pub x: Vec<f64>,
    pub d: Vec<f64>,
    factors: Factors,
    held: Vec<Held>,
    /// Rows that are held, or whose violation is put down to rounding until the next start.
    passed: Vec<bool>,
    /// The row that the last step came to hold.
    newest: Option<usize>,
    /// [`Factors::gain`] of each held row, once it has been asked for.
    gains: Vec<Option<f64>>,
    force: Vec<f64>,
}

impl DualActiveSet {
    /// `metric` is the factor of H.
    pub fn new(rows: Vec<Row>, metric: &Cholesky) -> Self {
        let (count, zeros) = (rows.len(), vec![0.0; metric.len()]);
        Self {
            rows,
            multipliers: vec![0.0; count],
            x: zeros.clone(),
            d: zeros.clone(),
            factors: Factors::new(metric),
            held: Vec::new(),
            passed: vec![false; count],
            newest: None,
            gains: Vec::new(),
            force: zeros,
        }
    }

    /// Takes another H, and keeps the working set.
    pub fn set_metric(&mut self, metric: &Cholesky) {
        self.factors = Factors::new(metric);
        self.held.iter().for_each(|held| self.factors.hold(self.factors.image(&self.rows[held.row])));
        self.gains.clear();
    }

    /// Takes the same rows at other levels, and keeps the working set.
    pub fn relevel(&mut self, rows: Vec<Row>) {
        for Held { row, level } in &mut self.held {
            *level = self.rows[*row].same_side(*level, self.multipliers[*row], &rows[*row]);
        }
        self.rows = rows;
    }

    /// Forgets what the last problem left behind, apart from the working set and the multipliers.
    pub fn start(&mut self) {
        self.passed.fill(false);
        self.held.iter().for_each(|held| self.passed[held.row] = true);
        self.newest = None;
    }

    /// Runs to the optimum of the quadratic that has this gradient at the origin. `Changed` if it gave up.
    pub fn solve(&mut self, origin: &[f64], gradient: &[f64]) -> Progress {
        self.start();
        let mut steps = (0..100 + 20 * self.rows.len()).map(|_| self.step(origin, gradient));
        steps.find(|progress| *progress != Progress::Changed).unwrap_or(Progress::Changed)
    }

    /// One solve on the working set, and then a change to that set if one is due.
    pub fn step(&mut self, origin: &[f64], gradient: &[f64]) -> Progress {
        let mut force = std::mem::take(&mut self.force);
        self.residual(gradient, &mut force);
        force.iter_mut().for_each(|entry| *entry = -*entry);
        let mut changes: Vec<f64> = self.held.iter().map(|held| held.level - self.rows[held.row].at(origin)).collect();
        self.factors.solve(&force, &mut changes, &mut self.d);
        self.force = force;
        self.x.copy_from_slice(origin);
        add_scaled(&mut self.x, 1.0, &self.d);
        for held in &self.held {
            if let Some(axis) = self.rows[held.row].axis() {
                (self.x[axis], self.d[axis]) = (held.level, held.level - origin[axis]);
            }
        }
        let newest = self.newest.take();
        if let Some((length, k)) = self.advance(&changes, 1.0) {
            let row = self.held[k].row;
            self.release(k);
            // Only rounding can turn a violated row away at once, and it would come straight back.
            self.passed[row] = length == 0.0 && newest == Some(row);
            return Progress::Changed;
        }
        while let Some((row, level)) = self.most_violated() {
            if let Some(progress) = self.admit(row, level) {
                return progress;
            }
        }
        Progress::Optimal
    }

    /// `out = gradient + Σ multiplier·normal`, which is zero at an optimum.
    pub fn residual(&self, gradient: &[f64], out: &mut [f64]) {
        out.copy_from_slice(gradient);
        self.sloped().for_each(|(row, multiplier)| row.add_to(out, multiplier));
    }

    /// The rows whose multiplier is not zero, with it.
    pub fn sloped(&self) -> impl Iterator<Item = (&Row, f64)> {
        self.rows.iter().zip(self.multipliers.iter().copied()).filter(|(_, multiplier)| *multiplier != 0.0)
    }

    /// Each held row, with how far its multiplier is from letting it go.
    pub fn held(&self) -> impl Iterator<Item = (&Row, f64)> {
        self.held.iter().map(|held| {
            let (row, multiplier) = (&self.rows[held.row], self.multipliers[held.row]);
            let (low, high) = row.slopes(held.level);
            (row, (multiplier - low).min(high - multiplier))
        })
    }

    /// The columns of J, whose squares sum to H⁻¹. Without one for each held row, they sum to its part along those.
    pub fn columns(&self) -> &[Vec<f64>] {
        &self.factors.columns
    }

    /// Whether x is exactly at the level of each held row that is one of its components.
    pub fn is_at(&self, x: &[f64]) -> bool {
        self.held.iter().all(|held| self.rows[held.row].axis().is_none_or(|axis| x[axis] == held.level))
    }

    /// Sums an amount for each held row and its level, times how far the optimum moves with that level.
    fn magnified(&mut self, amount: impl Fn(&Row, f64) -> f64) -> f64 {
        self.gains.resize(self.held.len(), None);
        let term = |(k, (held, gain)): (usize, (&Held, &mut Option<f64>))| {
            let amount = amount(&self.rows[held.row], held.level);
            if amount == 0.0 { 0.0 } else { amount * *gain.get_or_insert_with(|| self.factors.gain(k)) }
        };
        self.held.iter().zip(&mut self.gains).enumerate().map(term).sum()
    }

    /// How many of the held rows, from the first, have multipliers that an error of this size in the gradient leaves
    /// well within their slopes. A multiplier moves with the gradient as the optimum does with that row's level.
    pub fn firm(&mut self, error: f64) -> usize {
        self.gains.resize(self.held.len(), None);
        let rooms: Vec<f64> = self.held().map(|(_, room)| room).collect();
        (0..rooms.len())
            .take_while(|k| rooms[*k] > 100.0 * error * *self.gains[*k].get_or_insert_with(|| self.factors.gain(*k)))
            .count()
    }

    /// How far rounding in the held rows may move the optimum. A bound that was given as such has none.
    pub fn blur(&mut self, x: &[f64]) -> f64 {
        self.magnified(|row, _| if row.is_exact() { 0.0 } else { row.tolerance(x) })
    }

    /// The same, with what x is seen to miss its rows by.
    pub fn misfit(&mut self, x: &[f64]) -> f64 {
        let held = self.blur(x) + self.magnified(|row, level| (row.at(x) - level).abs());
        let mut loose = vec![true; self.rows.len()];
        self.held.iter().for_each(|held| loose[held.row] = false);
        let worst = (0..loose.len()).filter(|row| loose[*row]).map(|row| self.violation(row, x).0).fold(0.0, f64::max);
        held + worst * self.gains.iter().flatten().fold(1.0, |steepest, gain| gain.max(steepest))
    }

    /// How far a row that is not held is outside the piece of its slope, and the end that it has passed.
    fn violation(&self, row: usize, x: &[f64]) -> (f64, f64) {
        let (value, (low, high)) = (self.rows[row].at(x), self.rows[row].piece(self.multipliers[row]));
        if value > high { (value - high, high) } else { (low - value, low) }
    }

    fn most_violated(&self) -> Option<(usize, f64)> {
        let mut worst = (0.0, None);
        for row in (0..self.rows.len()).filter(|row| !self.passed[*row]) {
            let (violation, level) = self.violation(row, &self.x);
            if violation > worst.0 && violation > self.rows[row].tolerance(&self.x) {
                worst = (violation, Some((row, level)));
            }
        }
        worst.1
    }

    /// Moves the held multipliers at these rates, for the length `most`. If one gets to an end of its slopes first,
    /// stops there, and returns the length and its place. With neither end, nothing moves.
    fn advance(&mut self, rates: &[f64], most: f64) -> Option<(f64, usize)> {
        let (mut length, mut stop) = (most, None);
        for (k, (held, rate)) in self.held.iter().zip(rates).enumerate().filter(|(_, (_, rate))| **rate != 0.0) {
            let (low, high) = self.rows[held.row].slopes(held.level);
            let end = if *rate > 0.0 { high } else { low };
            let room = ((end - self.multipliers[held.row]) / rate).max(0.0);
            if room < length {
                (length, stop) = (room, Some((k, end)));
            }
        }
        for (held, rate) in self.held.iter().zip(rates).filter(|_| length.is_finite()) {
            let (low, high) = self.rows[held.row].slopes(held.level);
            self.multipliers[held.row] = (self.multipliers[held.row] + length * rate).max(low).min(high);
        }
        let (k, end) = stop?;
        self.multipliers[self.held[k].row] = end;
        Some((length, k))
    }

    fn release(&mut self, k: usize) {
        self.passed[self.held.remove(k).row] = false;
        self.factors.release(k);
        self.gains.clear();
    }

    fn hold(&mut self, row: usize, level: f64, image: Vec<f64>) {
        self.factors.hold(image);
        self.held.push(Held { row, level });
        self.newest = Some(row);
        self.gains.clear();
    }

    /// The weights with which the held normals make up this row's, if they do.
    fn combination(&self, row: usize, image: &[f64]) -> Option<Vec<f64>> {
        if norm(&image[self.held.len()..]) > 1e-4 * norm(image) {
            return None;
        }
        // H distorts the image, so the test is on the normals themselves.
        let (mut rest, mut weights) = (self.rows[row].normal(image.len()), vec![0.0; self.held.len()]);
        for _ in 0..3 {
            let shares = self.factors.shares(&self.factors.image_of(&rest));
            self.held.iter().zip(&shares).for_each(|(held, share)| self.rows[held.row].add_to(&mut rest, -share));
            add_scaled(&mut weights, 1.0, &shares);
        }
        let negligible = |rest: &[f64], weights: &[f64]| {
            norm(rest) <= DEPENDENT * weights.iter().fold(1.0, |size, weight| size + weight.abs())
        };
        if self.held.len() == image.len() || negligible(&rest, &weights) {
            return Some(weights);
        }
        // An ill-conditioned H magnifies the rounding in that test, so it is made again without H.
        let mut plain = Factors::new(&Cholesky::identity(image.len()));
        self.held.iter().for_each(|held| plain.hold(plain.image(&self.rows[held.row])));
        let image = plain.image(&self.rows[row]);
        Some(plain.shares(&image)).filter(|weights| negligible(&image[self.held.len()..], weights))
    }

    /// Brings a violated row in. None if its violation turns out to be rounding.
    fn admit(&mut self, row: usize, level: f64) -> Option<Progress> {
        let image = self.factors.image(&self.rows[row]);
        self.passed[row] = true;
        let Some(weights) = self.combination(row, &image) else {
            self.hold(row, level, image);
            return Some(Progress::Changed);
        };
        // What it would still miss by, were the held rows met exactly.
        let excess = self.rows[row].at(&self.x) - level;
        let (mut gap, mut rounding) = (excess, self.rows[row].tolerance(&self.x));
        let negligible = 1e-11 * weights.iter().fold(1.0, |most, weight| weight.abs().max(most));
        for (held, weight) in self.held.iter().zip(&weights) {
            gap -= weight * (self.rows[held.row].at(&self.x) - held.level);
            rounding += weight.abs() * self.rows[held.row].tolerance(&self.x);
        }
        let sign = excess.signum();
        rounding += DEPENDENT * 1e-2 * norm(&self.x);
        if sign * gap <= 2.0 * rounding {
            return None;
        }
        // Its multiplier can grow at the expense of theirs, with x standing still.
        let rates: Vec<f64> =
            weights.iter().map(|weight| if weight.abs() > negligible { -sign * weight } else { 0.0 }).collect();
        let (low, high) = self.rows[row].slopes(level);
        let end = if sign > 0.0 { high } else { low };
        if let Some((length, k)) = self.advance(&rates, (end - self.multipliers[row]).abs()) {
            self.multipliers[row] += sign * length;
            self.release(k);
            self.hold(row, level, self.factors.image(&self.rows[row]));
            self.newest = self.newest.filter(|_| length == 0.0);
        } else if end.is_finite() {
            (self.multipliers[row], self.passed[row]) = (end, false);
        } else {
            return (sign * gap > PROVEN * rounding).then_some(Progress::Infeasible(row));
        }
        Some(Progress::Changed)
    }
}
