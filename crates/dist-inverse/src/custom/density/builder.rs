use super::scan::Scan;
use super::table::Table;
use super::{FromDensity, NAME, bad_density};
use alloc::vec::Vec;
use core::cell::Cell;
use dist_core::{ParameterError, check};

const MAX_BREAK_POINTS: usize = 256;

/// The most times that the table is made anew, for modes that its far tails came upon.
const MAX_ROUNDS: usize = 8;

/// The relative error allowed in a total mass that the user gives.
const MASS_ERROR: f64 = 1e-6;

/// The settings of a [`FromDensity`].
///
/// ```
/// use dist_inverse::{Cdf, DensityBuilder};
/// use special_fns::exp;
///
/// let two_modes = |x: f64| exp(-x * x) + exp(-(x - 1e4) * (x - 1e4));
/// let law = DensityBuilder::new(f64::NEG_INFINITY, f64::INFINITY)
///     .break_points(&[0.0, 1e4])
///     .u_error(1e-11)
///     .build(two_modes)?;
/// assert!(law.u_error() <= 1e-11 && (law.cdf(5000.0) - 0.5).abs() < 1e-11);
/// # Ok::<(), dist_inverse::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use = "the law is made by `build`"]
pub struct DensityBuilder {
    low: f64,
    high: f64,
    break_points: Vec<f64>,
    modes: Vec<f64>,
    total_mass: Option<f64>,
    u_error: Option<f64>,
}

