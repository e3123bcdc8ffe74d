//! A live tracker's refusals, its status, its reset, and its threads.

mod support;

use std::rc::Rc;
use std::thread;

use foretrack_core::{Cost, Method, Part, Predictor, Problem, Prox, Regularizer, SolverKind, Status, Tracker};
use support::{LogCosh, N, banded, methods, plain, problems, sample};

fn state(tracker: &Tracker) -> String {
    format!("{:?}", (tracker.x(), tracker.w(), tracker.y(), tracker.counts(), tracker.status()))
}

/// A cost in two variables, from its gradient for each.
struct Separable(fn(f64, f64) -> f64);

impl Cost for Separable {
    fn dimension(&self) -> usize {
        2
    }

    fn sample_length(&self) -> usize {
        1
    }

    fn curvature(&self) -> (f64, f64) {
        (1.0, 2.0)
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(x).for_each(|(out, x)| *out = self.0(*x, sample[0]));
    }
}

/// Gives one of two trackers the bad sample before each good one, and expects no difference between them.
fn assert_refused(problem: &Problem, method: &Method, good: &dyn Fn(usize) -> Vec<f64>, bad: &[f64], field: &str) {
    let x0 = vec![1.0; problem.cost.dimension()];
    let [mut tracker, mut twin] = [(); 2].map(|()| Tracker::new(problem, method, &x0, &good(0)).unwrap());
    for k in 1..8 {
        assert_eq!(tracker.correct(bad).expect_err(&format!("{method:?}")).field(), field);
        assert_eq!(state(&tracker), state(&twin), "{method:?}");
        if k % 2 == 0 {
            assert_eq!(tracker.predict(), twin.predict(), "{method:?}");
        }
        assert_eq!(tracker.correct(&good(k)).unwrap(), twin.correct(&good(k)).unwrap(), "{method:?}");
        assert_ne!(tracker.status(), Status::Diverged);
    }
}

#[test]
fn a_sample_whose_gradient_is_not_finite_is_refused_and_changes_nothing() {
    let own = Problem::new(Separable(|x, s| x - s.ln())).unwrap();
    let boxed = own.clone().with_regularizer(&Regularizer::bounds(vec![0.0; 2], vec![2.0; 2])).unwrap();
    let on_a_line = own.clone().with_constraint(vec![vec![1.0, 2.0]], vec![1.0]).unwrap();
    for problem in [own, boxed, on_a_line] {
        let uncorrected = Method::new(Predictor::extrapolation(2), 3, 0, SolverKind::fitting(&problem).next().unwrap());
        for method in methods(&problem).into_iter().chain([uncorrected]) {
            for bad in [[-1.0], [0.0]] {
                assert_refused(&problem, &method, &|k| vec![2.0 + 0.1 * k as f64], &bad, "sample");
                assert_eq!(Tracker::new(&problem, &method, &[1.0; 2], &bad).unwrap_err().field(), "sample");
            }
        }
    }
}

#[test]
fn so_is_one_whose_steps_lead_out_of_the_domain() {
    let problem = Problem::new(Separable(|x, s| if x < 5.0 { x - s } else { f64::NAN })).unwrap();
    for solver in [SolverKind::Gradient, SolverKind::Accelerated] {
        let method = Method::new(Predictor::extrapolation(2), 2, 3, solver);
        assert_refused(&problem, &method, &|k| vec![0.1 * k as f64], &[100.0], "sample");
    }
}

#[test]
fn a_prediction_from_a_cost_that_is_undefined_there_is_dropped() {
    let problem = Problem::new(Separable(|x, s| if x < s + 3.0 { x - s } else { f64::NAN })).unwrap();
    let method = Method::new(Predictor::extrapolation(2), 1, 1, SolverKind::Gradient).with_step(1.0);
    let mut tracker = Tracker::new(&problem, &method, &[0.0; 2], &[0.0]).unwrap();
    assert_eq!(tracker.correct(&[4.0]).unwrap(), [4.0; 2]);
    assert_eq!(tracker.predict(), [4.0; 2]);
    assert_eq!(tracker.correct(&[5.0]).unwrap(), [5.0; 2]);
    assert_eq!(tracker.predict(), [6.0; 2]);
}

