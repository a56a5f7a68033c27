//! Floats for serde. JSON has no infinity, which an error bar can be, so in formats for people the
//! floats that are not finite are the strings "inf", "-inf" and "NaN".

use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

pub(crate) struct Float(f64);

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_finite() || !serializer.is_human_readable() {
            serializer.serialize_f64(self.0)
        } else {
            serializer.collect_str(&self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(FloatVisitor).map(Self)
        } else {
            f64::deserialize(deserializer).map(Self)
        }
    }
}

struct FloatVisitor;

impl Visitor<'_> for FloatVisitor {
    type Value = f64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a number, "inf", "-inf" or "NaN""#)
    }

    fn visit_f64<E>(self, value: f64) -> Result<f64, E> {
        Ok(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_u64<E>(self, value: u64) -> Result<f64, E> {
        Ok(value as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<f64, E> {
        text.parse().map_err(|_| E::invalid_value(de::Unexpected::Str(text), &self))
    }
}

/// A field that is made of floats. Give it `#[serde(with = "crate::serial")]`.
pub(crate) trait Floats {
    type Form: Serialize + DeserializeOwned;

    fn form(&self) -> Self::Form;

    fn of(form: Self::Form) -> Self;
}

impl Floats for f64 {
    type Form = Float;

    fn form(&self) -> Float {
        Float(*self)
    }

    fn of(form: Float) -> Self {
        form.0
    }
}

impl<T: Floats> Floats for Option<T> {
    type Form = Option<T::Form>;

    fn form(&self) -> Self::Form {
        self.as_ref().map(T::form)
    }

    fn of(form: Self::Form) -> Self {
        form.map(T::of)
    }
}

impl<T: Floats> Floats for Vec<T> {
    type Form = Vec<T::Form>;

    fn form(&self) -> Self::Form {
        self.iter().map(T::form).collect()
    }

    fn of(form: Self::Form) -> Self {
        form.into_iter().map(T::of).collect()
    }
}

impl<T: Floats> Floats for [T; 2] {
    type Form = [T::Form; 2];

    fn form(&self) -> Self::Form {
        self.each_ref().map(T::form)
    }

    fn of(form: Self::Form) -> Self {
        form.map(T::of)
    }
}

pub(crate) fn serialize<T: Floats, S: Serializer>(field: &T, to: S) -> Result<S::Ok, S::Error> {
    field.form().serialize(to)
}

pub(crate) fn deserialize<'de, T: Floats, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    T::Form::deserialize(from).map(T::of)
}

/// Implements serde's traits for an accumulator, as the list of the words that files hold. So it
/// reads back exactly, and is checked as it is read.
macro_rules! as_words {
    ($type:ident) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                let mut out = $crate::wire::Writer::default();
                $crate::summary::Summary::encode(self, &mut out);
                to.collect_seq(
                    out.into_bytes().as_chunks().0.iter().map(|&w| u64::from_le_bytes(w)),
                )
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let words = <Vec<u64> as serde::Deserialize>::deserialize(from)?;
                let bytes: Vec<u8> = words.into_iter().flat_map(u64::to_le_bytes).collect();
                let own = $crate::summary::Summary::decode(&mut $crate::wire::Reader::new(&bytes));
                own.ok_or_else(|| {
                    serde::de::Error::custom(concat!("a damaged ", stringify!($type)))
                })
            }
        }
    };
}
pub(crate) use as_words;
