//! A table or a matrix, held once however many scenarios use it.

pub mod store;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Rows of numbers, as they were given: their lengths are checked where they are used.
#[derive(Clone, Debug, Default)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Matrix(Arc<Vec<Vec<f64>>>);

impl From<Vec<Vec<f64>>> for Matrix {
    fn from(rows: Vec<Vec<f64>>) -> Self {
        Self(Arc::new(rows))
    }
}

impl Deref for Matrix {
    type Target = [Vec<f64>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Serialize for Matrix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(name) = store::name_to_write(self) {
            return serializer.serialize_str(&name);
        }
        self[..].serialize(serializer)
    }
}

struct RowsOrName;

impl<'de> Visitor<'de> for RowsOrName {
    type Value = Matrix;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a sequence")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, rows: A) -> Result<Matrix, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(rows)).map(Matrix::from)
    }

    fn visit_str<E: serde::de::Error>(self, name: &str) -> Result<Matrix, E> {
        store::find(name).ok_or_else(|| E::invalid_type(serde::de::Unexpected::Str(name), &self))
    }
}

impl<'de> Deserialize<'de> for Matrix {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(RowsOrName)
    }
}
