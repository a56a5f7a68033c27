//! The domain of an integral, as the image of the unit cube.

use super::laws::Laws;
use super::shape::Shape;
use super::{Domain, NAME};
use crate::error::RUN;
use crate::settings::Settings;
use dist_core::{ParameterError, check};
use prng::simd::vectorize_into;

/// Keeps the words of 64 points within 32 MiB.
pub(super) const MAX_DIMENSION: usize = 1 << 16;

/// One coordinate's range, with its map from (0, 1).
#[derive(Clone, Copy, Debug)]
pub(crate) enum Axis {
    Finite {
        low: f64,
        width: f64,
    },
    /// From `end` upwards if `scale` is positive, and downwards if it is negative.
    Half {
        end: f64,
        scale: f64,
    },
    Whole {
        scale: f64,
    },
}

impl Axis {
    /// The coordinate for `u` in (0, 1), and the map's derivative there. The derivative of a finite
    /// axis is given as 1, since its width is part of [`Region::volume`].
    #[inline(always)]
    pub(crate) fn map(self, u: f64) -> (f64, f64) {
        match self {
            Self::Finite { low, width } => (low + width * u, 1.0),
            Self::Half { end, scale } => {
                let stretch = 1.0 / (1.0 - u);
                (end + scale * (u * stretch), scale.abs() * (stretch * stretch))
            }
            Self::Whole { scale } => {
                // t / (1 − t²), with 1 − t² = 4u(1 − u) so that it keeps its digits near the ends.
                let (t, stretch) = (2.0 * u - 1.0, 0.25 / (u * (1.0 - u)));
                (scale * (t * stretch), scale * (2.0 * (1.0 + t * t) * (stretch * stretch)))
            }
        }
    }
}

/// A checked [`Domain`].
#[derive(Clone, Debug)]
pub(crate) struct Region {
    bounds: Vec<(f64, f64)>,
    axes: Vec<Axis>,
    volume: f64,
    kind: Kind,
    /// The laws that follow axes of the unit cube, each with the index of its first axis.
    laws: Vec<(usize, Laws)>,
}

#[derive(Clone, Debug)]
enum Kind {
    UnitCube,
    /// The axes are those of the unit cube, and the normal quantile follows them.
    Normal,
    /// The low end and the width of each axis, repeated to fill whole vectors.
    Bounded {
        lows: Vec<f64>,
        widths: Vec<f64>,
    },
    Unbounded {
        scale: f64,
    },
}

impl Region {
    /// Infinite bounds are allowed if there is a `scale` for them.
    pub(crate) fn new(domain: Domain, scale: Option<f64>) -> Result<Self, ParameterError> {
        let (object, argument) = match domain.0 {
            Shape::Bounds(_) => (RUN, "bounds.len()"),
            _ => (NAME, "dimension"),
        };
        check::within(object, argument, domain.dimension(), 1, MAX_DIMENSION)?;
        let is_normal = matches!(domain.0, Shape::Normal(_));
        let (mut bounds, mut laws) = (Vec::new(), Vec::new());
        for part in domain.0.into_parts() {
            let (first, end) = (bounds.len(), bounds.len() + part.dimension());
            match part {
                Shape::Bounds(own) => bounds.extend(own),
                Shape::Laws(own) => laws.push((first, own)),
                Shape::Normal(count) if !is_normal => laws.push((first, Laws::normal(count))),
                _ => {}
            }
            bounds.resize(end, (0.0, 1.0));
        }
        if let Some(scale) = scale {
            check::positive(RUN, "the scale of `unbounded`", scale)?;
        }
        let axes = (bounds.iter().enumerate())
            .map(|(index, &(low, high))| axis(low, high, scale).map_err(|error| error.at(index)))
            .collect::<Result<Vec<_>, _>>()?;
        let volume = volume(&axes);
        let rule = "between 2.3e-308 and 1.7e308";
        check::that(volume.is_normal(), RUN, "the volume", volume, rule)?;

        let is_bounded = axes.iter().all(|axis| matches!(axis, Axis::Finite { .. }));
        let kind = match scale {
            _ if is_normal => Kind::Normal,
            Some(scale) if !is_bounded => Kind::Unbounded { scale },
            _ if bounds.iter().all(|&range| range == (0.0, 1.0)) => Kind::UnitCube,
            _ => {
                let len = 128_usize.div_ceil(bounds.len()).next_power_of_two() * bounds.len();
                let repeated = bounds.iter().cycle().take(len);
                let (lows, widths) = repeated.map(|&(low, high)| (low, high - low)).unzip();
                Kind::Bounded { lows, widths }
            }
        };
        Ok(Self { bounds, axes, volume, kind, laws })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.axes.len()
    }

    pub(crate) fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The product of the widths of the finite axes.
    pub(crate) fn volume(&self) -> f64 {
        self.volume
    }

