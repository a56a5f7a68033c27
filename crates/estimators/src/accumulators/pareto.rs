//! The shape of a generalised Pareto law fitted to the largest of some values (Zhang and Stephens,
//! 2009), as the diagnostic k̂ of Vehtari, Simpson, Gelman, Yao and Gabry (2024).

/// The longest tail that is fitted. It bounds a summary's size, and leaves k̂ an error near 0.05.
const LONGEST_TAIL: usize = 1000;

/// The values of the longest tail, and its threshold.
pub(crate) type Tail = super::largest::Largest<{ LONGEST_TAIL + 1 }>;

/// Fewer values than this above the threshold give no fit.
const SHORTEST_TAIL: usize = 5;

/// Values that agree to this relative distance differ by rounding, which has no tail to speak of.
const ROUNDING: f64 = 1e-9;

/// How many of `count` values make the tail: min(n/5, 3√n), as the paper advises.
pub(super) fn tail_len(count: u64) -> usize {
    let count = count as f64;
    (count / 5.0).min(3.0 * count.sqrt()).min(LONGEST_TAIL as f64) as usize
}

/// k̂ of `count` values, given the largest in descending order.
pub(crate) fn pareto_k(largest: &[f64], count: u64) -> Option<f64> {
    let threshold = *largest.get(tail_len(count))?;
    let top = largest[0];
    let excesses: Vec<f64> = (largest.iter().take_while(|&&x| x > threshold))
        .map(|x| (x - threshold) / (top - threshold))
        .collect();
    let has_tail = excesses.len() >= SHORTEST_TAIL && top - threshold > ROUNDING * top.abs();
    has_tail.then(|| fit(&excesses))
}

/// Whether `k` is evidence of an infinite variance: above ½ by its own standard error there, or
/// above the paper's 0.7.
pub(crate) fn is_too_heavy(k: f64, count: u64) -> bool {
    k > (0.5 + 1.5 / (tail_len(count) as f64).sqrt()).min(0.7)
}

/// `excesses` descend from 1.
fn fit(excesses: &[f64]) -> f64 {
    let n = excesses.len() as f64;
    let shape = |b: f64| {
        let mut terms: Vec<f64> = excesses.iter().map(|x| -b * x).collect();
        special_fns::slice::ln_1p(&mut terms);
        terms.iter().sum::<f64>() / n
    };
    let quartile = excesses[excesses.len() - (excesses.len() + 2) / 4];
    let grid_len = 30 + excesses.len().isqrt();

    // The profile likelihood of b = −shape/scale, on a grid of quantiles of its prior.
    let grid: Vec<(f64, f64)> = (0..grid_len)
        .map(|j| 1.0 + (1.0 - (grid_len as f64 / (j as f64 + 0.5)).sqrt()) / (3.0 * quartile))
        .filter(|&b| b != 0.0)
        .map(|b| {
            let k = shape(b);
            (b, n * (special_fns::scalar::log(-b / k) - k - 1.0))
        })
        .collect();
    let best = grid.iter().fold(f64::NEG_INFINITY, |best, point| best.max(point.1));
    let (sum, total) = grid.iter().fold((0.0, 0.0), |(sum, total), &(b, ln_likelihood)| {
        let weight = special_fns::scalar::exp(ln_likelihood - best);
        (sum + weight * b, total + weight)
    });

    // The paper's prior is worth ten values at ½. Only a tail that spans every float overflows.
    let k = (n * shape(sum / total) + 10.0 * 0.5) / (n + 10.0);
    if k.is_nan() { f64::INFINITY } else { k }
}
