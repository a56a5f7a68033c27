//! What a method integrates over.

use crate::engine::Settings;
use crate::region::{Axis, Region};
use crate::{Error, MonteCarlo};
use dist_core::check;
use prng::simd::vectorize_into;

const MAX_DIMENSION: usize = 1 << 16;

/// The greatest float below 1.
pub(super) const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// Where the points of a [`Design`](crate::Design) or of [`Vegas`](crate::Vegas) lie, and the measure
/// that they integrate by. A list of `(low, high)` bounds converts into one.
///
/// A domain has from 1 to 65,536 dimensions. That is checked when it is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Domain(Shape);

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    UnitCube(usize),
    Normal(usize),
    Bounds(Vec<(f64, f64)>),
}

impl Domain {
    /// The open unit cube. Its coordinates can drive the quantile function of any law.
    pub fn unit_cube(dimension: usize) -> Self {
        Self(Shape::UnitCube(dimension))
    }

    /// Independent standard normal coordinates, as a Gaussian vector or a Brownian bridge takes them.
    /// An integral over this domain is an expectation.
    pub fn normal(dimension: usize) -> Self {
        Self(Shape::Normal(dimension))
    }

    /// A product of ranges. They may be infinite after [`MonteCarlo::unbounded`].
    pub fn bounds(bounds: &[(f64, f64)]) -> Self {
        Self(Shape::Bounds(bounds.to_vec()))
    }
}

impl From<&[(f64, f64)]> for Domain {
    fn from(bounds: &[(f64, f64)]) -> Self {
        Self::bounds(bounds)
    }
}

impl From<&Vec<(f64, f64)>> for Domain {
    fn from(bounds: &Vec<(f64, f64)>) -> Self {
        Self::bounds(bounds)
    }
}

impl<const D: usize> From<&[(f64, f64); D]> for Domain {
    fn from(bounds: &[(f64, f64); D]) -> Self {
        Self::bounds(bounds)
    }
}

impl<const D: usize> From<[(f64, f64); D]> for Domain {
    fn from(bounds: [(f64, f64); D]) -> Self {
        Self::bounds(&bounds)
    }
}

/// A checked domain, as a map from the unit cube.
#[derive(Clone, Debug)]
pub(super) enum Mapping {
    /// With no dimensions, this is the domain of a closure that draws on a generator.
    Identity(usize),
    Normal(usize),
    /// With the low end and the width of each axis, repeated to fill whole vectors.
    Bounded(Region, Vec<f64>, Vec<f64>),
    Unbounded(Region),
}

impl Mapping {
    pub(super) fn new(run: &MonteCarlo, domain: Domain) -> Result<Self, Error> {
        let checked = |dimension| check::within("Domain", "dimension", dimension, 1, MAX_DIMENSION);
        Ok(match domain.0 {
            Shape::UnitCube(dimension) => Self::Identity(checked(dimension)?),
            Shape::Normal(dimension) => Self::Normal(checked(dimension)?),
            Shape::Bounds(bounds) => {
                let region = run.region(&bounds)?;
                let finite = region.axes().iter().map(|axis| match *axis {
                    Axis::Finite { low, width } => Some((low, width)),
                    _ => None,
                });
                match finite.collect::<Option<Vec<_>>>() {
                    None => Self::Unbounded(region),
                    Some(axes) if axes.iter().all(|&axis| axis == (0.0, 1.0)) => {
                        Self::Identity(axes.len())
                    }
                    Some(axes) => {
                        let repeats = 128usize.div_ceil(axes.len()).next_power_of_two();
                        let (lows, widths) = axes.repeat(repeats).into_iter().unzip();
                        Self::Bounded(region, lows, widths)
                    }
                }
            }
        })
    }

    pub(super) fn dimension(&self) -> usize {
        match self {
            Self::Identity(dimension) | Self::Normal(dimension) => *dimension,
            Self::Bounded(region, ..) | Self::Unbounded(region) => region.dimension(),
        }
    }

    /// Whether [`apply`](Self::apply) changes the weights.
    pub(super) fn has_weights(&self) -> bool {
        matches!(self, Self::Bounded(..) | Self::Unbounded(_))
    }

    /// Moves points of the open unit cube into the domain, and multiplies the weight of each by the
    /// Jacobian there.
    pub(super) fn apply(&self, points: &mut [f64], weights: &mut [f64]) {
        match self {
            Self::Identity(_) => {}
            Self::Normal(_) => special_fns::normal_quantiles(points),
            Self::Bounded(region, lows, widths) => {
                weights.iter_mut().for_each(|weight| *weight *= region.volume());
                vectorize_into(
                    &(),
                    points,
                    #[inline(always)]
                    |(), points| {
                        for part in points.chunks_mut(lows.len()) {
                            for ((x, low), width) in part.iter_mut().zip(lows).zip(widths) {
                                *x = low + width * *x;
                            }
                        }
                    },
                );
            }
            Self::Unbounded(region) => {
                for (point, weight) in points.chunks_mut(region.dimension()).zip(weights) {
                    *weight *= region.map(point);
                }
            }
        }
    }

    pub(super) fn describe(&self, settings: &mut Settings) {
        match self {
            Self::Identity(0) => _ = settings.add("domain", "generator"),
            Self::Identity(dimension) => _ = settings.add("domain", format!("cube {dimension}")),
            Self::Normal(dimension) => _ = settings.add("domain", format!("normal {dimension}")),
            Self::Bounded(region, ..) | Self::Unbounded(region) => region.describe(settings),
        }
    }
}
