//! Programs to start from. Each has a preset in which it is worth watching, in `gallery/least_squares/programs.rs`.

use serde::Serialize;

use super::Method;
use crate::program::Program;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Example {
    pub name: &'static str,
    /// Where the method is from.
    pub source: &'static str,
    pub preset: &'static str,
    /// The least Np and Nc with which it is itself.
    #[serde(skip)]
    pub steps: [usize; 2],
    #[serde(skip)]
    pub texts: [&'static str; 3],
    #[serde(skip)]
    pub parameters: &'static [(&'static str, f64)],
}

const CORRECT: &str = "\
for i in 0..Nc {
  x = prox(f, x - r * grad(f, x), r);
}";

pub static EXAMPLES: [Example; 7] = [
    Example {
        name: "Extrapolated cost",
        source: "The paper, by Bastianello, Carli and Simonetto",
        preset: "program-extrapolation",
        steps: [4, 1],
        texts: [
            "",
            "\
let h = mix(weights(I, 1), costs);
for i in 0..Np {
  x = prox(h, x - r * grad(h, x), r);
}",
            CORRECT,
        ],
        parameters: &[],
    },
    Example {
        name: "Taylor model",
        source: "After Simonetto and Dall'Anese (2017), with a finite difference in time",
        preset: "program-taylor",
        steps: [6, 1],
        texts: [
            "",
            "\
// The model itself takes two paid calls.
if Np > 2 {
  let h = mix(weights(2, 1), costs);
  let here = x;
  let g = grad(h, x);
  let H = hess(f, x);
  for i in 2..Np {
    x = prox(h, x - r * (g + H * (x - here)), r);
  }
}",
            CORRECT,
        ],
        parameters: &[],
    },
    Example {
        name: "Heavy ball",
        source: "Polyak (1964)",
        preset: "program-heavy-ball",
        steps: [0, 1],
        texts: [
            "let last = x;",
            "",
            "\
for i in 0..Nc {
  let inertia = beta * (x - last);
  last = x;
  x = prox(f, x - r * grad(f, x) + inertia, r);
}",
        ],
        parameters: &[("beta", 0.6)],
    },
    Example {
        name: "Optimistic gradient",
        source: "Rakhlin and Sridharan (2013)",
        preset: "program-optimistic",
        steps: [0, 1],
        texts: [
            "let y = x;\nlet g = 0 * x;",
            "\
// Guess that the next gradient is the last.
x = prox(f, y - r * g, r);",
            "\
for i in 0..Nc {
  g = grad(f, x);
  y = prox(f, y - r * g, r);
  x = prox(f, y - r * g, r);
}",
        ],
        parameters: &[],
    },
    Example {
        name: "Guarded answers",
        source: "The guard is ours",
        preset: "program-guarded",
        steps: [0, 1],
        texts: [
            "",
            "\
let step = answers[0] - answers[1];
let before = answers[1] - answers[2];
// A move unlike the one before is a jump,
// and is not continued.
if norm(step - before) < guard * norm(before) {
  x = prox(f, x + step, 0);
}",
            CORRECT,
        ],
        parameters: &[("guard", 0.5)],
    },
    Example {
        name: "α-β filter",
        source: "The tracking filter of radar, as in Benedict and Bordner (1962)",
        preset: "program-alpha-beta",
        steps: [0, 1],
        texts: [
            "let velocity = 0 * x;",
            "x = x + Ts * velocity;",
            "\
// The steps measure where the optimum is.
let z = x;
for i in 0..Nc {
  z = prox(f, z - r * grad(f, z), r);
}
velocity += beta / Ts * (z - x);
x += alpha * (z - x);",
        ],
        parameters: &[("alpha", 0.3), ("beta", 0.05)],
    },
    Example {
        name: "Internal model",
        source: "Bastianello, Carli and Zampieri",
        preset: "program-internal-model",
        steps: [0, 1],
        texts: [
            "\
// It knows the frequencies 0.2 and 0.4.
let p = cos(tuning * 0.2 * Ts);
let q = cos(tuning * 0.4 * Ts);
let b = [1, -2*(p + q), 2 + 4*p*q, -2*(p + q)];
let rho = ((L - mu) / (L + mu)) ** (1/4);
let c = (rho ** [8, 6, 4, 2] - 1) * b;
c *= (L + mu) / (2 * L * mu);
let us = [x, x, x, x];
let gs = [0*x, 0*x, 0*x, 0*x];",
            "x = -mix(b, us) - mix(c, gs);",
            "\
let g = if Nc > 0 { grad(f, x) } else { 0*x };
us = [us[1], us[2], us[3], x];
gs = [gs[1], gs[2], gs[3], g];
x -= 2 * g / (L + mu);",
        ],
        parameters: &[("tuning", 1.0)],
    },
];

impl Example {
    pub fn program(&self) -> Program {
        Program::new(self.texts, self.parameters)
    }

    /// In place of another method, whose steps it keeps as far as it can use them.
    pub fn instead_of(&self, other: &Method) -> Method {
        let mut method = other.with_program(self.program());
        let [np, nc] = self.steps;
        (method.np, method.nc) = (Some(if np == 0 { 0 } else { other.np().max(np) }), other.nc.max(nc));
        method.label = Some(self.name.into());
        method
    }
}
