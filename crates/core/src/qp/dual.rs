//! A dual active-set method, for any rows.
//!
//! The multipliers always stay within their rows' slopes, so it can start from those of any other q. Each change
//! raises the dual cost, so no working set comes back. It solves for a move from an origin, and for the change
//! in the multipliers: starting it again from its own answer is iterative refinement.

use super::factors::Factors;
use super::row::Row;
use crate::linalg::{Cholesky, add_scaled, dot_each, norm};

/// A normal that is this close to a combination of those held, for the size of that combination, is one.
const DEPENDENT: f64 = 1e-13;
/// Rows contradict one another if they miss by this many times what rounding explains, and by this share of their levels.
const PROVEN: f64 = 1e6;
const GIVEN_DIGITS: f64 = 1e-7;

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

/// A row of a working set, wherever its levels are.
#[derive(Clone, Copy)]
pub struct Active {
    pub row: usize,
    pub is_upper: bool,
    pub multiplier: f64,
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
    scratch: Scratch,
}

/// Buffers as long as x, and the factors without H that [`DualActiveSet::is_combination`] sometimes needs.
#[derive(Default)]
struct Scratch {
    force: Vec<f64>,
    image: Vec<f64>,
    shares: Vec<f64>,
    /// One for each held row.
    weights: Vec<f64>,
    plain: Option<Factors>,
}

impl DualActiveSet {
    /// `factors` are those of H, with no row held.
    pub fn new(rows: Vec<Row>, factors: Factors) -> Self {
        let (count, zeros) = (rows.len(), vec![0.0; factors.columns.len()]);
        let [force, image, shares, weights, x, d] = [(); 6].map(|()| zeros.clone());
        Self {
            rows,
            multipliers: vec![0.0; count],
            x,
            d,
            factors,
            held: Vec::new(),
            passed: vec![false; count],
            newest: None,
            gains: Vec::new(),
            scratch: Scratch { force, image, shares, weights, plain: None },
        }
    }

    /// With room for the largest working set, so that its steps do not allocate.
    pub fn reserved(mut self) -> Self {
        let most = self.rows.len().min(self.x.len());
        self.factors.reserve(most);
        self.held.reserve_exact(most);
        self
    }

    /// Takes the factor of another H, and keeps the working set.
    pub fn set_metric(&mut self, metric: &Cholesky) {
        self.factors = Factors::new(metric);
        self.factors.hold_all(self.held.iter().map(|held| &self.rows[held.row]), &mut self.scratch.image);
        self.gains.clear();
    }

    /// Takes the same rows at other levels, and keeps the working set, but for a bound that has been lifted.
    pub fn relevel(&mut self, rows: &[Row]) {
        let reach = norm(&self.x);
        for k in (0..self.held.len()).rev() {
            let Held { row, level } = self.held[k];
            if let Some(level) = self.rows[row].same_side(level, self.multipliers[row], &rows[row], reach) {
                self.held[k].level = level;
            } else {
                self.multipliers[row] = 0.0;
                self.release(k);
            }
        }
        self.rows.iter_mut().zip(rows).for_each(|(row, moved)| row.follow(moved));
    }

    pub fn working_set(&self) -> impl Iterator<Item = Active> {
        self.held.iter().map(|&Held { row, level }| {
            let multiplier = self.multipliers[row];
            Active { row, is_upper: self.rows[row].is_upper(level, multiplier), multiplier }
        })
    }

    /// Holds these constraints alone, less any side that is absent and any row that those before it make up.
    pub fn set_working_set(&mut self, wanted: &[Active]) {
        (0..self.held.len()).rev().for_each(|k| self.release(k));
        self.multipliers.fill(0.0);
        let mut scratch = std::mem::take(&mut self.scratch);
        for &Active { row, is_upper, multiplier } in wanted {
            let level = self.rows[row].side(is_upper);
            self.factors.image(&self.rows[row], &mut scratch.image);
            if level.is_finite() && !self.is_combination(&self.rows[row], &mut scratch) {
                self.hold(row, level, &mut scratch.image);
                self.multipliers[row] = multiplier;
            }
        }
        self.scratch = scratch;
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
        let mut scratch = std::mem::take(&mut self.scratch);
        let progress = self.step_with(origin, gradient, &mut scratch);
        self.scratch = scratch;
        progress
    }

