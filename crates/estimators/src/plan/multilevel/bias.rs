//! The sum of the corrections beyond the last level, as a geometric series that goes on from them.

use crate::Estimate;
use special_fns::scalar;
use std::f64::consts::SQRT_2;

/// Corrections that shrink more slowly than this, or grow, are taken to shrink by this.
const SLOWEST: f64 = 1.05;

/// Coarse levels often shrink faster than fine ones will, so a fitted decay is at most this.
const FASTEST: f64 = 2.0;

/// What is expected of rare corrections. A barrier's shrink by √2 in the end, which is the least of
/// the usual rates, and by less for several levels after their greatest.
const RARE_DECAY: f64 = 1.25;

/// The standard deviation of the logarithm of a decay about what is expected.
const PRIOR_SPREAD: f64 = 0.1;

/// No corrections follow a geometric series more closely than this share of their size.
const MISFIT: f64 = 0.02;

/// A decay is measured once its logarithm is known to within this.
const MEASURED: f64 = 0.04;

/// A bias that is this many times its estimate still leaves 93.7% of the intervals covering.
const TOO_LOW: f64 = 1.25;

/// The decays that a fit tries go from 1/√2 to 4 in steps of 2^(1/64).
const TRIED: usize = 161;
const FIRST: f64 = 1.0 / SQRT_2;
const STEP: f64 = 1.0108892860517005;

/// A correction's mean and its standard error.
pub(super) type Correction = (f64, f64);

/// For corrections that most samples show. Giles's rule holds, unless they contradict it.
pub(super) fn of_common(corrections: &[Estimate], given: Option<f64>) -> f64 {
    let decay = given.unwrap_or_else(|| mean_decay(corrections));
    // The largest of three extrapolations guards against one that is small by chance or by a change
    // of sign.
    let last =
        corrections[corrections.len().saturating_sub(3)..].iter().fold(0.0, |before, own| {
            // The noise is taken out of the square, or it would call for levels without end.
            let (size, noise) = (own.mean().abs(), own.std_error());
            let signal =
                if size > noise { (size - noise).sqrt() * (size + noise).sqrt() } else { 0.0 };
            f64::max(before / decay, signal)
        });
    let usual = last / (decay - 1.0);

    let all: Vec<_> = corrections.iter().map(|own| (own.mean(), own.std_error())).collect();
    let (series, best) = Series::measuring(&all);
    // The levels together may show a bias, where each alone loses its mean in its noise.
    let fits = series.posterior(decay);
    let is_above = |fit: &&Fit| fit.bias - fit.error > TOO_LOW * usual;
    let chance: f64 = fits.iter().filter(is_above).map(|fit| fit.chance).sum();
    let shown = || (all.len() > 3 && chance > 0.8).then(|| cautious(&fits));
    // Where the decay is still slowing, a longer series would hide what the last three show.
    let of_last = || {
        let last = Series::new(&all[all.len().checked_sub(5)? + 2..]);
        of_slower(&last, last.decay().0, decay, usual)
    };
    of_slower(&series, best, decay, usual).or_else(shown).or_else(of_last).unwrap_or(usual)
}

/// The bias, if the `best` decay of a series refutes the `assumed` one and the `usual` bias.
fn of_slower(series: &Series, best: f64, assumed: f64, usual: f64) -> Option<f64> {
    let mean = || series.posterior(assumed).iter().map(|fit| fit.chance * fit.bias).sum::<f64>();
    let is_slower = best < assumed && series.gain(best) - series.gain(assumed) > 6.0;
    // A decay that has been refuted is no longer what to expect.
    let expected = best.max(RARE_DECAY).min(assumed);
    (is_slower && mean() > TOO_LOW * usual).then(|| cautious(&series.posterior(expected)))
}

/// For rare corrections, from the one of greatest variance on. No single level knows its mean, so
/// one series is fitted to them, as by Collier and others (2015). The constants here were set by
/// simulation, on the problems of the coverage suite.
pub(super) fn of_rare(corrections: &[Correction], given: Option<f64>) -> f64 {
    cautious(&Series::measuring(corrections).0.posterior(given.unwrap_or(RARE_DECAY)))
}

/// The mean bias, and two of its standard deviations. A run stops when its bias looks small, so
/// that is more often too small than too large.
fn cautious(fits: &[Fit]) -> f64 {
    let mean: f64 = fits.iter().map(|fit| fit.chance * fit.bias).sum();
    let deviation = |fit: &Fit| fit.chance.sqrt() * scalar::hypot(fit.bias - mean, fit.error);
    mean + 2.0 * fits.iter().map(deviation).fold(0.0, scalar::hypot)
}

