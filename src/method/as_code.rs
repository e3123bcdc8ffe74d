//! A built-in method as the program that takes the same steps.

use foretrack_core::predictor::PredictorKind;
use foretrack_core::{Lead, Predictor, Problem, SolverKind};

use super::Method;
use crate::program::Program;

/// So many steps on a cost. None for a solver that needs more than its gradient.
fn steps(solver: SolverKind, count: &str, cost: &str) -> Option<String> {
    let lines = match solver {
        SolverKind::Gradient | SolverKind::Fbs => {
            [format!("for i in 0..{count} {{"), format!("  x = prox({cost}, x - r * grad({cost}, x), r);")].join("\n")
        }
        SolverKind::Accelerated => [
            format!("let y = x;\nfor i in 0..{count} {{"),
            format!("  let next = prox({cost}, y - r * grad({cost}, y), r);"),
            "  y = next + momentum * (next - x);\n  x = next;".into(),
        ]
        .join("\n"),
        _ => return None,
    };
    Some(lines + "\n}")
}

fn lines(parts: &[(bool, &str)]) -> String {
    parts.iter().filter(|(wanted, _)| *wanted).map(|(_, text)| *text).collect::<Vec<_>>().join("\n")
}

impl Method {
    /// Itself as a method with a program. None where a program cannot take the same steps within the same budget.
    pub(crate) fn as_code(&self, problem: &Problem) -> Option<Self> {
        if self.program.is_some() {
            return Some(self.clone());
        }
        // The built-in steps are shortened near a barrier.
        if Self::refuses_programs(problem).is_some() || problem.barrier.is_some() {
            return None;
        }
        let (predictor, solver) = (&self.predictor, self.solver.kind);
        let [on_cost, on_answer] = [Lead::Cost, Lead::Answer].map(|lead| self.lead == Some(lead));
        let stepping = |guess: &str| Some(format!("{guess}\n{}", steps(solver, "Np", "h")?));
        let predict = match predictor.kind {
            PredictorKind::None => String::new(),
            PredictorKind::OneStepBack => steps(solver, "Np", "f")?,
            PredictorKind::Extrapolation if on_cost => stepping("let h = mix(weights(I, 1 + s), costs);")?,
            PredictorKind::Extrapolation => stepping("let h = mix(weights(I, 1), costs);")?,
            PredictorKind::Zead => stepping(
                "let w = [zeta + 1.5, -2 * zeta, zeta - 0.5];\nif k < 3 { w = weights(2, 1); }\nlet h = mix(w, costs);",
            )?,
            PredictorKind::Weights => {
                let weights = predictor.weights.as_ref().filter(|weights| weights.len() <= 16)?;
                stepping(&format!("let w = {weights:?};\nif k < len(w) {{ w = [1]; }}\nlet h = mix(w, costs);"))?
            }
            PredictorKind::Solution if on_answer => "x = mix(weights(I, 1), iterates);".into(),
            PredictorKind::Solution => "x = mix(weights(I, 1), answers);".into(),
            _ => return None,
        };
        let start = lines(&[
            (solver == SolverKind::Accelerated, "let momentum = (1 - sqrt(r * mu)) / (1 + sqrt(r * mu));"),
            (on_answer, "let iterates = [x];"),
        ]);
        let predict =
            lines(&[(on_answer && predictor.kind != PredictorKind::Solution, "x = iterates[0];"), (true, &predict)]);
        let correct = lines(&[
            (on_cost, "let h = mix(weights(I, s), costs);"),
            (true, &steps(solver, "Nc", if on_cost { "h" } else { "f" })?),
            (on_answer, "let w = weights(I, s);\niterates.truncate(len(w) - 1);\niterates.insert(0, x);"),
            (on_answer, "// At step 0, a prox only projects.\nx = prox(mix(w, costs), mix(w, iterates), 0);"),
        ]);
        let zeta = [("zeta", predictor.zeta())];
        let program =
            Program::new([&start, &predict, &correct], if predictor.kind == PredictorKind::Zead { &zeta } else { &[] });
        Some(self.with_program(program))
    }

    /// With the same steps, solver and colour. Its predictor now only gives the program its order and span.
    pub(crate) fn with_program(&self, program: Program) -> Self {
        let mut predictor = Predictor::extrapolation(self.predictor.order.unwrap_or(2));
        predictor.span = self.predictor.span;
        let mut method = self.with_steps(predictor, self.np(), self.nc);
        (method.core.is_program, method.program) = (true, Some(program));
        method
    }

    /// Why a problem cannot have a program, if it cannot.
    pub(crate) fn refuses_programs(problem: &Problem) -> Option<&'static str> {
        let network = problem.network.as_ref().map(|_| "a network, whose agents each see a part of the cost");
        network
            .or(problem.constraint.as_ref().map(|_| "a problem with a linear constraint, which is solved in the dual"))
    }
}
