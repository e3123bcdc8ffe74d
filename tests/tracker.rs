//! The streaming tracker.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use foretrack::{Method, Predictor, Problem, Regularizer, SolverKind, Tracker};
use serde_json::json;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call is passed to the system allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn design() -> Vec<Vec<f64>> {
    vec![vec![1.0, 0.5], vec![0.0, 2.0]]
}

fn plain() -> Problem {
    Problem::least_squares(&design(), 0.1).unwrap()
}

fn sample(k: usize) -> [f64; 2] {
    [(0.1 * k as f64).sin(), (0.2 * k as f64).cos()]
}

fn tracker(problem: &Problem, solver: SolverKind) -> Tracker {
    Tracker::new(problem, &Method::new(Predictor::extrapolation(3), 7, 2, solver), &[0.0; 2], &sample(0)).unwrap()
}

#[test]
fn no_solver_allocates_once_its_history_is_full() {
    let sparse = plain().with_regularizer(&Regularizer::l1(0.1)).unwrap();
    let on_a_line = plain().with_constraint(vec![vec![1.0, 1.0]], vec![0.5]).unwrap();
    let coupled =
        plain().with_coupled_constraint(design(), design(), vec![0.0; 2], &Regularizer::l1_ball(1.0)).unwrap();
    use SolverKind::*;
    for (problem, solvers) in [
        (plain(), [Gradient, Ppa]),
        (sparse, [Fbs, Prs]),
        (on_a_line, [DualAscent, Multipliers]),
        (coupled, [DualFbs, Admm]),
    ] {
        for solver in solvers {
            let mut tracker = tracker(&problem, solver);
            (1..5).for_each(|k| _ = tracker.correct(&sample(k)));
            let before = ALLOCATIONS.get();
            (5..50).for_each(|k| _ = tracker.correct(&sample(k)));
            assert_eq!(ALLOCATIONS.get(), before, "{solver:?}");
        }
    }
}

#[test]
fn it_gives_the_iterates_of_a_scenario_and_counts_its_work() {
    let rows: Vec<Vec<f64>> = (0..=30).map(|k| sample(k).to_vec()).collect();
    let problem = json!({ "kind": "least-squares", "D": design(), "ridge": 0.1, "signal": support::samples(&rows) });
    let run = support::run(&support::scenario(problem, 1.0, 30, vec![support::method(support::order(3), 7, 2, "fbs")]));
    let mut tracker = tracker(&plain(), SolverKind::Fbs);
    for (k, row) in rows.iter().enumerate().skip(1) {
        let predicted = tracker.predict().to_vec();
        assert_eq!(tracker.predict(), predicted, "a second prediction changes nothing");
        assert_eq!(tracker.correct(&[f64::NAN, 0.0]).unwrap_err().field(), "sample[0]");
        assert_eq!(tracker.correct(&[0.0]).unwrap_err().field(), "sample");
        assert_eq!(tracker.correct(row).unwrap(), run.x(0, k).unwrap());
    }
    assert_eq!((tracker.counts().gradients, tracker.counts().proxes), (270, 270));
}
