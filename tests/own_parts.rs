//! A user's own prox and predictor weights.

use foretrack::{Method, Predictor, Problem, Prox, Regularizer, SolverKind, Tracker, Weights};

#[derive(Clone)]
struct Given(usize, Vec<f64>);

impl Weights for Given {
    fn depth(&self) -> usize {
        self.0
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        if available < self.0 { &[1.0] } else { &self.1 }
    }
}

struct Shrink(f64);

impl Prox for Shrink {
    fn apply(&self, step: f64, x: &mut [f64]) {
        x.iter_mut().for_each(|x| *x -= x.clamp(-step * self.0, step * self.0));
    }

    fn dimension(&self) -> Option<usize> {
        Some(2)
    }
}

fn design() -> Vec<Vec<f64>> {
    vec![vec![1.0, 0.5], vec![0.0, 2.0]]
}

fn plain() -> Problem {
    Problem::least_squares(&design(), 0.0).unwrap()
}

fn start(problem: &Problem, predictor: Predictor, solver: SolverKind) -> Result<Tracker, foretrack::Error> {
    Tracker::new(problem, &Method::new(predictor, 4, 2, solver), &[0.0; 2], &[0.0, 1.0])
}

fn iterates(problem: &Problem, predictor: Predictor, solver: SolverKind) -> Vec<Vec<f64>> {
    let mut tracker = start(problem, predictor, solver).unwrap();
    (1..60)
        .map(|k| tracker.correct(&[(0.1 * f64::from(k)).sin(), (0.2 * f64::from(k)).cos()]).unwrap().to_vec())
        .collect()
}

#[test]
fn they_give_the_iterates_of_the_ready_made_ones() {
    let coupled = |h: &Regularizer| plain().with_coupled_constraint(design(), design(), vec![0.0; 2], h).unwrap();
    let (own, ready) = (Regularizer::custom(Shrink(0.3)), Regularizer::l1(0.3));
    for (own, ready, solver) in [
        (plain().with_regularizer(&own).unwrap(), plain().with_regularizer(&ready).unwrap(), SolverKind::Fbs),
        (plain().with_regularizer(&own).unwrap(), plain().with_regularizer(&ready).unwrap(), SolverKind::Prs),
        (coupled(&own), coupled(&ready), SolverKind::Admm),
    ] {
        let ours = iterates(&own, Predictor::custom(Given(2, vec![2.0, -1.0])), solver);
        assert_eq!(ours, iterates(&ready, Predictor::extrapolation(2), solver));
        assert_ne!(ours, iterates(&ready, Predictor::one_step_back(), solver));
    }
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    let wide = Problem::least_squares(&[vec![1.0; 3]], 1.0).unwrap();
    assert_eq!(
        wide.with_regularizer(&Regularizer::custom(Shrink(1.0))).err().unwrap().field(),
        "regularizer.dimension"
    );
    let shallow = start(&plain(), Predictor::custom(Given(0, vec![1.0])), SolverKind::Fbs);
    assert_eq!(shallow.err().unwrap().field(), "predictor.depth");
    for weights in [vec![], vec![0.9], vec![f64::NAN], vec![f64::INFINITY], vec![2.0, -1.0]] {
        let mut tracker = start(&plain(), Predictor::custom(Given(1, weights)), SolverKind::Fbs).unwrap();
        assert_eq!(tracker.predict(), [0.0; 2]);
        assert_eq!(tracker.correct(&[1.0; 2]).unwrap_err().field(), "predictor.weights");
        assert_eq!(tracker.x(), [0.0; 2]);
    }
    assert!(serde_json::to_string(&Predictor::custom(Given(1, vec![1.0]))).is_err());
}

#[test]
fn settings_still_cross_threads_and_unwinding() {
    fn holds<T: Clone + Send + Sync + std::fmt::Debug + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    holds::<(Method, Predictor, Regularizer)>();
    let method = Method::new(Predictor::zead(1.0), 1, 2, SolverKind::Prs);
    assert_eq!(serde_json::from_str::<Method>(&serde_json::to_string(&method).unwrap()).unwrap(), method);
}
