//! The domain of an integral, as the image of the unit cube.

use crate::engine::Settings;
use crate::monte_carlo::NAME;
use dist_core::{ParameterError, check};

/// Keeps the words of 64 points within 32 MiB.
const MAX_DIMENSION: usize = 1 << 16;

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

/// A product of ranges.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    bounds: Vec<(f64, f64)>,
    scale: Option<f64>,
    axes: Vec<Axis>,
    volume: f64,
}

impl Region {
    /// Infinite bounds are allowed if there is a `scale` for them.
    pub(crate) fn new(bounds: &[(f64, f64)], scale: Option<f64>) -> Result<Self, ParameterError> {
        check::within(NAME, "bounds.len()", bounds.len(), 1, MAX_DIMENSION)?;
        if let Some(scale) = scale {
            check::positive(NAME, "the scale of `unbounded`", scale)?;
        }
        let axes = (bounds.iter().enumerate())
            .map(|(index, &(low, high))| axis(low, high, scale).map_err(|error| error.at(index)))
            .collect::<Result<Vec<_>, _>>()?;

        // The exponent is kept apart, so that only the whole product has to be in range.
        let (mut fraction, mut exponent) = (1.0, 0);
        for axis in &axes {
            if let Axis::Finite { width, .. } = *axis {
                let (width_fraction, width_exponent) = libm::frexp(width);
                let (product, carry) = libm::frexp(fraction * width_fraction);
                (fraction, exponent) = (product, exponent + width_exponent + carry);
            }
        }
        let volume = libm::scalbn(fraction, exponent);
        check::that(
            volume.is_normal(),
            NAME,
            "the volume",
            volume,
            "between 2.3e-308 and 1.7e308",
        )?;
        Ok(Self { bounds: bounds.to_vec(), scale, axes, volume })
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

    pub(crate) fn is_bounded(&self) -> bool {
        self.axes.iter().all(|axis| matches!(axis, Axis::Finite { .. }))
    }

    /// Moves a point of the open unit cube into the region, and returns its weight.
    #[inline(always)]
    pub(crate) fn map(&self, point: &mut [f64]) -> f64 {
        let mut weight = self.volume;
        for (x, axis) in point.iter_mut().zip(&self.axes) {
            let derivative;
            (*x, derivative) = axis.map(*x);
            weight *= derivative;
        }
        weight
    }

    pub(crate) fn describe(&self, settings: &mut Settings) {
        settings.floats("bounds", self.bounds.iter().flat_map(|&(low, high)| [low, high]));
        if !self.is_bounded() {
            settings.floats("scale", self.scale);
        }
    }
}

fn axis(low: f64, high: f64, scale: Option<f64>) -> Result<Axis, ParameterError> {
    for (name, bound) in [("low", low), ("high", high)] {
        check::that(!bound.is_nan(), NAME, name, bound, "a number")?;
        let allowed = bound.is_finite() || scale.is_some();
        check::that(allowed, NAME, name, bound, "finite, unless `unbounded` is set")?;
    }
    check::that(low < high, NAME, "high", high, "greater than low")
        .map_err(|error| error.with_limit(low))?;
    Ok(match (low.is_finite(), high.is_finite(), scale) {
        (true, false, Some(scale)) => Axis::Half { end: low, scale },
        (false, true, Some(scale)) => Axis::Half { end: high, scale: -scale },
        (false, false, Some(scale)) => Axis::Whole { scale },
        _ => Axis::Finite { low, width: check::finite(NAME, "width", high - low)? },
    })
}
