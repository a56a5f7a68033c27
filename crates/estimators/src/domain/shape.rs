//! What a domain is made of.

use super::laws::Laws;
use super::margin::Margin;
use crate::Error;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Shape {
    UnitCube(usize),
    Normal(usize),
    Bounds(Vec<(f64, f64)>),
    Laws(Laws),
    /// None of the parts is a product.
    Product(Vec<Shape>),
}

impl Shape {
    pub(super) fn parts(&self) -> &[Self] {
        match self {
            Self::Product(parts) => parts,
            single => std::slice::from_ref(single),
        }
    }

    pub(super) fn into_parts(self) -> Vec<Self> {
        match self {
            Self::Product(parts) => parts,
            single => vec![single],
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        let mut parts = self.into_parts();
        parts.extend(other.into_parts());
        Self::Product(parts)
    }

    pub(super) fn dimension(&self) -> usize {
        match self {
            Self::UnitCube(dimension) | Self::Normal(dimension) => *dimension,
            Self::Bounds(bounds) => bounds.len(),
            Self::Laws(laws) => laws.dimension(),
            Self::Product(parts) => {
                parts.iter().map(Self::dimension).fold(0, usize::saturating_add)
            }
        }
    }

    /// The law of each coordinate, for a copula to tie together.
    pub(super) fn into_margins(self) -> Result<Vec<Margin>, Error> {
        let refusal = |with| Error::Unsupported { what: "a copula", with };
        match self {
            Self::UnitCube(dimension) => Ok(vec![Margin::uniform(); dimension]),
            Self::Normal(dimension) => Ok(vec![Margin::normal(); dimension]),
            Self::Bounds(_) => Err(refusal("a box: give each coordinate a law, by `Domain::of`")),
            Self::Laws(laws) => laws.into_margins().ok_or(refusal("a domain that has one")),
            Self::Product(parts) => {
                let margins: Result<Vec<_>, _> =
                    parts.into_iter().map(Self::into_margins).collect();
                Ok(margins?.concat())
            }
        }
    }
}
