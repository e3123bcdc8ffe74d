//! Enums that the format writes as `{"kind": k, …}`.
//!
//! Serde's own `tag = "kind"` loses the path of an error inside a variant. So such an enum takes serde's default
//! form, `{k: {…}}`, and `scenario::json` translates wherever it meets one.

/// The name under which serde knows each of them.
pub const TAGGED: &str = "tagged";

/// For an enum with `#[serde(remote = "Self", rename = "tagged")]`. It is serialised as `{TAGGED: {k: {…}}}`.
macro_rules! tagged {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
                #[derive(serde::Serialize)]
                struct Marked<'a> {
                    #[serde(serialize_with = "Derived::serialize")]
                    tagged: &'a $name,
                }
                type Derived = $name;
                Marked { tagged: self }.serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
                Self::deserialize(deserializer)
            }
        }
    };
}

pub(crate) use tagged;
