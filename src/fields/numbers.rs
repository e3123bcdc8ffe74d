//! A vector that may be written as one number, which then stands for every component.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

use crate::check;
use crate::error::Result;

/// `T` is `Option<f64>` where a component may be null.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Numbers<T = f64> {
    All(f64),
    Each(Vec<T>),
}

impl<T: Copy + Into<Option<f64>>> Numbers<T> {
    /// The vector of length `n`, checked, with `absent` for each null.
    pub fn spread(&self, field: &str, n: usize, absent: f64) -> Result<Vec<f64>> {
        match self {
            Self::All(value) => check::finite(field, *value)?,
            Self::Each(values) => {
                let given: Vec<f64> = values.iter().map(|value| (*value).into().unwrap_or(0.0)).collect();
                check::vector(field, &given, n, "variable")?;
            }
        }
        Ok((0..n).map(|i| self.at(i).unwrap_or(absent)).collect())
    }

    pub fn at(&self, i: usize) -> Option<f64> {
        match self {
            Self::All(value) => Some(*value),
            Self::Each(values) => (*values.get(i)?).into(),
        }
    }

    /// How many components it has, if that is fixed.
    pub fn length(&self) -> Option<usize> {
        if let Self::Each(values) = self { Some(values.len()) } else { None }
    }

    /// As a point in the plane.
    pub fn point(&self) -> [f64; 2] {
        [0, 1].map(|i| self.at(i).unwrap_or(0.0))
    }
}

impl Numbers {
    /// One for each row of a matrix. A list is checked later, with the matrix.
    pub fn levels(&self, field: &str, rows: &[Vec<f64>]) -> Result<Vec<f64>> {
        if let Self::Each(values) = self { Ok(values.clone()) } else { self.spread(field, rows.len(), 0.0) }
    }
}

/// By hand, since an untagged enum would lose the place of a fault.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Numbers<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(OneOrList(PhantomData))
    }
}

struct OneOrList<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for OneOrList<T> {
    type Value = Numbers<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a finite number, or a list of them")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> std::result::Result<Self::Value, E> {
        Ok(Numbers::All(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> std::result::Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> std::result::Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> std::result::Result<Self::Value, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list)).map(Numbers::Each)
    }
}