#[test]
fn so_is_one_that_ends_outside_the_domain() {
    let problem = Problem::new(Separable(|x, s| x.ln() + x - s)).unwrap();
    for predictor in [Predictor::extrapolation(3), Predictor::solution(2)] {
        let method = Method::new(predictor, 1, 5, SolverKind::Fbs).with_step(0.3);
        let mut tracker = Tracker::new(&problem, &method, &[1.0; 2], &[4.0]).unwrap();
        for s in [4.0, 4.0, 4.0, 4.0, 4.0, 0.5, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0] {
            tracker.correct(&[s]).unwrap();
        }
        assert!((tracker.x()[0] - 1.0).abs() < 1e-3);
    }
}

#[test]
fn a_differenced_hessian_is_not_lost_in_a_large_first_sample() {
    let problem = Problem::new(OwnQuadratic { hessians: None }).unwrap();
    let method = Method::new(Predictor::none(), 0, 20, SolverKind::ActiveSet);
    let mut tracker = Tracker::new(&problem, &method, &[0.0; N], &[1e15; N]).unwrap();
    assert!(tracker.correct(&[1.3, 1.6, 1.6, 1.3]).unwrap().iter().all(|x| (x - 1.0).abs() < 1e-13));
}

#[test]
fn equations_need_be_met_only_in_single_precision() {
    let rows = vec![vec![1.0, -1.0, 0.0, 0.0], vec![0.0, 1.0, -1.0, 0.0], vec![-1.0, 0.0, 1.0, 0.0]];
    let problem = plain().with_constraint(rows, vec![0.0; 3]).unwrap().with_moving(Part::C).unwrap();
    let sample = [1.0, 2.0, 3.0, 4.0, 0.1, 0.2, -0.3_f32].map(f64::from);
    assert!(
        Tracker::new(&problem, &Method::new(Predictor::none(), 0, 5, SolverKind::Admm), &[0.0; N], &sample).is_ok()
    );
}

struct OwnBall;

impl Prox for OwnBall {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let length = x[0].hypot(x[1]).max(1.0);
        x.iter_mut().for_each(|x| *x /= length);
    }

    fn is_set(&self) -> bool {
        true
    }
}

#[test]
fn a_sample_whose_constraints_cannot_be_met_is_refused_and_changes_nothing() {
    let smooth = || Problem::least_squares(&[vec![1.0, 0.0], vec![0.0, 1.0]], 0.0).unwrap();
    let method = Method::new(Predictor::extrapolation(2), 3, 3, SolverKind::Admm).with_step(1.0);
    for scale in [2.0, 1e-3, 1e4] {
        let rows = vec![vec![1.0, 1.0], vec![scale; 2]];
        let problem = smooth().with_constraint(rows, vec![0.0; 2]).unwrap().with_moving(Part::C).unwrap();
        let good = |k: usize| vec![2.0, 2.0, 0.1 * k as f64, 0.1 * k as f64 * scale];
        assert_refused(&problem, &method, &good, &[2.0, 2.0, 1.0, 1.0001 * scale], "constraint");
    }
    // Both rows have the same x, so y₀ − y₁ = c₀ − c₁. Each set allows that difference up to its own limit.
    let (a, b) = (vec![vec![1.0, 1.0]; 2], vec![vec![1.0, 0.0], vec![0.0, 1.0]]);
    for (set, limit) in [
        (Regularizer::bounds(vec![-1.0; 2], vec![1.0; 2]), 2.0),
        (Regularizer::halfspace(vec![1.0, -1.0], 0.5), 0.5),
        (Regularizer::ball(vec![3.0, 3.0], 1.0), 2.0_f64.sqrt()),
        (Regularizer::l1_ball(1.0), 1.0),
        (Regularizer::custom(OwnBall), 2.0_f64.sqrt()),
    ] {
        let with = |c: Vec<f64>| smooth().with_coupled_constraint(a.clone(), b.clone(), c, &set).unwrap();
        let problem = with(vec![0.0; 2]).with_moving(Part::C).unwrap();
        let good = |k: usize| vec![2.0, 2.0, 1.0 + limit * k as f64 / 7.0, 1.0];
        assert_refused(&problem, &method, &good, &[2.0, 2.0, 1.0 + 1.001 * limit, 1.0], "constraint");
        let never = Tracker::new(&with(vec![3.0 * limit, 0.0]), &method, &[0.0; 2], &[2.0; 2]);
        assert_eq!(never.unwrap_err().field(), "constraint");
    }
    let penalised = smooth().with_coupled_constraint(a, b, vec![50.0, 0.0], &Regularizer::l1(1.0)).unwrap();
    assert!(Tracker::new(&penalised, &method, &[0.0; 2], &[2.0; 2]).is_ok());
}