    /// Whether the weight differs from point to point.
    pub(crate) fn is_unbounded(&self) -> bool {
        matches!(self.kind, Kind::Unbounded { .. })
    }

    /// What a value of 1 counts for, if that is the same at every point.
    pub(crate) fn unit(&self) -> Option<f64> {
        (!self.is_unbounded()).then_some(self.volume)
    }

    pub(crate) fn is_unit_cube(&self) -> bool {
        matches!(self.kind, Kind::UnitCube) && self.laws.is_empty()
    }

    pub(crate) fn is_normal(&self) -> bool {
        matches!(self.kind, Kind::Normal)
    }

    /// Whether [`map`](Self::map) changes the weights.
    pub(crate) fn has_weights(&self) -> bool {
        self.is_unbounded() || self.volume != 1.0
    }

    /// Moves points of the open unit cube into the region, and multiplies the weight of each by the
    /// Jacobian there.
    pub(crate) fn map(&self, points: &mut [f64], weights: &mut [f64]) {
        if self.volume != 1.0 {
            weights.iter_mut().for_each(|weight| *weight *= self.volume);
        }
        match &self.kind {
            Kind::UnitCube => {}
            Kind::Normal => special_fns::slice::normal_quantile(points),
            Kind::Bounded { lows, widths } => vectorize_into(
                &(),
                points,
                #[inline(always)]
                |(), points| {
                    for part in points.chunks_mut(lows.len()) {
                        for ((x, &low), &width) in part.iter_mut().zip(lows).zip(widths) {
                            *x = Axis::Finite { low, width }.map(*x).0;
                        }
                    }
                },
            ),
            Kind::Unbounded { .. } => {
                for (point, weight) in points.chunks_mut(self.dimension()).zip(weights) {
                    for (x, axis) in point.iter_mut().zip(&self.axes) {
                        let derivative;
                        (*x, derivative) = axis.map(*x);
                        *weight *= derivative;
                    }
                }
            }
        }
        self.apply_laws(points, self.dimension());
    }

    /// The last step of [`map`](Self::map), for points that start `stride` apart.
    pub(crate) fn apply_laws(&self, points: &mut [f64], stride: usize) {
        for (first, laws) in &self.laws {
            laws.map(points, stride, *first);
        }
    }

    pub(crate) fn describe(&self, settings: &mut Settings) {
        if self.is_normal() {
            settings.add("normal coordinates", self.dimension());
        } else {
            settings.floats("bounds", self.bounds.iter().flat_map(|&(low, high)| [low, high]));
        }
        if let Kind::Unbounded { scale } = self.kind {
            settings.floats("scale", [scale]);
        }
        for (first, laws) in &self.laws {
            laws.describe(*first, settings);
        }
    }
}

/// A value times the weight of its point. Far out on infinite ranges the weight can overflow, where
/// the value is zero.
#[inline(always)]
fn weighted(value: f64, weight: f64) -> f64 {
    if value == 0.0 { value } else { value * weight }
}

/// Applies [`weighted`] to each value that has a weight.
pub(crate) fn weigh_all(values: &mut [f64], weights: &[f64]) {
    vectorize_into(
        weights,
        values,
        #[inline(always)]
        |weights, values| {
            for (value, &weight) in values.iter_mut().zip(weights) {
                *value = weighted(*value, weight);
            }
        },
    );
}

/// The product of the finite widths. Its exponent is kept apart, so that only the whole product has
/// to be in range.
fn volume(axes: &[Axis]) -> f64 {
    let (mut fraction, mut exponent) = (1.0, 0);
    for axis in axes {
        if let Axis::Finite { width, .. } = *axis {
            let (width_fraction, width_exponent) = libm::frexp(width);
            let (product, carry) = libm::frexp(fraction * width_fraction);
            (fraction, exponent) = (product, exponent + width_exponent + carry);
        }
    }
    libm::scalbn(fraction, exponent)
}

fn axis(low: f64, high: f64, scale: Option<f64>) -> Result<Axis, ParameterError> {
    for (name, bound) in [("low", low), ("high", high)] {
        check::that(!bound.is_nan(), RUN, name, bound, "a number")?;
        let allowed = bound.is_finite() || scale.is_some();
        check::that(allowed, RUN, name, bound, "finite, unless `unbounded` is set")?;
    }
    check::that(low < high, RUN, "high", high, "greater than low")
        .map_err(|error| error.with_limit(low))?;
    Ok(match (low.is_finite(), high.is_finite(), scale) {
        (true, false, Some(scale)) => Axis::Half { end: low, scale },
        (false, true, Some(scale)) => Axis::Half { end: high, scale: -scale },
        (false, false, Some(scale)) => Axis::Whole { scale },
        _ => Axis::Finite { low, width: check::finite(RUN, "width", high - low)? },
    })
}
