use super::plan::{Link, steps};
use super::{Path, Plan, checked_times, checked_volatility, path_law};
use crate::Error;
use crate::draw::Draw;
use dist_core::check;
use ndarray::AsArray;
use special_fns::{exp, exp_m1};

/// The Ornstein–Uhlenbeck process, dX = `rate`·(`mean` − X) dt + `volatility`·dW, at given times.
///
/// Each step is the exact transition, so a coarse grid has no bias: over a time h, the distance to
/// `mean` shrinks by exp(−`rate`·h), and noise of variance
/// `volatility`²·(1 − exp(−2·`rate`·h)) / (2·`rate`) is added. A path takes one normal for each time.
///
/// ```
/// use mvnormal::OrnsteinUhlenbeck;
/// use prng::{DefaultRng, SeedableRng};
///
/// let process = OrnsteinUhlenbeck::new(&[0.0, 1.0, 50.0], 10.0, 2.0, 0.5, 0.1)?;
/// let path = process.sample(&mut DefaultRng::seed_from_u64(1));
/// assert!(path[0] == 10.0 && (path[2] - 2.0).abs() < 0.5);
/// # Ok::<(), mvnormal::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OrnsteinUhlenbeck {
    path: Path,
}

impl OrnsteinUhlenbeck {
    /// The process from `start` at time 0. With `rate` 0 it is Brownian motion.
    ///
    /// # Errors
    /// If there are no times or more than [`MAX_PATH_LEN`](crate::MAX_PATH_LEN), a time is negative
    /// or not greater than the one before, `rate` or `volatility` is negative, or an argument,
    /// `start` − `mean` or a variance is not finite.
    pub fn new<'a>(
        times: impl AsArray<'a, f64>,
        start: f64,
        mean: f64,
        rate: f64,
        volatility: f64,
    ) -> Result<Self, Error> {
        let (times, last) = checked_times(Self::NAME, times.into())?;
        check::finite(Self::NAME, "start", start)?;
        check::finite(Self::NAME, "mean", mean)?;
        let gap = check::finite(Self::NAME, "start - mean", start - mean)?;
        check::non_negative(Self::NAME, "rate", rate)?;
        checked_volatility(Self::NAME, volatility, unit_variance(rate, last))?;
        // Measuring from the nearer end keeps a small start or mean beside a large one.
        let expected = |time: f64| match exp(-rate * time) {
            keep @ ..=0.5 => mean + gap * keep,
            _ => start + gap * exp_m1(-rate * time),
        };
        let plan = Plan::Chain(links(&times, rate, volatility));
        Ok(Self { path: Path::new(times, plan, expected) })
    }

    /// The process in equilibrium: every value is normal around `mean`, with the variance
    /// `volatility`² / (2·`rate`).
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if `rate` is 0.
    pub fn stationary<'a>(
        times: impl AsArray<'a, f64>,
        mean: f64,
        rate: f64,
        volatility: f64,
    ) -> Result<Self, Error> {
        let (times, _) = checked_times(Self::NAME, times.into())?;
        check::finite(Self::NAME, "mean", mean)?;
        check::positive(Self::NAME, "rate", rate)?;
        let variance = check::finite(Self::NAME, "1 / (2 rate)", 0.5 / rate)?;
        checked_volatility(Self::NAME, volatility, variance)?;
        let mut links = links(&times, rate, volatility);
        links[0].sd = volatility * variance.sqrt();
        Ok(Self { path: Path::new(times, Plan::Chain(links), |_| mean) })
    }
}

/// The variance that a time adds at volatility 1.
fn unit_variance(rate: f64, time: f64) -> f64 {
    match 2.0 * (rate * time) {
        ..f64::EPSILON => time,
        decay => -0.5 * exp_m1(-decay) / rate,
    }
}

fn links(times: &[f64], rate: f64, volatility: f64) -> Vec<Link> {
    let link = |(s, t): (f64, f64)| Link {
        keep: exp(-rate * (t - s)),
        sd: volatility * unit_variance(rate, t - s).sqrt(),
    };
    steps(times).map(link).collect()
}

path_law!(OrnsteinUhlenbeck, path);