fn status_after(problem: &Problem, solver: SolverKind, nc: usize, sample: &[f64]) -> Status {
    let zeros = vec![0.0; sample.len()];
    let mut tracker = Tracker::new(problem, &Method::new(Predictor::none(), 0, nc, solver), &zeros, &zeros).unwrap();
    assert_eq!(tracker.status(), Status::Stepped);
    tracker.correct(sample).unwrap();
    tracker.status()
}

#[test]
fn the_status_says_how_the_correction_ended() {
    let identity = Problem::least_squares(&banded(0.0), 0.0).unwrap();
    let corner = identity.with_regularizer(&Regularizer::polytope(banded(0.5), vec![1.0; N])).unwrap();
    let curved = Problem::new(LogCosh { fixed: false }).unwrap();
    for (problem, solver, nc, expected) in [
        (&corner, SolverKind::ActiveSet, 2, Status::Capped),
        (&corner, SolverKind::ActiveSet, 20, Status::Optimal),
        (&corner, SolverKind::ActiveSet, 0, Status::Stepped),
        (&corner, SolverKind::Fbs, 20, Status::Stepped),
        (&plain(), SolverKind::Newton, 1, Status::Optimal),
        (&curved, SolverKind::Newton, 1, Status::Capped),
        (&curved, SolverKind::Newton, 20, Status::Optimal),
    ] {
        assert_eq!(status_after(problem, solver, nc, &[9.0; N]), expected, "{solver:?}, {nc}");
    }
}

#[test]
fn a_step_that_is_too_large_diverges_without_a_refusal_until_a_reset() {
    let own = Problem::new(Separable(|x, s| 2.0 * x - s)).unwrap();
    for problem in [Problem::least_squares(&[vec![1.0, 1.0]], 1.0).unwrap(), own] {
        let method = Method::new(Predictor::extrapolation(2), 2, 3, SolverKind::Gradient).with_step(5.0);
        let mut tracker = Tracker::new(&problem, &method, &[0.0; 2], &[1.0]).unwrap();
        (0..200).for_each(|_| _ = tracker.correct(&[1.0]).unwrap());
        assert_eq!(tracker.status(), Status::Diverged);
        tracker.reset(&[1.0], &[0.5; 2]).unwrap();
        assert_eq!((tracker.status(), tracker.x()), (Status::Stepped, &[0.5; 2][..]));
    }
}

#[test]
fn after_a_reset_it_is_as_new() {
    for (name, problem) in problems() {
        for method in methods(&problem) {
            let mut used = Tracker::new(&problem, &method, &[1.0; N], &sample(&problem, 60)).unwrap();
            (61..75).for_each(|k| _ = used.correct(&sample(&problem, k)).unwrap());
            let before = state(&used);
            assert_eq!(used.reset(&sample(&problem, 30), &[0.0]).unwrap_err().field(), "x0");
            assert_eq!(used.reset(&[], &[0.1; N]).unwrap_err().field(), "sample");
            assert_eq!(state(&used), before);
            used.reset(&sample(&problem, 30), &[0.1; N]).unwrap();
            let mut new = Tracker::new(&problem, &method, &[0.1; N], &sample(&problem, 30)).unwrap();
            for k in 31..40 {
                assert_eq!(state(&used), state(&new), "{name}, {method:?}");
                [&mut used, &mut new]
                    .into_iter()
                    .for_each(|tracker| _ = tracker.correct(&sample(&problem, k)).unwrap());
            }
        }
    }
}

