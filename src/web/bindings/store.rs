//! Moving large matrices between the page and its workers, as numbers.

use wasm_bindgen::prelude::*;

use crate::matrix::store;

/// The rows and the columns of a matrix in this thread's store. Empty if it is not there.
#[wasm_bindgen(js_name = matrixShape)]
pub fn matrix_shape(name: &str) -> Vec<usize> {
    store::find(name).map_or(Vec::new(), |matrix| vec![matrix.len(), matrix[0].len()])
}

/// At most `count` rows of a matrix, end to end.
#[wasm_bindgen(js_name = matrixRows)]
pub fn matrix_rows(name: &str, from: usize, count: usize) -> Vec<f64> {
    let rows = store::find(name).unwrap_or_default();
    rows[from.min(rows.len())..from.saturating_add(count).min(rows.len())].concat()
}

/// Forgets every matrix but these, whose names are split by spaces.
#[wasm_bindgen(js_name = keepMatrices)]
pub fn keep_matrices(names: &str) {
    store::keep_only(&names.split(' ').collect::<Vec<_>>());
}

/// A matrix that is arriving in pieces.
#[wasm_bindgen]
#[derive(Default)]
pub struct MatrixBuilder(Vec<Vec<f64>>);

#[wasm_bindgen]
impl MatrixBuilder {
    /// With no rows yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> MatrixBuilder {
        Self::default()
    }

    /// Adds rows, given end to end.
    pub fn add(&mut self, values: &[f64], columns: usize) {
        self.0.extend(values.chunks_exact(columns.max(1)).map(<[f64]>::to_vec));
    }

    /// Puts it in the store.
    pub fn store(self, name: &str) {
        if !self.0.is_empty() {
            store::put(name, self.0.into());
        }
    }
}
