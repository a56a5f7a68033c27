//! The error function and its complement, by rational functions on four intervals.

use super::exp::exp;
use super::{head, high_word, horner};

/// (erf x)/x − 1 below 27/32, in powers of x².
const CENTRE: ([f64; 5], [f64; 6]) = (
    [
        0.12837916709551256,
        -0.3250421072470015,
        -0.02848174957559851,
        -0.005770270296489442,
        -2.3763016656650163e-5,
    ],
    [
        1.0,
        0.39791722395915535,
        0.0650222499887673,
        0.005081306281875766,
        0.00013249473800432164,
        -3.960228278775368e-6,
    ],
);

/// erf x − `OFFSET` from there to 5/4, in powers of x − 1.
const SHOULDER: ([f64; 7], [f64; 7]) = (
    [
        -0.0023621185607526594,
        0.41485611868374833,
        -0.3722078760357013,
        0.31834661990116175,
        -0.11089469428239668,
        0.035478304325618236,
        -0.002166375594868791,
    ],
    [
        1.0,
        0.10642088040084423,
        0.540397917702171,
        0.07182865441419627,
        0.12617121980876164,
        0.01363708391202905,
        0.011984499846799107,
    ],
);
const OFFSET: f64 = 0.8450629115104675;

/// ln(x·erfc x) + x² + 9/16 from there to 1/0.35, and beyond, in powers of 1/x².
const NEAR_TAIL: ([f64; 8], [f64; 9]) = (
    [
        -0.009864944034847148,
        -0.6938585727071818,
        -10.558626225323291,
        -62.375332450326006,
        -162.39666946257347,
        -184.60509290671104,
        -81.2874355063066,
        -9.814329344169145,
    ],
    [
        1.0,
        19.651271667439257,
        137.65775414351904,
        434.56587747522923,
        645.3872717332679,
        429.00814002756783,
        108.63500554177944,
        6.570249770319282,
        -0.0604244152148581,
    ],
);
const FAR_TAIL: ([f64; 7], [f64; 8]) = (
    [
        -0.0098649429247001,
        -0.799283237680523,
        -17.757954917754752,
        -160.63638485582192,
        -637.5664433683896,
        -1025.0951316110772,
        -483.5191916086514,
    ],
    [
        1.0,
        30.33806074348246,
        325.7925129965739,
        1536.729586084437,
        3199.8582195085955,
        2553.0504064331644,
        474.52854120695537,
        -22.44095244658582,
    ],
);

/// 8·(2/√π − 1). The factor keeps a product with a tiny x from underflowing.
const EIGHT_SLOPES: f64 = 1.0270333367641007;

fn rational<const M: usize, const N: usize>(x: f64, (top, bottom): &([f64; M], [f64; N])) -> f64 {
    horner(x, top) / horner(x, bottom)
}

/// erfc x, for x ≥ 27/32.
fn tail(x: f64) -> f64 {
    let correction = match high_word(x) {
        ..0x3ff4_0000 => return 1.0 - OFFSET - rational(x - 1.0, &SHOULDER),
        0x3ff4_0000..0x4006_db6d => rational(1.0 / (x * x), &NEAR_TAIL),
        _ if x >= 28.0 => return 0.0,
        _ => rational(1.0 / (x * x), &FAR_TAIL),
    };
    let short = head(x);
    exp(-short * short - 0.5625) * exp((short - x) * (short + x) + correction) / x
}

/// erf x.
pub fn erf(x: f64) -> f64 {
    // The break points are 2⁻²⁸ and 27/32.
    match high_word(x) {
        ..0x3e30_0000 => 0.125 * (8.0 * x + EIGHT_SLOPES * x),
        0x3e30_0000..0x3feb_0000 => x + x * rational(x * x, &CENTRE),
        _ => (1.0 - tail(x.abs())).copysign(x),
    }
}

/// 1 − erf x.
pub fn erfc(x: f64) -> f64 {
    match x {
        ..=-0.84375 => 2.0 - tail(-x),
        -0.84375..0.25 => 1.0 - (x + x * rational(x * x, &CENTRE)),
        0.25..0.84375 => 0.5 - (x - 0.5 + x * rational(x * x, &CENTRE)),
        _ => tail(x),
    }
}
