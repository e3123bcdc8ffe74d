//! A double integrator in the plane, and the reference that it follows. Its state is its position and its velocity.

use std::f64::consts::TAU;
use std::rc::Rc;

use foretrack_core::linalg::distance;

use super::{MpcSpec, STAGE};
use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::lap::LeaderPath;
use crate::random::Random;
use crate::run::plant::Plant;
use crate::run::signal::{Signal, Wave};

/// The weight of an error in velocity, beside one in position. It damps the loop.
pub const VELOCITY: f64 = 0.1;
/// The point of a lap at time t. The figure of eight lies on its side.
pub fn lap(path: LeaderPath, period: f64, t: f64) -> [f64; 2] {
    let [across, up] = path.at(2.0, period, t);
    if path == LeaderPath::Lissajous { [2.0 * across, 0.75 * up] } else { [across, up] }
}

pub enum ReferencePath {
    Lap { path: LeaderPath, period: f64, ts: f64 },
    Recorded(Signal),
}

impl ReferencePath {
    pub fn new(spec: &MpcSpec, ts: f64, steps: usize) -> Result<Self> {
        check::positive("period", spec.period())?;
        let Some(reference) = &spec.reference else {
            return Ok(Self::Lap { path: spec.path(), period: spec.period(), ts });
        };
        let signal = reference.build_as("reference", ts)?;
        if signal.width != 2 {
            refuse!("reference", "needs 2 values for each sample, a point in the plane, but gives {}", signal.width);
        }
        signal.check_length(steps, 1).map_err(|e| e.within("reference"))?;
        Ok(Self::Recorded(signal))
    }

    /// Its position and velocity j samples on, as they are known at sample k. A recorded one is taken to stay put.
    pub fn ahead(&self, k: usize, j: usize) -> [[f64; 2]; 2] {
        match self {
            Self::Lap { path, period, ts } => {
                let [before, now, after] =
                    [-0.5, 0.0, 0.5].map(|shift| lap(*path, *period, ((k + j) as f64 + shift) * ts));
                [now, [0, 1].map(|axis| (after[axis] - before[axis]) / ts)]
            }
            Self::Recorded(signal) => {
                let mut place = [0.0; 2];
                signal.row(k, &mut place);
                [place, [0.0; 2]]
            }
        }
    }
}

/// Holds an acceleration for some seconds.
pub fn integrate(state: &mut [f64], acceleration: &[f64], seconds: f64) {
    for axis in 0..2 {
        state[axis] += seconds * (state[2 + axis] + 0.5 * seconds * acceleration[axis]);
        state[2 + axis] += seconds * acceleration[axis];
    }
}

pub struct Vehicle {
    route: Rc<ReferencePath>,
    limit: f64,
    ts: f64,
    /// On each axis a few random waves, whose sum has the standard deviation that was asked for.
    gusts: [[Wave; 4]; 2],
}

impl Vehicle {
    pub fn new(spec: &MpcSpec, route: Rc<ReferencePath>, ts: f64) -> Self {
        let (std, seed) = spec.gusts.map_or((0.0, 1), |gusts| (gusts.std, gusts.seed));
        let mut random = Random::for_design(seed);
        let mut wave = |_| Wave {
            amplitude: std * 0.5_f64.sqrt(),
            omega: random.between(0.4, 3.0),
            phase: random.between(0.0, TAU),
            offset: 0.0,
        };
        Self { route, limit: spec.limit, ts, gusts: [(); 2].map(|()| std::array::from_fn(&mut wave)) }
    }
}

impl Plant for Vehicle {
    /// On the reference, and moving with it.
    fn start(&self) -> Vec<f64> {
        self.route.ahead(0, 0).concat()
    }

    /// The data is the reference less where the vehicle would drift without thrust.
    fn observe(&self, state: &[f64], data: &mut [f64]) {
        for (j, stage) in (1..).zip(data.chunks_exact_mut(STAGE)) {
            for axis in 0..2 {
                stage[axis] -= state[axis] + f64::from(j) * self.ts * state[2 + axis];
                stage[2 + axis] -= VELOCITY.sqrt() * state[2 + axis];
            }
        }
    }

    /// The iterates of some solvers are not within the limits.
    fn input(&self, plan: &[f64]) -> Vec<f64> {
        plan[..2].iter().map(|thrust| thrust.clamp(-self.limit, self.limit)).collect()
    }

    fn advance(&self, k: usize, state: &mut [f64], input: &[f64], seconds: f64) {
        let gust = |axis: usize| self.gusts[axis].iter().map(|wave| wave.at(k as f64 * self.ts)).sum::<f64>();
        integrate(state, &[0, 1].map(|axis| input[axis] + gust(axis)), seconds);
    }

    fn distance(&self, k: usize, state: &[f64]) -> f64 {
        distance(&state[..2], &self.route.ahead(k, 0)[0])
    }
}