/// What one decay makes of the bias, and how likely that decay is.
struct Fit {
    chance: f64,
    bias: f64,
    error: f64,
}

/// The mean decay from the first to the last of the corrections that stand clear of their noise.
fn mean_decay(corrections: &[Estimate]) -> f64 {
    let mut clear = (0..).zip(corrections).filter(|(_, own)| own.relative_error() < 0.5);
    let fitted = clear.next().zip(clear.last()).map(|((first, coarse), (last, fine))| {
        scalar::pow((coarse.mean() / fine.mean()).abs(), 1.0 / f64::from(last - first))
    });
    fitted.unwrap_or(0.0).clamp(SQRT_2, FASTEST)
}

fn tried() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(FIRST), |decay| Some(decay * STEP)).take(TRIED)
}

/// Some last corrections, for fits by weighted least squares.
struct Series {
    /// Means and weights in units of `scale`, from the finest level back.
    terms: Vec<(f64, f64)>,
    scale: f64,
}

impl Series {
    fn new(corrections: &[Correction]) -> Self {
        let sizes = corrections.iter().map(|(mean, error)| mean.abs().max(*error));
        let scale = sizes.fold(f64::MIN_POSITIVE, f64::max);
        let terms = corrections.iter().rev().map(|(mean, error)| {
            let (mean, error) = (mean / scale, error / scale);
            (mean, 1.0 / (error * error + (MISFIT * mean) * (MISFIT * mean)).max(1e-24))
        });
        Self { terms: terms.collect(), scale }
    }

    /// The fewest last corrections that measure their decay, or else all; and that decay. Coarse
    /// levels say little about the rate at which fine ones shrink.
    fn measuring(corrections: &[Correction]) -> (Self, f64) {
        let mut first = corrections.len().saturating_sub(3);
        loop {
            let series = Self::new(&corrections[first..]);
            let (decay, spread) = series.decay();
            if first == 0 || spread <= MEASURED {
                return (series, decay);
            }
            first -= 1;
        }
    }

    /// The sums of weight × shape × mean and of weight × shape², for the shape decay^(levels back).
    fn sums(&self, decay: f64) -> (f64, f64) {
        let (mut shape, mut cross, mut square) = (1.0, 0.0, 0.0);
        for (mean, weight) in &self.terms {
            (cross, square) = (cross + weight * shape * mean, square + weight * shape * shape);
            shape *= decay;
        }
        (cross, square)
    }

    /// How far the best series of this decay lowers χ².
    fn gain(&self, decay: f64) -> f64 {
        let (cross, square) = self.sums(decay);
        cross / square * cross
    }

    /// The decays that are not ruled out, by the corrections and by what is `expected`.
    fn posterior(&self, expected: f64) -> Vec<Fit> {
        let (ln_step, ln_first) = (scalar::log(STEP), scalar::log(FIRST / expected));
        let scores = (0..).zip(tried()).map(|(index, decay)| {
            let offset = (ln_first + f64::from(index) * ln_step) / PRIOR_SPREAD;
            (decay, self.gain(decay) - offset * offset)
        });
        let scores: Vec<_> = scores.collect();
        let best = scores.iter().fold(f64::NEG_INFINITY, |best, score| best.max(score.1));
        let fit = |&(decay, score): &(f64, f64)| {
            let (cross, square) = self.sums(decay);
            let sum = self.scale / (decay.clamp(SLOWEST, FASTEST.max(expected)) - 1.0);
            let chance = scalar::exp((score - best) / 2.0);
            Fit { chance, bias: (cross / square).abs() * sum, error: sum / square.sqrt() }
        };
        let mut fits: Vec<_> =
            scores.iter().filter(|score| score.1 >= best - 16.0).map(fit).collect();
        let total: f64 = fits.iter().map(|fit| fit.chance).sum();
        fits.iter_mut().for_each(|fit| fit.chance /= total);
        fits
    }

    /// The decay that fits best, and the spread of its logarithm under the likelihood.
    fn decay(&self) -> (f64, f64) {
        let fits: Vec<_> = tried().map(|decay| (decay, self.gain(decay))).collect();
        let best = fits.iter().fold(fits[0], |best, &fit| if fit.1 > best.1 { fit } else { best });
        // The decays within one unit of χ² of the best span two standard errors.
        let near = fits.iter().filter(|fit| fit.1 >= best.1 - 1.0).count();
        (best.0, (STEP - 1.0) * near as f64 / 2.0)
    }
}
