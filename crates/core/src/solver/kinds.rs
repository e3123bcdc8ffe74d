//! The list of solvers, and a method's choice among them.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::entry::{SolverEntry, Splitting};
use super::{
    accelerated, active_set, dgd, edge_admm, forward_backward, gradient_tracking, newton, peaceman_rachford,
    proximal_point,
};
use crate::bounds::Rates;
use crate::check;
use crate::cost::Curvature;
use crate::error::{Result, refuse};
use crate::problem::Problem;

macro_rules! solvers {
    ($($(#[$doc:meta])* $kind:ident = $entry:path,)*) => {
        /// The algorithm that takes the prediction and correction steps.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum SolverKind {
            $($(#[$doc])* $kind,)*
        }

        #[doc(hidden)]
        impl SolverKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn entry(self) -> &'static SolverEntry {
                match self {
                    $(Self::$kind => &$entry,)*
                }
            }
        }
    };
}

solvers! {
    /// Gradient descent, for problems without a regularizer.
    Gradient = forward_backward::GRADIENT,
    /// Forward-backward splitting, or proximal gradient.
    Fbs = forward_backward::FBS,
    /// The proximal point algorithm, for problems without a regularizer.
    Ppa = proximal_point::PPA,
    /// Peaceman-Rachford splitting.
    Prs = peaceman_rachford::PRS,
    /// Gradient descent on the dual of `Ax = c`.
    DualAscent = forward_backward::DUAL_ASCENT,
    /// Proximal point on the dual of `Ax = c`.
    Multipliers = proximal_point::MULTIPLIERS,
    /// Forward-backward on the dual of `Ax + By = c`.
    DualFbs = forward_backward::DUAL_FBS,
    /// Peaceman-Rachford on the dual of `Ax + By = c`.
    Admm = peaceman_rachford::ADMM,
    /// Forward-backward with Nesterov's momentum.
    Accelerated = accelerated::ACCELERATED,
    /// Damped Newton steps, for problems without a regularizer.
    Newton = newton::NEWTON,
    /// Exact solves on a working set, for quadratic costs with bounds, ℓ1 terms or linear inequalities.
    ActiveSet = active_set::ACTIVE_SET,
    /// Decentralised gradient descent, for a network of agents.
    Dgd = dgd::DGD,
    /// Gradient tracking, likewise.
    GradientTracking = gradient_tracking::GRADIENT_TRACKING,
    /// ADMM on the links, likewise.
    EdgeAdmm = edge_admm::EDGE_ADMM,
}

#[doc(hidden)]
impl SolverKind {
    /// Why it does not fit a problem, if it does not.
    fn misfit(self, problem: &Problem) -> Option<String> {
        let entry = self.entry();
        let why = match &problem.constraint {
            _ if entry.splitting.network_step.is_some() => {
                problem.network.is_none().then_some("passes messages between agents, and this problem is no network")
            }
            _ if problem.network.is_some() => Some("needs a coordinator, and a network has none"),
            None if entry.dual && problem.standard_form.is_some() => {
                (!entry.takes_g).then_some("keeps equations, and not inequalities")
            }
            None if entry.dual => Some("works on the dual of a linear constraint, and this problem has none"),
            Some(_) if !entry.dual => Some("cannot keep a linear constraint"),
            Some(constraint) if constraint.coupling.is_some() && !entry.takes_g => {
                Some("has no update for the y of Ax + By = c")
            }
            None if problem.regularizer.is_some() && !entry.takes_g => Some("cannot handle a regularizer or a set"),
            _ if problem.barrier.is_some() && !entry.keeps_domain => {
                return problem.barrier.map(|kept| format!("cannot keep {kept}"));
            }
            _ => (entry.objection)(problem),
        };
        why.map(String::from)
    }

    /// Those that fit a problem.
    pub fn fitting(problem: &Problem) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|kind| kind.misfit(problem).is_none())
    }

    pub fn check_fit(self, problem: &Problem) -> Result<()> {
        let Some(why) = self.misfit(problem) else { return Ok(()) };
        let fitting: Vec<&str> = Self::fitting(problem).map(|kind| kind.entry().key).collect();
        refuse!("solver.kind", "{} {why}. Use {}", self.entry().key, fitting.join(" or "));
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS), ts(rename = "Solver", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct SolverSpec {
    pub kind: SolverKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relaxation: Option<f64>,
    /// For `prs` and `admm`: the textbook form, which keeps z from phase to phase.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub carry: Option<bool>,
}

impl SolverSpec {
    pub fn of(kind: SolverKind) -> Self {
        Self { kind, step: None, relaxation: None, carry: None }
    }

    pub fn carries(&self) -> bool {
        self.carry == Some(true)
    }

    /// Whether it has a textbook form that differs.
    pub fn can_carry(&self) -> bool {
        matches!(self.kind, SolverKind::Prs | SolverKind::Admm)
    }

    pub fn splitting(&self) -> &'static Splitting {
        self.kind.entry().splitting
    }

    pub fn check(&self) -> Result<()> {
        self.step.map_or(Ok(()), |step| check::positive("step", step))?;
        if self.step.is_some() && !self.splitting().stepped {
            refuse!("step", "is not a setting of {}, which finds its own. Leave it out", self.kind.entry().key);
        }
        if self.carries() && !self.can_carry() {
            refuse!("carry", "applies to prs and admm only");
        }
        match self.relaxation {
            Some(alpha) if !(alpha > 0.0 && alpha <= 1.0) => refuse!("relaxation", "must be above 0 and at most 1"),
            Some(alpha) if alpha != 1.0 && !self.splitting().relaxes => {
                let relaxing = SolverKind::ALL.iter().map(|kind| kind.entry()).filter(|entry| entry.splitting.relaxes);
                refuse!(
                    "relaxation",
                    "applies to {} only",
                    relaxing.map(|entry| entry.key).collect::<Vec<_>>().join(", ")
                )
            }
            _ => Ok(()),
        }
    }

    pub fn relaxation(&self) -> f64 {
        // Without relaxation, ADMM on links that fail need not converge.
        self.relaxation.unwrap_or(if self.kind == SolverKind::EdgeAdmm { 0.5 } else { 1.0 })
    }

    /// The step with the best rate, if there is one.
    pub fn optimal_step(&self, curvature: Curvature) -> Option<f64> {
        (self.splitting().optimal_step)(curvature).filter(|_| curvature.mu > 0.0)
    }

    /// The step above which the solver no longer contracts.
    pub fn limiting_step(&self, curvature: Curvature) -> Option<f64> {
        (self.splitting().limiting_step)(curvature)
    }

    /// The step given, or else the optimal one; 1/μ where none is optimal, and 1/L when μ is unknown.
    /// 1 for a solver that takes none.
    pub fn step(&self, curvature: Curvature) -> f64 {
        if !self.splitting().stepped {
            return 1.0;
        }
        let fallback = 1.0 / if curvature.mu > 0.0 { curvature.mu } else { curvature.l };
        let usual = self.splitting().network_step.map(|step| step(curvature));
        self.step.or(self.optimal_step(curvature)).or(usual).unwrap_or(fallback)
    }

    /// Whether it is ADMM with no step given, on a dual that is not strongly convex. No one step suits all of those, so
    /// it adapts its own. The problem is in [the form that it works on](Self::form_of), here and below.
    pub fn adapts_on(&self, problem: &Problem) -> bool {
        self.kind == SolverKind::Admm && self.step.is_none() && problem.solver_curvature().mu <= 0.0
    }

    /// The curvature that the default step rests on. Where it adapts, that is the dual's on the range of A.
    pub fn curvature_on(&self, problem: &Problem) -> Curvature {
        let curvature = problem.solver_curvature();
        let constraint = problem.constraint.as_ref().filter(|_| self.adapts_on(problem));
        constraint.map_or(curvature, |constraint| Curvature {
            mu: constraint.least_nonzero / problem.curvature.l,
            ..curvature
        })
    }

    /// Its step, or the first if it adapts.
    pub fn step_on(&self, problem: &Problem) -> f64 {
        self.step(self.curvature_on(problem))
    }

    /// Where it adapts, a relaxation below 1 damps the oscillation that a large step leaves.
    pub fn relaxation_on(&self, problem: &Problem) -> f64 {
        self.relaxation.unwrap_or(if self.adapts_on(problem) { 0.8 } else { self.relaxation() })
    }

    /// The problem in the form that this solver works on.
    pub fn form_of<'a>(&self, problem: &'a Problem) -> Cow<'a, Problem> {
        if self.kind.entry().dual { problem.dual_form() } else { Cow::Borrowed(problem) }
    }

    pub fn rates(&self, curvature: Curvature) -> Option<Rates> {
        (self.splitting().rates)(curvature, self.step(curvature), self.relaxation()).filter(|_| !self.carries())
    }
}
