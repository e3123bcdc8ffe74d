use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::LeastSquares;
use foretrack_core::cost::SharedCost;
use foretrack_core::linalg::{Linear, dot};

use super::LeastSquaresSpec;
use super::{drift, table};
use crate::controls::{Controls, Coverage, Parameter, Spacing, Symbol};
use crate::draw::geometry::Point;
use crate::draw::{Handle, Scene};
use crate::error::{Result, refuse};
use crate::fields::signal::Noise;
use crate::gallery::general;
use crate::gallery::pasted::Pasted;
use crate::gallery::signal::controls::OMEGA;
use crate::gallery::signal::{SignalSpec, moving};
use crate::gallery::table::{Adapted, FirstRun, Table};
use crate::gallery::view::{ProblemView, Sizes, Typeset};
use crate::limits::DIMENSION as MOST_VARIABLES;
use crate::matrix::Matrix;
use crate::regularizers::RegularizerSpec;
use crate::regularizers::view::{view, view_mut};
use crate::run::instance::{Setting, start};
use crate::run::memo::Memo;
use crate::run::recording::Recording;
use crate::text::{rounded, tex_number};

static DIMENSION: Parameter = Parameter {
    key: "dimension",
    name: "Dimension",
    symbol: "n",
    spacing: Spacing::WholeLog,
    range: (1.0, 500.0),
    help: "The number of variables.",
    coverage: Coverage::Fixed(2.0, 200.0),
    ..Parameter::USUAL
};

static RIDGE: Parameter = Parameter {
    key: "ridge",
    name: "Ridge",
    range: (0.0, 3.0),
    help: "The weight of ½‖x‖². It raises μ, so the solvers contract faster.",
    ..Parameter::USUAL
};

static SOFTPLUS: Parameter = Parameter {
    key: "softplus",
    name: "Softplus",
    symbol: "ε",
    range: (0.0, 3.0),
    help: "The weight of log(1 + exp(Σx)), which couples the variables and bends the cost away from a quadratic.",
    ..Parameter::USUAL
};

static DRIFT: Parameter = Parameter {
    key: "drift",
    name: "Drift of D",
    range: (0.01, 0.6),
    positive: true,
    help: "The largest swing of an entry of D. The others keep their ratio to it.",
    ..Parameter::USUAL
};

static DRIFT_SPEED: Parameter = Parameter {
    key: "driftSpeed",
    name: "Speed of that drift",
    help: "The fastest sinusoid in D, in radians a second. The others keep their ratio to it.",
    ..OMEGA
};

impl ProblemView for LeastSquaresSpec {
    fn typeset(&self) -> Typeset {
        let (ridge, softplus) = self.weights();
        let design = match (&self.drift, &self.d) {
            (Some(_), _) => r"\term{D}{D(t)}\,",
            (None, Some(_)) => r"\term{D}{D}",
            (None, None) => "",
        };
        let mut cost = format!(r"\tfrac12\|{design}\term{{x}}{{x}} - \term{{d}}{{d(t)}}\|^2");
        if ridge > 0.0 {
            cost += &format!(r" + \tfrac{{{}}}{{2}}\term{{ridge}}{{\|x\|^2}}", tex_number(ridge));
        }
        if softplus > 0.0 {
            cost += &format!(r" + {}\,\term{{softplus}}{{\log(1 + e^{{\Sigma x}})}}", tex_number(softplus));
        }
        general::typeset(cost, &self.regularizer, self.constraint.as_ref())
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("D", "D", "The matrix that turns x into what is measured. It gives the contours their shape."),
            ("d", "d(t)", "The data. It changes with time, and drags the optimum with it."),
            (
                "softplus",
                "\\log(1{+}e^{\\Sigma x})",
                "A smooth ramp in the sum of the variables. It couples them, and makes the cost more than a quadratic.",
            ),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        self.signal.controls(controls);
        self.signal.kind_menu(controls);
        if let Some(SignalSpec::Sinusoid { amplitude, omega, .. }) = &mut self.drift {
            controls.largest(&DRIFT, amplitude);
            controls.largest(&DRIFT_SPEED, omega);
        }
        // The dimension is free only where nothing else in the scenario has a size of its own.
        let sized = controls.has_start
            || self.d.is_some()
            || self.drift.is_some()
            || self.constraint.is_some()
            || view(&self.regularizer).is_some_and(|term| !term.fits_any_size());
        if let SignalSpec::Sinusoid { phase, .. } = &self.signal
            && !sized
            && let Some(n) = controls.slider(&DIMENSION, phase.len() as f64)
        {
            self.signal.resize((n as usize).min(MOST_VARIABLES + 1));
        }
        controls.optional(&RIDGE, &mut self.ridge, 0.0);
        controls.optional(&SOFTPLUS, &mut self.softplus, 0.0);
        view_mut(&mut self.regularizer).into_iter().for_each(|term| term.controls(controls));
    }

    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>> {
        let (n, (ridge, softplus)) = (recording.x0.len(), self.weights());
        let cost = || -> Result<SharedCost> {
            let design = self.d.as_deref().map_or_else(|| Linear::scaled_identity(n, 1.0), Linear::from_rows);
            Ok(match self.drift {
                Some(_) => Arc::new(drift::cost(self, &design)).into(),
                None => Arc::new(LeastSquares::new(design, ridge, softplus)).into(),
            })
        };
        general::scene(n, cost, &self.regularizer, self.constraint.as_ref())
    }

