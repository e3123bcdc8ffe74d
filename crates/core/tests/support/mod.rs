//! Problems of every kind that a tracker takes, each with a stream of samples.

use std::sync::Arc;

use foretrack_core::cost::Curvature;
use foretrack_core::network::{Loss, Network};
use foretrack_core::{Cost, Lead, Method, Part, Predictor, Problem, Regularizer, SolverKind};

pub const N: usize = 4;

/// `Σ log cosh(xᵢ − sampleᵢ) + ½‖x − sample‖²`, or with `fixed` `Σ log cosh(xᵢ) + ½‖x − sample‖²`.
pub struct LogCosh {
    pub fixed: bool,
}

impl Cost for LogCosh {
    fn dimension(&self) -> usize {
        N
    }

    fn sample_length(&self) -> usize {
        N
    }

    fn curvature(&self) -> (f64, f64) {
        (1.0, 2.0)
    }

    fn has_static_hessian(&self) -> bool {
        self.fixed
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]) {
        for i in 0..N {
            out[i] = (x[i] - if self.fixed { 0.0 } else { sample[i] }).tanh() + x[i] - sample[i];
        }
    }
}

/// With `off` beside its diagonal.
pub fn banded(off: f64) -> Vec<Vec<f64>> {
    (0..N).map(|i| (0..N).map(|j| [1.0, off, 0.0][i.abs_diff(j).min(2)]).collect()).collect()
}

pub fn plain() -> Problem {
    Problem::least_squares(&banded(0.3), 0.1).unwrap()
}

fn polytope() -> Regularizer {
    let mut rows = [banded(0.5), banded(-0.4)].concat();
    rows.extend([vec![2.0, 1.0, 0.0, 0.0], vec![-1.0; N]]);
    Regularizer::polytope(rows, vec![0.4; 2 * N + 2])
}

pub fn problems() -> Vec<(String, Problem)> {
    let terms = [
        ("l1", Regularizer::l1(0.3), None),
        ("elastic net", Regularizer::elastic_net(0.3, 0.2), None),
        ("group l1", Regularizer::group_l1(0.5, vec![vec![0, 1], vec![2, 3]]), None),
        ("l1 ball", Regularizer::l1_ball(1.0), None),
        ("affine", Regularizer::affine(vec![vec![1.0; N]], vec![0.2]), None),
        ("polytope", polytope(), None),
        ("moving box", Regularizer::bounds(vec![-0.8; N], vec![0.5; N]), Some(Part::Upper)),
        ("moving ball", Regularizer::ball(vec![0.0; N], 1.0), Some(Part::Center)),
        ("moving halfspace", Regularizer::halfspace(vec![1.0, 2.0, -1.0, 1.0], 0.0), Some(Part::B)),
    ];
    let mut all = vec![("plain".into(), plain())];
    for (name, term, part) in terms {
        let moving =
            |problem: Problem| part.into_iter().fold(problem, |problem, part| problem.with_moving(part).unwrap());
        let coupled = |off| plain().with_coupled_constraint(banded(0.2), banded(off), vec![0.0; N], &term).unwrap();
        all.push((name.into(), moving(plain().with_regularizer(&term).unwrap())));
        all.extend([0.0, 0.3].map(|off| (format!("{name} on y, {off}"), moving(coupled(off)))));
        if term.build(N).unwrap().linear_rows(N, &mut Vec::new()) {
            all.push((format!("{name} on y, ill conditioned"), moving(coupled(0.61))));
        }
    }
    for fixed in [false, true] {
        let own = Problem::sendable(LogCosh { fixed }).unwrap();
        all.push((
            format!("own, {fixed}, on a plane"),
            own.clone().with_constraint(vec![vec![1.0; N]], vec![0.5]).unwrap(),
        ));
        all.push((format!("own, {fixed}"), own));
    }
    let twice = plain().with_constraint(vec![vec![1.0; N]; 2], vec![0.5; 2]).unwrap();
    all.push(("moving c, with a row twice".into(), twice.with_moving(Part::C).unwrap()));
    let mut network = Problem::of_least_squares(
        foretrack_core::cost::LeastSquares::new(foretrack_core::linalg::Linear::scaled_identity(N, 1.0), 0.0, 0.0),
        Curvature { mu: 1.0, l: 1.0 },
    );
    network.network = Some(Arc::new(Network::new(2, N / 2, vec![[0, 1]], Loss { probability: 0.2, seed: 1 })));
    all.push(("network".into(), network));
    all
}

/// It grows, and jumps twice, so that new constraints are met and the adaptive predictor starts again.
pub fn sample(problem: &Problem, k: usize) -> Vec<f64> {
    let t = k as f64;
    let data = (0..N).map(|i| 0.02 * t * (0.1 * t * (1.0 + 0.3 * i as f64)).sin() + 3.0 * (k / 70 % 2) as f64);
    data.chain(std::iter::repeat_n(0.3 * (0.2 * t).sin(), problem.moving.width())).collect()
}

/// Every solver that fits, with every predictor that does.
pub fn methods(problem: &Problem) -> Vec<Method> {
    let predictors = [
        Predictor::none(),
        Predictor::one_step_back(),
        Predictor::extrapolation(3),
        Predictor::taylor_fd(2),
        Predictor::zead(1.0),
        Predictor::solution(2),
        Predictor::adaptive(),
        Predictor::weights(vec![1.0, 0.5, 0.0, -0.5]),
    ];
    let fitting = || predictors.iter().filter(|predictor| predictor.check_fit(problem).is_ok());
    let mut methods: Vec<Method> = SolverKind::fitting(problem)
        .flat_map(|solver| fitting().map(move |predictor| Method::new(predictor.clone(), 4, 3, solver)))
        .collect();
    for solver in SolverKind::fitting(problem) {
        let fitted = Method::new(Predictor::fitted(2, 9), 4, 3, solver).with_ahead(0.4);
        methods.extend([fitted.clone().with_lead(Lead::Cost), fitted.clone().with_lead(Lead::Answer), fitted]);
    }
    let carrying = SolverKind::fitting(problem).filter(|solver| matches!(solver, SolverKind::Prs | SolverKind::Admm));
    methods.extend(carrying.map(|solver| Method::new(Predictor::extrapolation(2), 4, 3, solver).with_carry()));
    methods
}
