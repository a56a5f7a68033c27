//! Measures of how long a tail is, from its values in descending order. None depends on their
//! location or scale, but for Hill's, which is given its origin.

use special_fns::scalar::log1p;

/// A variance needs a shape 1/α below ½. An estimate above this leaves that in doubt.
pub(super) const NEARLY_HEAVY: f64 = 0.44;

/// Hill's estimate of 1/α from the first `k` values, where the power law starts `reach` below the
/// next one.
pub(super) fn hill(tail: &[f64], k: usize, reach: f64) -> f64 {
    tail[..k].iter().map(|x| log1p((x - tail[k]) / reach)).sum::<f64>() / k as f64
}

/// Gini's coefficient of the excesses of the first `k` values over the next. For a generalised Pareto
/// law of shape ξ it is 1/(2 − ξ) (Hosking and Wallis, 1987): ⅓ for a uniform law, ½ for an
/// exponential one, and ⅔ where the variance ends.
pub(super) fn gini(tail: &[f64], k: usize) -> f64 {
    let (mut weighted, mut sum) = (0.0, 0.0);
    for (rank, x) in tail[..k].iter().enumerate() {
        let excess = x - tail[k];
        (weighted, sum) =
            (weighted + excess * (1.0 - 2.0 * rank as f64 / (k - 1) as f64), sum + excess);
    }
    if sum > 0.0 { weighted / sum } else { 0.0 }
}

/// The skewness that these values give to a sum whose squared deviations from `mean` add up to
/// `norm`². Student's interval misses too often by about a quarter of its square (Hall, 1992).
pub(super) fn skewness(values: &[f64], mean: f64, norm: f64) -> f64 {
    values.iter().map(|x| (x - mean) / norm).map(|x| x * x * x).sum()
}

/// Whether the top of a tail is clearly too short for a power law from `origin` that has no variance.
/// A cluster of rare values, far from the rest, looks heavy only to a fit that reaches past it.
///
/// By simulation, a Pareto law with α = 2 is taken for short about once in 100, and heavier ones
/// less often.
pub(super) fn is_short(tail: &[f64], origin: f64) -> bool {
    [24, 36, 54, 96].into_iter().filter(|&k| k < tail.len()).any(|k| {
        let reach = tail[k] - origin;
        gini(tail, k) < 0.62 - 0.85 / (k as f64).sqrt() || reach > 0.0 && hill(tail, k, reach) < 0.2
    })
}
