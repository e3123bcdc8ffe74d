//! The paper's first problem at I = 3, Np = 20, Nc = 5, with every size and constant known to the
//! compiler. Each step is one pass that descends, thresholds, and sums x for the next step.

use wasm_bindgen::prelude::wasm_bindgen;

const N: usize = 20;
const SOFTPLUS: f64 = 0.75;
const STEP: f64 = 2.0 / (2.0 + SOFTPLUS * N as f64 / 4.0);
const THRESHOLD: f64 = 0.5 * STEP;

#[inline(always)]
fn solve(x: &mut [f64; N], q: &[f64; N], total: &mut f64, steps: usize) {
    for _ in 0..steps {
        let pull = STEP * SOFTPLUS / (1.0 + (-*total).exp());
        let mut sums = [0.0; 4];
        for i in 0..N {
            let v = (1.0 - STEP) * x[i] + STEP * q[i] - pull;
            let raised = if v < -THRESHOLD { -THRESHOLD } else { v };
            x[i] = v - if THRESHOLD < raised { THRESHOLD } else { raised };
            sums[i % 4] += x[i];
        }
        *total = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    }
}

/// The last iterate, for samples given end to end.
#[wasm_bindgen]
pub fn track(samples: &[f64]) -> Vec<f64> {
    let rows = samples.as_chunks::<N>().0;
    let (mut x, mut total) = ([0.0; N], 0.0);
    for k in 1..rows.len() {
        let [a, b, c] = [[1.0, 0.0, 0.0], [2.0, -1.0, 0.0], [3.0, -3.0, 1.0]][k.min(3) - 1];
        let [last, before, earlier] = [1, 2, 3].map(|age| &rows[k.saturating_sub(age)]);
        solve(&mut x, &std::array::from_fn(|i| a * last[i] + b * before[i] + c * earlier[i]), &mut total, 20);
        solve(&mut x, &rows[k], &mut total, 5);
    }
    x.to_vec()
}