impl DensityBuilder {
    /// The settings for a density on [`low`, `high`]. Either end may be infinite.
    pub fn new(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            break_points: Vec::new(),
            modes: Vec::new(),
            total_mass: None,
            u_error: None,
        }
    }

    /// Sets up to 256 points of the domain, in any order, around which the density is searched at
    /// every scale. Pass a point in each narrow or separate mode, and each pole.
    pub fn break_points(self, points: &[f64]) -> Self {
        Self { break_points: points.to_vec(), ..self }
    }

    /// Sets up to 256 modes. They are searched around as break points are, and each is checked to
    /// lie on a peak of the density. It need not be the very top.
    ///
    /// ```
    /// use dist_inverse::DensityBuilder;
    /// use special_fns::normal_pdf;
    ///
    /// let density = |x: f64| normal_pdf(x) + 100.0 * normal_pdf(100.0 * (x - 5000.0));
    /// let line = || DensityBuilder::new(f64::NEG_INFINITY, f64::INFINITY);
    /// assert!((line().modes(&[0.0, 5000.0]).build(density)?.integral() - 2.0).abs() < 1e-9);
    /// assert!(line().modes(&[0.0, 500.0]).build(density).is_err());
    /// assert!(line().total_mass(2.0).build(density).is_err()); // the search finds only 1
    /// # Ok::<(), dist_inverse::ParameterError>(())
    /// ```
    pub fn modes(self, modes: &[f64]) -> Self {
        Self { modes: modes.to_vec(), ..self }
    }

    /// Sets the integral of the density: 1 if it is normalised. If the integral found differs by
    /// more than 1e-6 of that, the search is repeated 64 times as finely. If it still does, a mode
    /// has been missed, and `build` returns an error.
    pub fn total_mass(self, total_mass: f64) -> Self {
        Self { total_mass: Some(total_mass), ..self }
    }

    /// Sets the greatest |u − F(x)| allowed where x is the quantile at u, from 1e-14 to 1e-2. It is
    /// 1e-10 otherwise, or what the floats beside a pole allow.
    pub fn u_error(self, u_error: f64) -> Self {
        Self { u_error: Some(u_error), ..self }
    }

    /// The law with a density in proportion to `density`.
    ///
    /// # Errors
    /// If a setting is out of its range, if the density contradicts the modes or the total mass,
    /// or as [`FromDensity::new`].
    pub fn build<F: Fn(f64) -> f64>(&self, density: F) -> Result<FromDensity<F>, ParameterError> {
        Ok(FromDensity { domain: (self.low, self.high), table: self.table(&density)?, density })
    }

    fn anchors(&self) -> Result<Vec<f64>, ParameterError> {
        let Self { low, high, ref break_points, ref modes, .. } = *self;
        check::that(!low.is_nan(), NAME, "low", low, "a number")?;
        check::that(high > low, NAME, "high", high, "greater than low")
            .map_err(|error| error.with_limit(low))?;
        let lists = [("break_points", "break_points.len()"), ("modes", "modes.len()")];
        for ((name, len_name), points) in lists.into_iter().zip([break_points, modes]) {
            check::within(NAME, len_name, points.len(), 0, MAX_BREAK_POINTS)?;
            for (index, &x) in points.iter().enumerate() {
                check::finite(NAME, name, x)
                    .and_then(|x| check::within(NAME, name, x, low, high))
                    .map_err(|error| error.at(index))?;
            }
        }
        Ok([&[low, high, 0f64.clamp(low, high)], &break_points[..], modes].concat())
    }

    fn table(&self, density: &dyn Fn(f64) -> f64) -> Result<Table, ParameterError> {
        self.u_error.map(|error| check::within(NAME, "u_error", error, 1e-14, 1e-2)).transpose()?;
        let Some(mass) = self.total_mass else { return self.search(density, false) };
        check::positive(NAME, "total_mass", mass)?;
        let checked = |table: Table| {
            let (found, argument) = (table.integral.total, "the integral of the density");
            let rule = "total_mass: if it is less, pass the modes that the search has missed";
            let agrees = (found - mass).abs() <= (MASS_ERROR + table.integral.error / found) * mass;
            check::that(agrees, NAME, argument, found, rule)
                .map(|_| table)
                .map_err(|error| error.with_limit(mass))
        };
        checked(self.search(density, false)?).or_else(|_| checked(self.search(density, true)?))
    }

    /// The table from probes that are `fine` or not, with every mode that shows on the way.
    fn search(&self, density: &dyn Fn(f64) -> f64, fine: bool) -> Result<Table, ParameterError> {
        let mut anchors = self.anchors()?;
        for _ in 0..MAX_ROUNDS {
            let scan = Scan::new(density, &anchors, fine)?;
            let failure = Cell::new(None);
            let checked = |x| match density(x) {
                f @ 0.0..f64::INFINITY => f,
                f => {
                    if (f < 0.0 || !scan.excuses(x)) && failure.get().is_none() {
                        failure.set(Some((x, f)));
                    }
                    0.0
                }
            };
            let table = Table::new(&checked, &scan, self.u_error);
            let mut table = failure.get().map_or(table, |(x, f)| Err(bad_density(x, f)))?;
            // Where no draw goes, a formula may fail as it likes.
            let missed = table.add_far_tails(&|x| super::or_zero(density(x)), &scan);
            if missed.is_empty() {
                return self.check_modes(density, &table).map(|()| table);
            }
            anchors.extend(missed);
        }
        let rule = "among the modes or the break points: the search keeps finding more";
        Err(ParameterError::new(NAME, "a narrow mode", anchors[anchors.len() - 1], rule))
    }

    /// Passes modes at which the density is near its greatest, among the nearest 1e-6 of the
    /// probability on each side.
    fn check_modes(
        &self,
        density: &dyn Fn(f64) -> f64,
        table: &Table,
    ) -> Result<(), ParameterError> {
        let f = &|x| super::or_zero(density(x));
        for (index, &mode) in self.modes.iter().enumerate() {
            let beside = [false, true].map(|upper| match table.tail(f, upper, mode) - 1e-6 {
                p @ 1e-9.. => f(table.solve(f, upper, p)),
                _ => 0.0,
            });
            // On the brink of a jump or a pole, the density counts from its higher side.
            let height = [mode.next_down(), mode, mode.next_up()]
                .map(|x| density(x.clamp(self.low, self.high)))
                .into_iter()
                .fold(0.0, f64::max);
            let is_mode = height > 0.0 && beside.iter().all(|&other| height >= 0.5 * other);
            check::that(is_mode, NAME, "modes", mode, "at a peak of the density")
                .map_err(|error| error.at(index))?;
        }
        Ok(())
    }
}