    fn step_with(&mut self, origin: &[f64], gradient: &[f64], scratch: &mut Scratch) -> Progress {
        let Scratch { force, weights: changes, .. } = scratch;
        self.residual(gradient, force);
        force.iter_mut().for_each(|entry| *entry = -*entry);
        changes.clear();
        changes.extend(self.held.iter().map(|held| held.level - self.rows[held.row].at(origin)));
        self.factors.solve(force, changes, &mut self.d);
        self.x.copy_from_slice(origin);
        add_scaled(&mut self.x, 1.0, &self.d);
        for held in &self.held {
            if let Some(axis) = self.rows[held.row].axis() {
                (self.x[axis], self.d[axis]) = (held.level, held.level - origin[axis]);
            }
        }
        let newest = self.newest.take();
        if let Some((length, k)) = self.advance(changes, 1.0) {
            let row = self.held[k].row;
            self.release(k);
            // Only rounding can turn a violated row away at once, and it would come straight back.
            self.passed[row] = length == 0.0 && newest == Some(row);
            return Progress::Changed;
        }
        while let Some((row, level)) = self.most_violated() {
            if let Some(progress) = self.admit(row, level, scratch) {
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
    pub fn row_rounding(&mut self, x: &[f64]) -> f64 {
        self.magnified(|row, _| if row.is_exact() { 0.0 } else { row.tolerance(x) })
    }

    /// The same, with what x is seen to miss its rows by.
    pub fn misfit(&mut self, x: &[f64]) -> f64 {
        let held = self.row_rounding(x) + self.magnified(|row, level| (row.at(x) - level).abs());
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

    fn hold(&mut self, row: usize, level: f64, image: &mut [f64]) {
        self.factors.hold(image);
        self.held.push(Held { row, level });
        self.newest = Some(row);
        self.gains.clear();
    }

    /// Whether the held normals make up that of this row, whose image is in the scratch. If so, their weights are too.
    fn is_combination(&self, row: &Row, Scratch { force: rest, image, shares, weights, plain }: &mut Scratch) -> bool {
        let (n, held) = (image.len(), || self.held.iter().map(|held| &self.rows[held.row]));
        if norm(&image[self.held.len()..]) > 1e-4 * norm(image) {
            return false;
        }
        // H distorts the image, so the test is on the normals themselves.
        rest.fill(0.0);
        row.add_to(rest, 1.0);
        weights.clear();
        weights.resize(self.held.len(), 0.0);
        for _ in 0..3 {
            dot_each(shares, &self.factors.columns, rest);
            let shares = self.factors.shares(shares);
            held().zip(shares).for_each(|(held, share)| held.add_to(rest, -share));
            add_scaled(weights, 1.0, shares);
        }
        let negligible = |rest: &[f64], weights: &[f64]| {
            norm(rest) <= DEPENDENT * weights.iter().fold(1.0, |size, weight| size + weight.abs())
        };
        if self.held.len() == n || negligible(rest, weights) {
            return true;
        }
        // An ill-conditioned H magnifies the rounding in that test, so it is made again without H.
        let plain = plain.get_or_insert_with(|| Factors::identity(n));
        plain.set_identity();
        plain.reserve(self.rows.len().min(n));
        plain.hold_all(held(), shares);
        plain.image(row, shares);
        weights.copy_from_slice(plain.shares(shares));
        negligible(&shares[self.held.len()..], weights)
    }

    /// Brings a violated row in. None if its violation turns out to be rounding.
    fn admit(&mut self, row: usize, level: f64, scratch: &mut Scratch) -> Option<Progress> {
        self.factors.image(&self.rows[row], &mut scratch.image);
        self.passed[row] = true;
        if !self.is_combination(&self.rows[row], scratch) {
            self.hold(row, level, &mut scratch.image);
            return Some(Progress::Changed);
        }
        let Scratch { image, weights, .. } = scratch;
        // What it would still miss by, were the held rows met exactly.
        let excess = self.rows[row].at(&self.x) - level;
        let (mut gap, mut rounding) = (excess, self.rows[row].tolerance(&self.x));
        let negligible = 1e-11 * weights.iter().fold(1.0, |most, weight| weight.abs().max(most));
        for (held, weight) in self.held.iter().zip(&*weights) {
            gap -= weight * (self.rows[held.row].at(&self.x) - held.level);
            rounding += weight.abs() * self.rows[held.row].tolerance(&self.x);
        }
        let sign = excess.signum();
        let dependence = DEPENDENT * norm(&self.x);
        if sign * gap <= 2.0 * (rounding + 1e-2 * dependence) {
            return None;
        }
        // Its multiplier can grow at the expense of theirs, with x standing still.
        weights.iter_mut().for_each(|weight| *weight = if weight.abs() > negligible { -sign * *weight } else { 0.0 });
        let (low, high) = self.rows[row].slopes(level);
        let end = if sign > 0.0 { high } else { low };
        if let Some((length, k)) = self.advance(weights, (end - self.multipliers[row]).abs()) {
            self.multipliers[row] += sign * length;
            self.release(k);
            self.factors.image(&self.rows[row], image);
            self.hold(row, level, image);
            self.newest = self.newest.filter(|_| length == 0.0);
        } else if end.is_finite() {
            (self.multipliers[row], self.passed[row]) = (end, false);
        } else {
            let levels: f64 = self.held.iter().zip(&*weights).map(|(held, weight)| (weight * held.level).abs()).sum();
            let doubt = PROVEN * rounding + 100.0 * dependence + GIVEN_DIGITS * (levels + level.abs());
            return (sign * gap > doubt).then_some(Progress::Infeasible(row));
        }
        Some(Progress::Changed)
    }
}
