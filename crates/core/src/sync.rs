//! Scratch space that threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What these locks hold is never left unusable by a panic, so poisoning is ignored.
pub fn lock<T>(scratch: &Mutex<T>) -> MutexGuard<'_, T> {
    scratch.lock().unwrap_or_else(PoisonError::into_inner)
}
