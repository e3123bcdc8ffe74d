//! Reads JSON as `serde_json` does, but for two things: a list is no struct, and a [`TAGGED`] enum is an object
//! with a `kind`. The types say where each applies, so no field is named here.

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error as _, IntoDeserializer, VariantAccess, Visitor};
use serde_json::{Error, Result, Value};

use crate::fields::tagged::TAGGED;

/// Begins a message that is about the `kind` of the value at fault.
pub const OF_KIND: &str = "kind: ";

#[derive(Clone, Copy)]
pub struct Reader<'a>(pub &'a Value);

impl<'de> Reader<'de> {
    fn fields(self, except: Option<&str>) -> impl Deserializer<'de, Error = Error> {
        let fields = self.0.as_object().into_iter().flatten().filter(move |(key, _)| Some(key.as_str()) != except);
        MapDeserializer::new(fields.map(|(key, value)| (key.as_str(), Reader(value))))
    }
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0 {
            Value::Array(items) => visitor.visit_seq(SeqDeserializer::new(items.iter().map(Reader))),
            Value::Object(_) => visitor.visit_enum(self),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: Names, visitor: V) -> Result<V::Value> {
        match self.0 {
            Value::Array(_) => Err(Error::custom("found a list, expected an object")),
            Value::Object(_) => self.fields(None).deserialize_any(visitor),
            other => other.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(self, name: &'static str, kinds: Names, visitor: V) -> Result<V::Value> {
        match self.0 {
            other if name != TAGGED || other.is_null() => other.deserialize_enum(name, kinds, visitor),
            Value::Object(_) => visitor.visit_enum(self),
            _ => Err(Error::custom("must be an object with a kind")),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.0.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.0.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct newtype_struct
        seq tuple_struct identifier ignored_any
    }
}

impl<'de> IntoDeserializer<'de, Error> for Reader<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> EnumAccess<'de> for Reader<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let kind = match &self.0["kind"] {
            kind @ Value::String(_) => seed.deserialize(kind),
            _ => Err(Error::custom("is missing, or is not text")),
        };
        Ok((kind.map_err(|error| Error::custom(format!("{OF_KIND}{error}")))?, self))
    }
}

impl<'de> VariantAccess<'de> for Reader<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self.fields(Some("kind")))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.struct_variant(&[], visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: Names, visitor: V) -> Result<V::Value> {
        self.fields(Some("kind")).deserialize_any(visitor)
    }
}
