//! The gamma function and its logarithm.

use super::exp::exp;
use super::log::log;
use super::pow::pow;
use super::trig::sin_pi;
use super::{high_word, horner, two_to};
use core::f64::consts::PI;

/// The coefficients of the odd and of the even powers of y in ln Γ(2 − y) + y/2.
const BELOW_TWO: [[f64; 6]; 2] = [
    [
        0.07721566490153287,
        0.06735230105312927,
        0.007385550860814029,
        0.0011927076318336207,
        0.00022086279071390839,
        2.5214456545125733e-5,
    ],
    [
        0.3224670334241136,
        0.020580808432516733,
        0.0028905138367341563,
        0.0005100697921535113,
        0.00010801156724758394,
        4.4864094961891516e-5,
    ],
];

/// Where ln Γ is least, and its value there in two parts.
const MINIMUM_AT: f64 = 1.4616321449683622;
const MINIMUM: [f64; 2] = [-0.12148629053584961, -3.638676997039505e-18];

/// The series around the minimum: every third coefficient, from those of y², y³ and y⁴ on.
const AROUND_MINIMUM: [[f64; 5]; 3] = [
    [
        0.48383612272381005,
        -0.032788541075985965,
        0.006100538702462913,
        -0.0014034646998923284,
        0.00031563207090362595,
    ],
    [
        -0.1475877229945939,
        0.01797067508118204,
        -0.0036845201678113826,
        0.000881081882437654,
        -0.00031275416837512086,
    ],
    [
        0.06462494023913339,
        -0.010314224129834144,
        0.0022596478090061247,
        -0.0005385953053567405,
        0.0003355291926355191,
    ],
];

/// (ln Γ(1 + y))/y + ½ and (ln Γ(2 + y))/y − ½, as numerator and denominator.
const ABOVE_ONE: [[f64; 6]; 2] = [
    [
        -0.07721566490153287,
        0.6328270640250934,
        1.4549225013723477,
        0.9777175279633727,
        0.22896372806469245,
        0.013381091853678766,
    ],
    [
        1.0,
        2.4559779371304113,
        2.128489763798934,
        0.7692851504566728,
        0.10422264559336913,
        0.003217092422824239,
    ],
];
const ABOVE_TWO: [[f64; 7]; 2] = [
    [
        -0.07721566490153287,
        0.21498241596060885,
        0.325778796408931,
        0.14635047265246445,
        0.02664227030336386,
        0.0018402845140733772,
        3.194753265841009e-5,
    ],
    [
        1.0,
        1.3920053346762105,
        0.7219355475671381,
        0.17193386563280308,
        0.01864591917156529,
        0.0007779424963818936,
        7.326684307446256e-6,
    ],
];

/// ln Γ(x) − (x − ½)(ln x − 1): its limit, and the coefficients of the odd powers of 1/x.
const STIRLING: (f64, [f64; 6]) = (
    0.4189385332046727,
    [
        0.08333333333333297,
        -0.0027777777772877554,
        0.0007936505586430196,
        -0.00059518755745034,
        0.0008363399189962821,
        -0.0016309293409657527,
    ],
);

/// Lanczos's approximation ("A precision approximation of the gamma function", 1964) with 13
/// terms, in Boost's rational form: g − ½, the numerator, and the denominator x(x + 1)…(x + 11).
const LANCZOS_SHIFT: f64 = 5.52468004077673;
const LANCZOS: [[f64; 13]; 2] = [
    [
        23531376880.41076,
        42919803642.6491,
        35711959237.35567,
        17921034426.03721,
        6039542586.352028,
        1439720407.3117216,
        248874557.86205417,
        31426415.585400194,
        2876370.6289353725,
        186056.26539522348,
        8071.672002365816,
        210.82427775157936,
        2.5066282746310002,
    ],
    [
        0.0,
        39916800.0,
        120543840.0,
        150917976.0,
        105258076.0,
        45995730.0,
        13339535.0,
        2637558.0,
        357423.0,
        32670.0,
        1925.0,
        66.0,
        1.0,
    ],
];