    fn use_table(&mut self, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
        table::adapt(self, table, noise)
    }

    fn for_table(table: &Table) -> Result<(Self, FirstRun)> {
        Ok(table::first_run(table))
    }

    fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        Some(&mut self.regularizer)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        general::drag(&mut self.regularizer, self.constraint.as_mut(), handle, to);
    }

    /// The data is `d = Dp`, so that the point p minimises `‖Dx − d‖`.
    fn steer(&mut self, points: &[Point], restart: bool) -> Result<()> {
        let mut rows = if restart { Vec::new() } else { self.signal.rows() };
        let identity = [vec![1.0, 0.0], vec![0.0, 1.0]];
        let design = self.d.as_deref().unwrap_or(&identity);
        rows.extend(points.iter().map(|point| design.iter().map(|row| rounded(dot(row, point))).collect()));
        self.signal = SignalSpec::samples(rows.into(), self.signal.noise());
        // With a D that moves, no recorded d would keep the optimum at the pointer.
        self.drift = None;
        Ok(())
    }

    fn retype_signal(&mut self, typed: Vec<String>) -> Result<()> {
        self.signal.retype(typed)
    }

    fn paste(&mut self, pasted: &Pasted) -> Result<Sizes> {
        let d = pasted.design(self.d.as_ref())?;
        self.constraint = pasted.constraint(self.constraint.as_ref())?;
        let n = match &d {
            Some(rows) => {
                self.signal.resize(rows.len());
                rows[0].len()
            }
            None => self.signal.build(1.0)?.width,
        };
        let shape = |d: &Option<Matrix>| d.as_ref().map(|rows| [rows.len(), rows[0].len()]);
        self.drift.take_if(|_| shape(&d) != shape(&self.d));
        self.d = d;
        Ok(Sizes::new(n, self.constraint.as_ref()))
    }

    fn live(&self, first: &Matrix, x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        if self.drift.is_some() {
            refuse!("drift", "takes its μ and L from a whole run, which a live tracker lacks. Run it as a scenario");
        }
        let memo = Memo::default();
        let design = self.design(first[0].len(), "signal", 1, &memo)?;
        let x0 = start(x0, design.columns())?.unwrap_or_else(|| vec![0.0; design.columns()]);
        let (signals, setting) = (
            moving::signals(&self.regularizer, &self.constraint),
            Setting { ts: 1.0, steps: 0, x0: None, memo: &memo },
        );
        Ok((moving::set_moving(self.problem(&design, &memo)?, &signals, setting)?.0, x0))
    }
}
