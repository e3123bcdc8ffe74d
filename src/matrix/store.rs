//! Large matrices by name, so that a scenario can cross into JavaScript and back without its numbers.
//!
//! A name is `matrix:` and a hash of the numbers. It is never part of a file or a link.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hasher};
use std::sync::Arc;

use super::Matrix;

/// A matrix of fewer numbers is written out.
const NAMED_FROM: usize = 2_048;

thread_local! {
    static STORE: RefCell<Vec<(String, Matrix)>> = RefCell::default();
    static NAMING: Cell<bool> = const { Cell::new(false) };
}

/// While `write` runs, a large matrix is serialised as its name, and put in the store.
pub fn by_name<T>(write: impl FnOnce() -> T) -> T {
    let before = NAMING.replace(true);
    let written = write();
    NAMING.set(before);
    written
}

pub(super) fn name_to_write(matrix: &Matrix) -> Option<String> {
    let columns = matrix.first()?.len();
    if !NAMING.get() || matrix.len() * columns < NAMED_FROM {
        return None;
    }
    let same = |(_, held): &&(String, Matrix)| Arc::ptr_eq(&held.0, &matrix.0);
    STORE.with_borrow(|store| store.iter().find(same).map(|(name, _)| name.clone())).or_else(|| {
        // Ragged rows are written out, to be refused by their index.
        let name = matrix.iter().all(|row| row.len() == columns).then(|| new_name(matrix))?;
        put(&name, matrix.clone());
        Some(name)
    })
}

fn new_name(matrix: &Matrix) -> String {
    let mut hasher = DefaultHasher::new();
    hasher.write_usize(matrix.len());
    matrix.iter().flatten().for_each(|value| hasher.write_u64(value.to_bits()));
    format!("matrix:{:016x}", hasher.finish())
}

pub fn find(name: &str) -> Option<Matrix> {
    STORE.with_borrow(|store| store.iter().find(|(held, _)| held == name).map(|(_, matrix)| matrix.clone()))
}

/// A name that is there already keeps its matrix, which has the same numbers.
pub fn put(name: &str, matrix: Matrix) {
    if find(name).is_none() {
        STORE.with_borrow_mut(|store| store.push((name.into(), matrix)));
    }
}

/// Forgets every other name. A scenario that has been read keeps its own matrices.
pub fn keep_only(names: &[&str]) {
    STORE.with_borrow_mut(|store| store.retain(|(name, _)| names.contains(&name.as_str())));
}
