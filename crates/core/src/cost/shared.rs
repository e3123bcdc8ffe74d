//! One cost, held by a problem and by all its solvers.

use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::sync::Arc;

use send_wrapper::SendWrapper;

use super::traits::Cost;
use crate::error::{Result, refuse};

/// It can always be sent to another thread, so that there is one type of problem and one of tracker. A cost that is
/// not itself `Send` and `Sync` cannot be used there: call [`check_thread`](Self::check_thread) first.
#[derive(Clone)]
pub enum SharedCost {
    AnyThread(Arc<dyn Cost + Send + Sync>),
    OneThread(Arc<ThreadBound>),
}

pub struct ThreadBound(Option<SendWrapper<Box<dyn Cost>>>);

impl Drop for ThreadBound {
    /// On another thread the cost's own `drop` may not run, so it is leaked.
    fn drop(&mut self) {
        _ = self.0.take_if(|cost| !cost.valid()).map(ManuallyDrop::new);
    }
}

impl SharedCost {
    pub fn on_this_thread(cost: impl Cost + 'static) -> Self {
        Self::OneThread(Arc::new(ThreadBound(Some(SendWrapper::new(Box::new(cost))))))
    }

    /// Refuses a thread on which it cannot be used.
    pub fn check_thread(&self) -> Result<()> {
        if matches!(self, Self::OneThread(bound) if bound.0.as_ref().is_some_and(|cost| !cost.valid())) {
            refuse!("cost", "was given to Problem::new on another thread. Give it to Problem::sendable instead");
        }
        Ok(())
    }
}

impl<C: Cost + Send + Sync + 'static> From<Arc<C>> for SharedCost {
    fn from(cost: Arc<C>) -> Self {
        Self::AnyThread(cost)
    }
}

impl Deref for SharedCost {
    type Target = dyn Cost;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        match self {
            Self::AnyThread(cost) => &**cost,
            Self::OneThread(bound) => bound.cost(),
        }
    }
}

impl ThreadBound {
    fn cost(&self) -> &(dyn Cost + 'static) {
        &***self.0.as_ref().expect("taken only by drop")
    }
}
