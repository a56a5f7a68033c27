//! A trained map, as a source of weighted points for any model and statistic.

use super::map::{Map, joint_jacobian};
use super::schedule::NAME;
use super::witnesses::MAX_MAPS;
use crate::domain::Region;
use crate::model::{Evaluate, Input, Model, Needs, Signature, Worker};
use crate::wire::{Reader, Writer};
use crate::{Domain, Error, ParameterError};
use dist_core::check;
use std::fmt;
use std::sync::Arc;

/// The map, and each block's findings about it, then take 4 MiB.
const MAX_DIMENSION: usize = 256;

/// The share of the points that ignore the map when it serves another model (Hesterberg, 1995).
const DEFENSIVE: f64 = 1.0 / 32.0;

/// The first bytes of a stored map, with the version of their format.
const MARK: &[u8] = b"ULAMMAP1";

/// The density that a run of [`Vegas`](crate::Vegas) has learnt.
///
/// It suits any integrand on the same domain that is large in the same places. [`apply`](Self::apply)
/// makes a model draw its points from it, with weights, so every statistic and design goes with it,
/// and so do shards.
///
/// ```
/// use estimators::{MonteCarlo, VegasMap, model, special_fns::exp, statistic::*};
///
/// let (bounds, peak) = ([(-5.0, 5.0); 2], |x: &[f64]| exp(-x[0] * x[0] - x[1] * x[1]));
/// let trained = MonteCarlo::new(1).samples(50_000).vegas().integrate_dyn(bounds, peak)?;
/// let bytes = trained.map().to_bytes();
///
/// // A later run integrates x² times the peak, on Sobol points.
/// let map = VegasMap::from_bytes(&bytes)?;
/// let moment = map.apply(model::point(bounds, |x| x[0] * x[0] * peak(x)));
/// let found = MonteCarlo::new(2).samples(1 << 16).sobol().estimate(moment, Mean)?;
/// assert!((found.mean() - std::f64::consts::FRAC_PI_2).abs() < 4.0 * found.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct VegasMap {
    /// Each is equally likely.
    maps: Arc<[Map]>,
    /// That of the run's infinite ranges.
    scale: Option<f64>,
}

impl fmt::Debug for VegasMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VegasMap").field("dimension", &self.dimension()).finish_non_exhaustive()
    }
}

impl VegasMap {
    pub(super) fn new(maps: Arc<[Map]>, scale: Option<f64>) -> Self {
        Self { maps, scale }
    }

    /// The number of its axes.
    pub fn dimension(&self) -> usize {
        self.maps[0].axes().len()
    }

    /// The same model, on points drawn from this map. Its samples are [`Weighted`](crate::model::Weighted)
    /// by the map's Jacobian, so its means stay what they were.
    ///
    /// One point in 32 is spread evenly instead. So a peak that the map does not know is found as by a
    /// plain run of that many points, and no weight is over 32.
    ///
    /// The run fails unless the model takes as many coordinates as the map has axes. The map is of the
    /// unit cube, and is stretched over the model's domain, whatever it was trained on. Infinite ranges
    /// have the scale of the run that trained the map.
    pub fn apply<M: Model>(&self, model: M) -> MappedModel<M> {
        MappedModel { map: self.clone(), model, is_defensive: true }
    }

    /// Like [`apply`](Self::apply), for the model that trained the map.
    pub(super) fn apply_to_own<M: Model>(&self, model: M) -> MappedModel<M> {
        MappedModel { is_defensive: false, ..self.apply(model) }
    }

