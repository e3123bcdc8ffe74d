//! Keeps costly parts of a problem from one scenario to the next.

use std::any::Any;
use std::cell::RefCell;

use crate::error::Result;

/// The last value made for each pair of key and value types.
#[derive(Default)]
pub struct Memo(RefCell<Vec<Box<dyn Any>>>);

impl Memo {
    /// The value made last time, if its key was the same. The key must hold all that `make` reads.
    pub fn recall<K: PartialEq + 'static, V: Clone + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<V> {
        let kept =
            |entry: &dyn Any| entry.downcast_ref::<(K, V)>().filter(|kept| kept.0 == key).map(|kept| kept.1.clone());
        if let Some(value) = self.0.borrow().iter().find_map(|entry| kept(&**entry)) {
            return Ok(value);
        }
        let value = make()?;
        let mut entries = self.0.borrow_mut();
        entries.retain(|entry| !entry.is::<(K, V)>());
        entries.push(Box::new((key, value.clone())));
        Ok(value)
    }
}
