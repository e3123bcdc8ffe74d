//! A seeded random walk, whose rows can be asked for in any order.

use std::cell::RefCell;

use crate::random::Random;

/// One row in so many is kept, from which the others are walked to again.
const KEPT: usize = 256;

pub struct Walk {
    std: f64,
    seed: u32,
    visited: RefCell<Visited>,
}

struct Visited {
    kept: Vec<Vec<f64>>,
    /// Rows k and k + 1, as they were last asked for.
    k: usize,
    rows: [Vec<f64>; 2],
}

impl Walk {
    pub fn new(start: Vec<f64>, std: f64, seed: u32) -> Self {
        let visited = Visited { kept: vec![start.clone()], k: usize::MAX, rows: [start.clone(), start] };
        Self { std, seed, visited: RefCell::new(visited) }
    }

    /// Makes row k + 1 from row k.
    fn step(&self, Visited { kept, k, rows: [row, next] }: &mut Visited) {
        let mut random = Random::for_walk(self.seed, *k);
        next.iter_mut().zip(row).for_each(|(next, row)| *next = *row + self.std * random.normal());
        if *k + 1 == kept.len() * KEPT {
            kept.push(next.clone());
        }
    }

    /// At a position in samples. Rows are joined by straight lines.
    pub fn at(&self, position: f64, out: &mut [f64]) {
        let (visited, wanted) = (&mut *self.visited.borrow_mut(), (position.ceil() as usize).max(1) - 1);
        let nearest = (wanted / KEPT).min(visited.kept.len() - 1);
        if !(nearest * KEPT..=wanted).contains(&visited.k) {
            visited.k = nearest * KEPT;
            visited.rows[0].clone_from(&visited.kept[nearest]);
            self.step(visited);
        }
        while visited.k < wanted {
            visited.k += 1;
            visited.rows.swap(0, 1);
            self.step(visited);
        }
        let ([row, next], share) = (&visited.rows, position - wanted as f64);
        out.iter_mut()
            .zip(row.iter().zip(next))
            .for_each(|(out, (row, next))| *out = (1.0 - share) * row + share * next);
    }
}
