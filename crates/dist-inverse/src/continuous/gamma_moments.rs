//! The moments of scale·E^(1/shape) for a standard exponential E: Weibull's, and with a negative
//! shape Fréchet's.

use crate::math::{moment, product};
use special_fns::scalar;

/// (2ⁿ − 2)·ζ(n)/n from n = 2 on: the series of ln Γ(1 + 2a) − 2 ln Γ(1 + a) in powers of −a. For
/// |a| ≤ 0.1, the terms left out are below 10⁻¹⁷ of the sum.
const SERIES: [f64; 24] = [
    1.6449340668482264,
    2.4041138063191885,
    3.7881313179889835,
    6.22156653086022,
    10.512544973839308,
    18.150286992874612,
    31.87945605928473,
    56.780475593477995,
    102.301645578063,
    186.0919190803662,
    341.2506231957703,
    630.0773094089744,
    1170.2145262106094,
    2184.466816943389,
    4095.9375942242555,
    7710.058882793788,
    14563.500037382837,
    27594.0526552217,
    52428.75001498929,
    99864.33334285778,
    190650.13636970092,
    364722.0434821298,
    699050.6250024727,
    1342177.240001583,
];

/// scale·Γ(1 + 1/shape), for a shape outside [−1, 0].
pub(super) fn mean(scale: f64, shape: f64) -> Option<f64> {
    let x = (shape + 1.0) / shape;
    moment(product([scale, scalar::tgamma(x)], || scalar::log(scale) + scalar::lgamma(x)))
}

/// The variance, for a shape outside [−2, 0].
pub(super) fn variance(scale: f64, shape: f64) -> Option<f64> {
    let mean = mean(scale, shape)?;
    if shape.abs() >= 10.0 {
        // The two gamma functions would cancel.
        let series = SERIES.iter().rev().fold(0.0, |sum, term| term - sum / shape);
        let excess = series / shape / shape;
        let growth = if excess > 0.0 { scalar::expm1(excess) / excess } else { 1.0 };
        return moment((mean / shape) * (mean / shape) * (series * growth));
    }
    let excess =
        scalar::lgamma((shape + 2.0) / shape) - 2.0 * scalar::lgamma((shape + 1.0) / shape);
    moment(mean * scalar::expm1(excess) * mean)
}
