//! Once warm, a tracker does not allocate.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use foretrack_core::{SolverKind, Tracker};
use support::{N, methods, problems, sample};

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

#[test]
fn no_solver_or_predictor_allocates_once_its_history_is_full() {
    let (mut untried, mut allocating) = (SolverKind::ALL.to_vec(), Vec::new());
    for (name, problem) in problems() {
        let samples: Vec<Vec<f64>> = (0..200).map(|k| sample(&problem, k)).collect();
        for method in methods(&problem) {
            untried.retain(|kind| *kind != method.solver.kind);
            let mut tracker = Tracker::new(&problem, &method, &[0.0; N], &samples[0]).unwrap();
            let mut allocations = |samples: &[Vec<f64>]| {
                let before = ALLOCATIONS.get();
                for sample in samples {
                    tracker.predict();
                    tracker.correct(sample).unwrap();
                }
                ALLOCATIONS.get() - before
            };
            let (warming, warm) = samples[1..].split_at(method.predictor.depth() + 1);
            allocations(warming);
            match allocations(warm) {
                0 => {}
                count => {
                    allocating.push(format!("{name}, {:?}, {:?}: {count}", method.solver.kind, method.predictor.kind))
                }
            }
        }
    }
    assert_eq!(untried, []);
    assert_eq!(allocating, [""; 0]);
}