fn below_two(y: f64) -> f64 {
    let square = y * y;
    y * horner(square, &BELOW_TWO[0]) + square * horner(square, &BELOW_TWO[1]) - 0.5 * y
}

fn around_minimum(y: f64) -> f64 {
    let (square, cube) = (y * y, y * y * y);
    let [second, third, fourth] = AROUND_MINIMUM.each_ref().map(|series| horner(cube, series));
    MINIMUM[0] + (square * second - (MINIMUM[1] - cube * (third + y * fourth)))
}

fn above_one(y: f64) -> f64 {
    y * horner(y, &ABOVE_ONE[0]) / horner(y, &ABOVE_ONE[1]) - 0.5 * y
}

/// ln Γ(x) from 2 to 8, by the recurrence Γ(x + 1) = x·Γ(x).
fn above_two(x: f64) -> f64 {
    let whole = x as u32;
    let y = x - f64::from(whole);
    let start = 0.5 * y + y * horner(y, &ABOVE_TWO[0]) / horner(y, &ABOVE_TWO[1]);
    start + log((2..whole).rev().map(|k| y + f64::from(k)).product())
}

fn lgamma_of_positive(x: f64) -> f64 {
    // The break points are 0.2316, 0.7316, 0.9, 1.2316, 1.7316, 2, 8 and 2⁵⁸.
    match high_word(x) {
        _ if x == 1.0 => 0.0,
        ..0x3fcd_a661 => above_one(x) - log(x),
        0x3fcd_a661..0x3fe7_6944 => around_minimum(x - (MINIMUM_AT - 1.0)) - log(x),
        0x3fe7_6944..0x3fec_cccd => below_two(1.0 - x) - log(x),
        0x3fec_cccd..0x3ff3_b4c4 => above_one(x - 1.0),
        0x3ff3_b4c4..0x3ffb_b4c3 => around_minimum(x - MINIMUM_AT),
        0x3ffb_b4c3..0x4000_0000 => below_two(2.0 - x),
        0x4000_0000..0x4020_0000 => above_two(x),
        0x4020_0000..0x4390_0000 => {
            let z = 1.0 / x;
            (x - 0.5) * (log(x) - 1.0) + (STIRLING.0 + z * horner(z * z, &STIRLING.1))
        }
        _ => x * (log(x) - 1.0),
    }
}

/// ln |Γ(x)|.
pub fn lgamma(x: f64) -> f64 {
    let size = x.abs();
    if !x.is_finite() {
        size
    } else if size < two_to(-70) {
        -log(size)
    } else if x > 0.0 {
        lgamma_of_positive(x)
    } else {
        // Euler's reflection.
        match sin_pi(size).abs() {
            0.0 => f64::INFINITY,
            sine => log(PI / (sine * size)) - lgamma_of_positive(size),
        }
    }
}

/// Γ(x), for x > 0. It is NaN elsewhere.
pub fn tgamma(x: f64) -> f64 {
    match x {
        _ if !(x > 0.0) => f64::NAN,
        _ if x < two_to(-54) => 1.0 / x,
        // Up to 22! the factorials are exact.
        ..=23.0 if x == libm::floor(x) => (1..x as u32).map(f64::from).product(),
        ..184.0 => lanczos(x),
        _ => f64::INFINITY,
    }
}

fn lanczos(x: f64) -> f64 {
    let [top, bottom] = LANCZOS.each_ref().map(|series| match x {
        ..8.0 => horner(x, series),
        _ => series.iter().fold(0.0, |sum, coefficient| sum / x + coefficient),
    });
    let base = x + LANCZOS_SHIFT;
    let rounding = base - x.max(LANCZOS_SHIFT) - x.min(LANCZOS_SHIFT);
    let factor = top / bottom * exp(-base);
    // The whole power would overflow before Γ does.
    let root = pow(base, 0.5 * (x - 0.5));
    (factor + rounding * (LANCZOS_SHIFT + 0.5) * factor / base) * root * root
}
