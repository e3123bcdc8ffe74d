//! What people are told of each solver and predictor.

use foretrack_core::predictor::PredictorKind;
use foretrack_core::{Lead, SolverKind};

pub struct Words {
    pub name: &'static str,
    pub help: &'static str,
    /// A solver's step in TeX, with `\cost` for the cost in force and `\step` for ρ.
    pub rule: &'static str,
}

pub fn predictor(kind: PredictorKind) -> Words {
    let (name, help) = match kind {
        PredictorKind::None => {
            ("Correction only", "No prediction: waits for each new cost, then takes its correction steps.")
        }
        PredictorKind::OneStepBack => ("One step back", "Predicts that the next cost equals the last one."),
        PredictorKind::Extrapolation => {
            ("Extrapolation", "The paper's method: continues the polynomial through the last I costs.")
        }
        PredictorKind::Taylor => {
            ("Taylor", "A quadratic model at the current point, moved on with the exact time derivative.")
        }
        PredictorKind::TaylorFd => {
            ("Taylor FD", "A quadratic model at the current point, with its slope extrapolated from the last I costs.")
        }
        PredictorKind::Zead => {
            ("ZeaD", "A family of weights on three costs. Second order, except at ζ = 3/2, where it is I = 3.")
        }
        PredictorKind::Solution => {
            ("Solution", "Extrapolates the last I iterates instead of the costs, and takes no prediction steps.")
        }
        PredictorKind::Adaptive => (
            "Adaptive",
            "Ours, and not covered by the paper's theorem: learns its weights from the samples seen so far.",
        ),
        PredictorKind::Weights => {
            ("Your weights", "Your own weights on the past costs, newest first. They must sum to one.")
        }
        PredictorKind::AutoOrder => {
            ("Automatic order", "Ours: extrapolates at whichever order, up to I, has lately predicted best.")
        }
        PredictorKind::Data => (
            "Extrapolated data",
            "Ours: extrapolates D and d themselves, so that its guess is convex even where D moves.",
        ),
        PredictorKind::Shift => (
            "Shifted plan",
            "The usual warm start in control: the last plan, moved on by one stage. It takes no prediction steps.",
        ),
    };
    Words { name, help, rule: "" }
}

pub fn lead(lead: Lead) -> &'static str {
    if lead == Lead::Cost { "cost aimed ahead" } else { "answer aimed ahead" }
}

pub fn solver(kind: SolverKind) -> Words {
    let (name, help, rule) = match kind {
        SolverKind::Gradient => (
            "Gradient descent",
            "Steps straight downhill.",
            r"x \leftarrow x - \step\,\term{gradient}{\nabla} \cost(x)",
        ),
        SolverKind::Fbs => (
            "Forward-backward",
            "Steps downhill, then applies the regularizer or projects on the set.",
            r"x \leftarrow \term{prox}{\mathrm{prox}}_{\step\,g}(x - \step\,\term{gradient}{\nabla} \cost(x))",
        ),
        SolverKind::Ppa => (
            "Proximal point",
            "Minimises the cost plus a pull towards the last point. Stable at any step.",
            r"x \leftarrow \term{prox}{\mathrm{prox}}_{\step\,\cost}(x)",
        ),
        SolverKind::Prs => (
            "Peaceman-Rachford",
            "Reflects through the prox of the cost and of the regularizer in turn. Stable at any step.",
            r"z \leftarrow z + 2\alpha(\term{prox}{\mathrm{prox}}_{\step\,g}(2x - z) - x),\ \ x = \term{prox}{\mathrm{prox}}_{\step\,\cost}(z)",
        ),
        SolverKind::DualAscent => (
            "Dual ascent",
            "Moves the multiplier in proportion to the constraint violation.",
            r"w \leftarrow w - \step(Ax - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
        ),
        SolverKind::Multipliers => (
            "Method of multipliers",
            "Proximal point on the dual problem. Stable at any step.",
            r"w \leftarrow w - \step(Ax_{\text{new}} - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
        ),
        SolverKind::DualFbs => (
            "Dual forward-backward",
            "Dual ascent in x, followed by a proximal update of y.",
            r"w \leftarrow w - \step(Ax + By - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
        ),
        SolverKind::Admm => (
            "ADMM",
            "Peaceman-Rachford on the dual problem: updates x and y in turn. Stable at any step.",
            r"z \leftarrow z - 2\alpha\,\step(Ax + By - c),\ \ x = \arg\min \cost(x) - \term{w}{w}^\top \term{constraint}{A}x",
        ),
        SolverKind::Accelerated => (
            "Accelerated",
            "Forward-backward with momentum, which builds up over the steps of one phase.",
            r"x^+ = \term{prox}{\mathrm{prox}}_{\step\,g}(y - \step\,\term{gradient}{\nabla} \cost(y)),\ \ y \leftarrow x^+ + \beta(x^+ - x)",
        ),
        SolverKind::Newton => (
            "Newton",
            "Divides the gradient by the curvature, so a narrow valley does not slow it. A step costs more than a gradient step.",
            r"x \leftarrow x - s\,\nabla^2\cost(x)^{-1}\,\term{gradient}{\nabla} \cost(x)",
        ),
        SolverKind::ActiveSet => (
            "Active set",
            "Solves exactly with some limits held, then holds or frees one. It stops at the optimum, so Np and Nc are only caps, though the clock counts them in full.",
            r"x \leftarrow \arg\min \cost(x) + g(x)\ \text{ with the working set held}",
        ),
        SolverKind::Dgd => (
            "Decentralised gradient",
            "Each agent averages with its neighbours, and steps down its own cost. It settles beside the optimum, not on it.",
            r"x_i \leftarrow \textstyle\sum_j W_{ij}x_j - \step\,\term{gradient}{\nabla} \cost(x_i)",
        ),
        SolverKind::GradientTracking => (
            "Gradient tracking",
            "Each agent also averages an estimate of the mean gradient, and steps along that. It settles on the optimum.",
            r"y_i \leftarrow \textstyle\sum_j W_{ij}y_j + \Delta\term{gradient}{\nabla} \cost(x_i),\ \ x_i \leftarrow \textstyle\sum_j W_{ij}(x_j - \step\,y_j)",
        ),
        SolverKind::EdgeAdmm => (
            "Edge ADMM",
            "Each agent minimises its own cost with a pull from each link, and then swaps pulls with its neighbours. Stable at any step.",
            r"x_i = \arg\min \cost(x) + \tfrac{\step\,d_i}{2}\|x\|^2 - \textstyle\sum_j z_{ij}^\top x,\ \ z_{ij} \leftarrow (1 - \alpha)z_{ij} + \alpha(2\step\,x_j - z_{ji})",
        ),
        _ => (kind.entry().key, "", ""),
    };
    Words { name, help, rule }
}
