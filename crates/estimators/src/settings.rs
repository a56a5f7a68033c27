//! What two parts of one run must agree on.

use crate::wire::{Reader, Writer};
use std::fmt::Display;

/// What a checkpoint, a shard or another rank must agree on: named values, as text so that a
/// mismatch can be shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(Vec<(String, String)>);

/// A setting on which a stored or remote part of a run differs from this one.
pub(crate) struct Mismatch {
    pub(crate) setting: String,
    pub(crate) found: String,
    pub(crate) expected: String,
}

impl Settings {
    /// Adds a value. A name may be used several times.
    pub fn add(&mut self, name: &str, value: impl Display) -> &mut Self {
        self.0.push((name.to_owned(), value.to_string()));
        self
    }

    /// Adds floats in the shortest form that reads back exactly.
    pub fn floats(&mut self, name: &str, values: impl IntoIterator<Item = f64>) -> &mut Self {
        let texts: Vec<_> = values.into_iter().map(|value| format!("{value:e}")).collect();
        self.add(name, texts.join(" "))
    }

    /// A name that was added several times has all its values.
    fn get(&self, name: &str) -> Option<String> {
        let values: Vec<_> =
            self.0.iter().filter(|(own, _)| own == name).map(|(_, value)| &value[..]).collect();
        (!values.is_empty()).then(|| values.join("; "))
    }

    /// The first setting on which `found` differs. Long values are cut to where they part.
    pub(crate) fn mismatch(&self, found: &Self) -> Option<Mismatch> {
        const SHOWN: usize = 200;
        if self == found {
            return None;
        }
        let mut names = self.0.iter().chain(&found.0).map(|(name, _)| name);
        let name = names.find(|name| self.get(name) != found.get(name))?;
        let values = [found, self].map(|side| side.get(name).unwrap_or("not set".to_owned()));
        let same = values[0].chars().zip(values[1].chars()).take_while(|(a, b)| a == b).count();
        let skipped = same.saturating_sub(SHOWN / 2);
        let [found, expected] = values.map(|value| {
            let dots = |cut: bool| if cut { "…" } else { "" };
            let shown: String = value.chars().skip(skipped).take(SHOWN).collect();
            format!("{}{shown}{}", dots(skipped > 0), dots(value.chars().count() > skipped + SHOWN))
        });
        Some(Mismatch { setting: name.clone(), found, expected })
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        out.list(&self.0, |(name, value), out| {
            out.bytes(name.as_bytes());
            out.bytes(value.as_bytes());
        });
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        input.list(|input| Some((input.text()?, input.text()?))).map(Self)
    }
}
