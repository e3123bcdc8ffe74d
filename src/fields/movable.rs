//! A field of a constraint that is either fixed or a signal.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{EnumAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, EnumAccess, SeqAccess, Visitor};

use super::numbers::Numbers;
use super::signal::SignalSpec;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Movable<T = f64> {
    Fixed(Numbers<T>),
    Moving(Box<SignalSpec>),
}

impl<T> From<Vec<T>> for Movable<T> {
    fn from(values: Vec<T>) -> Self {
        Self::Fixed(Numbers::Each(values))
    }
}

impl<T> From<f64> for Movable<T> {
    fn from(value: f64) -> Self {
        Self::Fixed(Numbers::All(value))
    }
}

impl<T: Copy + Into<Option<f64>>> Movable<T> {
    /// As [`Numbers::spread`]. A signal is `absent` throughout, until its values are put in place.
    pub fn spread(&self, field: &str, n: usize, absent: f64) -> Result<Vec<f64>> {
        self.fixed().map_or(Ok(vec![absent; n]), |numbers| numbers.spread(field, n, absent))
    }

    pub fn fixed(&self) -> Option<&Numbers<T>> {
        if let Self::Fixed(numbers) = self { Some(numbers) } else { None }
    }

    pub fn signal(&self) -> Option<&SignalSpec> {
        if let Self::Moving(signal) = self { Some(signal) } else { None }
    }

    /// As a point in the plane. A signal has none.
    pub fn point(&self) -> [f64; 2] {
        self.fixed().map_or([0.0; 2], Numbers::point)
    }
}

/// By hand, since an untagged enum would lose the place of a fault.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for Movable<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(FixedOrMoving(PhantomData))
    }
}

struct FixedOrMoving<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for FixedOrMoving<T> {
    type Value = Movable<T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a finite number, a list of them, or a signal")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> std::result::Result<Self::Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> std::result::Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> std::result::Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> std::result::Result<Self::Value, A::Error> {
        Vec::<T>::deserialize(SeqAccessDeserializer::new(list)).map(Movable::from)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, signal: A) -> std::result::Result<Self::Value, A::Error> {
        Deserialize::deserialize(EnumAccessDeserializer::new(signal)).map(Movable::Moving)
    }
}
