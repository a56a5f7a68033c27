//! The user's closure, as a function of independent standard normal coordinates.

use dist_core::check;
use estimators::lanes::{LANES, Lanes};
use estimators::{DefaultRng, Domain, Error};
use gauss::Normal;
use prng::simd::vectorize;

pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The greatest float below 1.
const BELOW_ONE: f64 = 1.0 - f64::EPSILON / 2.0;

/// A normal coordinate beyond this is within 40 floats of 1 in the unit cube.
const COARSE: f64 = 7.75;

/// The most calls that a run makes if its pilot found no way to failure. It is then a blind search,
/// which a tolerance would keep going for billions of calls.
pub(crate) const BLIND_CALLS: u64 = 1 << 22;

/// What a closure may return: a `T`, or a `Result` of one whose `Err` ends the run. `T` is `f64`, or
/// [`Lanes`] for a closure on lanes. The trait is sealed.
#[expect(private_bounds, reason = "this seals the trait")]
#[diagnostic::on_unimplemented(note = "the closure can return a `{T}`, or a `Result` of one")]
pub trait Value<T = f64>: Unpack<T> {}

impl<T, V: Unpack<T>> Value<T> for V {}

pub(crate) trait Unpack<T> {
    fn unpack(self) -> Result<T, Failure>;
}

macro_rules! unpack {
    ($($T:ty),+) => {$(
        impl Unpack<$T> for $T {
            #[inline(always)]
            fn unpack(self) -> Result<$T, Failure> {
                Ok(self)
            }
        }

        impl<E: Into<Failure>> Unpack<$T> for Result<$T, E> {
            #[inline(always)]
            fn unpack(self) -> Result<$T, Failure> {
                self.map_err(Into::into)
            }
        }
    )+};
}
unpack!(f64, Lanes);

type OnRows<'a> = dyn Fn(&[f64]) -> Result<Lanes, Failure> + Sync + 'a;
type OnLanes<'a> = dyn Fn(&[Lanes]) -> Result<Lanes, Failure> + Sync + 'a;

/// It is called through a pointer for each group of points, so that the methods are compiled once.
enum Closure<'a> {
    /// Takes points that lie one after another.
    Rows(Box<OnRows<'a>>),
    Lanes(Box<OnLanes<'a>>),
}

pub(crate) struct Function<'a> {
    pub(crate) domain: Domain,
    is_normal: bool,
    closure: Closure<'a>,
}

/// One thread's memory for evaluating a [`Function`].
#[derive(Default)]
pub(crate) struct Buffers {
    rows: Vec<f64>,
    columns: Vec<Lanes>,
}

impl<'a> Function<'a> {
    pub(crate) fn scalar<V: Value>(
        domain: Domain,
        closure: impl Fn(&[f64]) -> V + Sync + 'a,
    ) -> Self {
        let on_rows = move |rows: &[f64]| {
            let mut values = [0.0; LANES];
            for (value, point) in values.iter_mut().zip(rows.chunks_exact(rows.len() / LANES)) {
                *value = closure(point).unpack()?;
            }
            Ok(values.into())
        };
        Self::new(domain, Closure::Rows(Box::new(on_rows)))
    }

    pub(crate) fn lanes<V: Value<Lanes>>(
        domain: Domain,
        closure: impl Fn(&[Lanes]) -> V + Sync + 'a,
    ) -> Self {
        let on_lanes = move |point: &[Lanes]| {
            vectorize(
                #[inline(always)]
                || closure(point).unpack(),
            )
        };
        Self::new(domain, Closure::Lanes(Box::new(on_lanes)))
    }

    fn new(domain: Domain, closure: Closure<'a>) -> Self {
        Self { is_normal: domain == Domain::normal(domain.dimension()), domain, closure }
    }

    /// The dimension, if the method `name` can take the domain.
    pub(crate) fn checked_dimension(
        &self,
        name: &'static str,
        most: usize,
    ) -> Result<usize, Error> {
        let dimension = check::within(name, "dimension", self.domain.dimension(), 1, most)?;
        self.domain.map_from_unit_cube(&mut [])?;
        Ok(dimension)
    }

    /// Moves points that lie one after another from normal coordinates into the domain.
    pub(crate) fn map(&self, points: &mut [f64]) -> Result<(), Error> {
        if self.is_normal {
            return Ok(());
        }
        vectorize(
            #[inline(always)]
            || {
                for z in points.iter_mut() {
                    *z = special_fns::normal_cdf(*z).clamp(f64::MIN_POSITIVE, BELOW_ONE);
                }
            },
        );
        self.domain.map_from_unit_cube(points)
    }

    /// A warning if points that matter are where the unit cube has too few floats.
    pub(crate) fn doubt(&self, normals: impl Iterator<Item = f64>) -> Option<estimators::Warning> {
        let text = "an input is needed beyond an upper tail of 1e-14, where its quantiles are too \
                    coarse: make it from a coordinate of `Domain::normal` in the closure";
        let is_coarse = !self.is_normal && { normals }.any(|z| z > COARSE);
        is_coarse.then(|| estimators::Warning::Custom(text.into()))
    }

    /// The values at one point in each lane. None is NaN.
    pub(crate) fn at(&self, normals: &[Lanes], buffers: &mut Buffers) -> Result<Lanes, Failure> {
        let (Buffers { rows, columns }, dimension) = (buffers, normals.len());
        let values = match &self.closure {
            Closure::Lanes(closure) if self.is_normal => closure(normals)?,
            Closure::Lanes(closure) => {
                self.fill_rows(normals, rows)?;
                let column = |axis| Lanes::from_fn(|lane| rows[lane * dimension + axis]);
                columns.clear();
                columns.extend((0..dimension).map(column));
                closure(columns)?
            }
            Closure::Rows(closure) => {
                self.fill_rows(normals, rows)?;
                closure(rows)?
            }
        };
        if !values.is_nan().any() {
            return Ok(values);
        }
        // The point says more than the index of a sample, which stands for many calls here.
        self.fill_rows(normals, rows)?;
        let lane = values.is_nan().to_bits().trailing_zeros() as usize;
        let shown = &rows[lane * dimension..][..dimension.min(16)];
        let more = if shown.len() < dimension { "the point that starts with " } else { "" };
        Err(format!("the closure is NaN at {more}{shown:?}, but must be a number").into())
    }

    fn fill_rows(&self, normals: &[Lanes], rows: &mut Vec<f64>) -> Result<(), Error> {
        rows.resize(LANES * normals.len(), 0.0);
        for (lane, row) in rows.chunks_exact_mut(normals.len()).enumerate() {
            row.iter_mut().zip(normals).for_each(|(x, z)| *x = z.as_array()[lane]);
        }
        self.map(rows)
    }
}

/// Fills `out` with standard normal values. `flat` is working memory.
pub(crate) fn fill_normals(rng: &mut DefaultRng, flat: &mut Vec<f64>, out: &mut [Lanes]) {
    flat.resize(LANES * out.len(), 0.0);
    Normal::standard().fill(rng, flat);
    for (lanes, values) in out.iter_mut().zip(flat.as_chunks::<LANES>().0) {
        *lanes = (*values).into();
    }
}
