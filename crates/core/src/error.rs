//! The one error type: what is wrong, and in which field.

/// Refused input, or a reference solve that did not converge.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error, serde::Serialize)]
#[error("{field}: {message}")]
pub struct Error {
    field: String,
    message: String,
    /// For a typed formula, the characters at fault: start and end.
    span: Option<(usize, usize)>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[doc(hidden)]
    pub fn new(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { field: field.into(), message: message.into(), span: None }
    }

    #[doc(hidden)]
    pub fn pointing_at(self, start: usize, end: usize) -> Self {
        Self { span: Some((start, end)), ..self }
    }

    /// The same error, seen from the object that holds this one.
    #[doc(hidden)]
    pub fn within(self, parent: &str) -> Self {
        let dot = if self.field.is_empty() || parent.is_empty() { "" } else { "." };
        Self { field: format!("{parent}{dot}{}", self.field), ..self }
    }

    /// The path of the field at fault, such as `methods[1].np`.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// What is wrong with the field.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// Returns an [`Error`] for a field, with a formatted message.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse {
    ($field:expr, $($message:tt)+) => {
        return Err($crate::error::Error::new($field, format!($($message)+)).into())
    };
}
pub use refuse;