    /// The map, for [`from_bytes`](Self::from_bytes) on any machine and in any later release.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::default();
        out.u64(self.dimension() as u64);
        out.f64s(self.scale.as_slice());
        out.list(&self.maps, Map::encode);
        let mut bytes = [MARK, &out.into_bytes()].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the bytes are anything else, or are damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let read = || {
            let (covered, checksum) = bytes.split_last_chunk()?;
            let mut input = Reader::new(covered.strip_prefix(MARK)?);
            (crc32fast::hash(covered) == u32::from_le_bytes(*checksum)).then_some(())?;
            let dimension =
                usize::try_from(input.u64()?).ok().filter(|&axes| axes <= MAX_DIMENSION)?;
            let scale = input.f64s()?.pop();
            let maps = input.list(|input| Map::decode(input, dimension))?;
            let fits = input.is_empty() && (1..=MAX_MAPS).contains(&maps.len());
            fits.then(|| Self::new(maps.into(), scale))
        };
        let rule = "that of undamaged bytes from `to_bytes`";
        Ok(read()
            .ok_or_else(|| ParameterError::new("VegasMap", "bytes.len()", bytes.len(), rule))?)
    }

    /// Moves a uniform point of the unit cube to where the map puts it, and returns its weight.
    fn transform(&self, point: &mut [f64]) -> f64 {
        if let [only] = &self.maps[..] {
            return only.transform(point);
        }
        // The first coordinate also chooses the map, so that a design shares its points out evenly.
        let count = self.maps.len() as f64;
        let own = ((point[0] * count) as usize).min(self.maps.len() - 1);
        point[0] = point[0] * count - own as f64;
        self.maps[own].transform(point);
        count * joint_jacobian(&self.maps, point)
    }

    /// The same for a mixture of the map and the uniform density.
    fn transform_defensively(&self, point: &mut [f64]) -> f64 {
        let jacobian = if point[0] < DEFENSIVE {
            point[0] /= DEFENSIVE;
            self.maps.len() as f64 * joint_jacobian(&self.maps, point)
        } else {
            point[0] = (point[0] - DEFENSIVE) / (1.0 - DEFENSIVE);
            self.transform(point)
        };
        1.0 / (DEFENSIVE + (1.0 - DEFENSIVE) / jacobian)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for VegasMap {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_bytes().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for VegasMap {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_bytes(&Vec::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

/// Where a model's points lie, if VEGAS can choose them.
pub(super) fn region_of(signature: &Signature, scale: Option<f64>) -> Result<Region, Error> {
    let domain = match &signature.needs {
        Needs::Point(domain) => domain.clone(),
        &Needs::Lanes { dimension: Some(dimension) } => Domain::unit_cube(dimension),
        _ => {
            let with = "a model that takes no coordinates: use `model::point`, or `model::lanes` \
                        with a `dimension`";
            return Err(Error::Unsupported { what: "VEGAS", with });
        }
    };
    let region = Region::new(domain, scale)?;
    check::within(NAME, "dimension", region.dimension(), 1, MAX_DIMENSION)?;
    Ok(region)
}

/// The model that [`VegasMap::apply`] returns.
#[derive(Clone, Debug)]
#[must_use = "a model does nothing until it is estimated"]
pub struct MappedModel<M> {
    pub(super) map: VegasMap,
    model: M,
    is_defensive: bool,
}

impl<M: Model> Evaluate for MappedModel<M> {
    fn signature(&self) -> Result<Signature, Error> {
        let (inner, axes) = (self.model.signature()?, self.map.dimension());
        let region = region_of(&inner, self.map.scale)?;
        let (found, rule) = (region.dimension(), "that of the map");
        check::that(found == axes, "VegasMap", "the model's dimension", found, rule)
            .map_err(|error| error.with_limit(axes))?;
        Ok(Signature {
            needs: Needs::Point(Domain::unit_cube(axes)),
            is_weighted: true,
            is_event: false,
            is_scaled: inner.is_scaled || region.has_weights(),
            ..inner
        })
    }

    fn worker(&self) -> Worker<'_> {
        let setting = self
            .model
            .signature()
            .and_then(|inner| Ok((region_of(&inner, self.map.scale)?, inner.is_weighted)));
        let (mut worker, mut points, mut jacobians) = (self.model.worker(), Vec::new(), Vec::new());
        Box::new(move |input, mut columns| {
            let (region, is_weighted) = setting.as_ref().map_err(Error::clone)?;
            let dimension = region.dimension();
            points.clear();
            for point in input.points.chunks(input.stride).take(columns.len()) {
                points.extend_from_slice(&point[..dimension]);
            }
            jacobians.clear();
            jacobians.extend(points.chunks_mut(dimension).map(|point| match self.is_defensive {
                true => self.map.transform_defensively(point),
                false => self.map.transform(point),
            }));
            region.map(&mut points, &mut jacobians);
            if !is_weighted {
                columns.ln_weights().fill(0.0);
            }
            let outcome = worker(
                Input { points: &points, dimension, stride: dimension, ..input },
                columns.all(),
            );
            columns.weigh(&mut jacobians);
            outcome
        })
    }
}