#[cfg(feature = "test-support")]
#[test]
fn a_reset_factorises_nothing() {
    use foretrack_core::linalg::DECOMPOSITIONS;
    for solver in [SolverKind::Prs, SolverKind::Newton] {
        let mut tracker =
            Tracker::new(&plain(), &Method::new(Predictor::none(), 0, 1, solver), &[0.0; N], &[0.0; N]).unwrap();
        let before = DECOMPOSITIONS.get();
        tracker.reset(&[1.0; N], &[1.0; N]).unwrap();
        assert_eq!(DECOMPOSITIONS.get(), before);
    }
}

/// Least squares as a user would write it. It counts the calls for its Hessian in a cell that is not `Send`.
struct OwnQuadratic {
    hessians: Option<Rc<std::cell::Cell<usize>>>,
}

impl Cost for OwnQuadratic {
    fn dimension(&self) -> usize {
        N
    }

    fn sample_length(&self) -> usize {
        N
    }

    fn curvature(&self) -> (f64, f64) {
        (0.5, 1.5)
    }

    fn is_quadratic(&self) -> bool {
        true
    }

    fn gradient(&self, x: &[f64], q: &[f64], out: &mut [f64]) {
        for (i, row) in banded(0.3).iter().enumerate() {
            out[i] = row.iter().zip(x).map(|(h, x)| h * x).sum::<f64>() - q[i];
        }
    }

    fn hessian(&self, _: &[f64], _: &[f64], out: &mut [f64]) -> bool {
        let Some(calls) = &self.hessians else { return false };
        calls.set(calls.get() + 1);
        out.copy_from_slice(&banded(0.3).concat());
        true
    }
}

#[test]
fn a_quadratic_of_the_users_own_may_use_active_sets_with_or_without_its_hessian() {
    let (calls, limits) = (Rc::default(), Regularizer::bounds(vec![-0.5; N], vec![0.5; N]));
    for hessians in [None, Some(Rc::clone(&calls))] {
        let problem = Problem::new(OwnQuadratic { hessians }).unwrap().with_regularizer(&limits).unwrap();
        let [mut exact, mut converged] = [(SolverKind::ActiveSet, 10), (SolverKind::Fbs, 100)].map(|(solver, nc)| {
            Tracker::new(&problem, &Method::new(Predictor::extrapolation(2), 5, nc, solver), &[0.0; N], &[0.0; N])
                .unwrap()
        });
        exact.reset(&[0.0; N], &[0.0; N]).unwrap();
        for sample in (1..100).map(|k| sample(&problem, k)) {
            let pairs = exact.correct(&sample).unwrap().iter().zip(converged.correct(&sample).unwrap());
            assert!(pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max) < 1e-13);
            assert_eq!(exact.status(), Status::Optimal);
        }
    }
    assert_eq!(calls.get(), 1, "once, and not again for the reset");
    let newton = Problem::new(OwnQuadratic { hessians: Some(calls.clone()) }).unwrap();
    assert_eq!((status_after(&newton, SolverKind::Newton, 1, &[1.0; N]), calls.get()), (Status::Optimal, 2));
    let curved = Problem::new(LogCosh { fixed: true }).unwrap();
    let refused =
        Tracker::new(&curved, &Method::new(Predictor::none(), 0, 5, SolverKind::ActiveSet), &[0.0; N], &[0.0; N]);
    assert_eq!(refused.unwrap_err().field(), "solver.kind");
}

#[test]
fn a_tracker_moves_to_another_thread_unless_its_cost_cannot() {
    let method = Method::new(Predictor::extrapolation(2), 2, 2, SolverKind::Fbs);
    let elsewhere = |problem: Problem| {
        let [mut here, mut there] = [(); 2].map(|()| Tracker::new(&problem, &method, &[0.0; N], &[0.0; N]).unwrap());
        let expected = here.correct(&[1.0; N]).unwrap().to_vec();
        drop((here, problem));
        let work = move || {
            there.predict();
            there.correct(&[1.0; N]).map(|x| x == expected)
        };
        thread::spawn(work).join().unwrap()
    };
    assert_eq!(elsewhere(plain()), Ok(true));
    assert_eq!(elsewhere(Problem::sendable(LogCosh { fixed: false }).unwrap()), Ok(true));
    let bound = Problem::new(OwnQuadratic { hessians: Some(Rc::default()) }).unwrap();
    assert!(format!("{bound:?}").starts_with("Problem {"));
    assert_eq!(elsewhere(bound).unwrap_err().field(), "cost");
}
