//! The covariance of one categorical draw, which the Dirichlet and multinomial laws both scale.

/// The covariance of the indicators of categories `i` and `j`, if both are among the `weights`.
pub(crate) fn one_hot_covariance(
    weights: impl Iterator<Item = f64> + Clone,
    i: usize,
    j: usize,
) -> Option<f64> {
    let (first, second) = (weights.clone().nth(i)?, weights.clone().nth(j)?);
    // 1 − pᵢ would cancel where one category has nearly all the weight.
    let others: f64 = weights.enumerate().filter(|&(k, _)| k != i).map(|(_, weight)| weight).sum();
    let total = first + others;
    Some(first / total * (if i == j { others } else { -second } / total))
}
