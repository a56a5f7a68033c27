//! An angle as a count of quarter turns and a remainder in two parts.

use super::{high_word, two_to};
use crate::elementary::ROUNDER;
use core::f64::consts::{FRAC_2_PI, FRAC_PI_2};

/// Three successive pieces of 33 bits of π/2, each with all that follows it.
const PIECES: [[f64; 2]; 3] = [
    [1.5707963267341256, 6.077100506506192e-11],
    [6.077100506303966e-11, 2.0222662487959506e-21],
    [2.0222662487111665e-21, 8.4784276603689e-32],
];

/// π/2 in pieces of 24 bits.
const SHORT_PIECES: [f64; 5] = [
    1.570796251296997,
    7.549789415861596e-8,
    5.390302529957765e-15,
    3.282003415807913e-22,
    1.270655753080676e-29,
];

/// The digits of 2/π in base 2²⁴.
const TWO_OVER_PI: [u32; 54] = [
    0xa2f983, 0x6e4e44, 0x1529fc, 0x2757d1, 0xf534dd, 0xc0db62, 0x95993c, 0x439041, 0xfe5163,
    0xabdebb, 0xc561b7, 0x246e3a, 0x424dd2, 0xe00649, 0x2eea09, 0xd1921c, 0xfe1deb, 0x1cb129,
    0xa73ee8, 0x8235f5, 0x2ebb44, 0x84e99c, 0x7026b4, 0x5f7e41, 0x3991d6, 0x398353, 0x39f49c,
    0x845f8b, 0xbdf928, 0x3b1ff8, 0x97ffde, 0x05980f, 0xef2f11, 0x8b5a0a, 0x6d1f6d, 0x367ecf,
    0x27cb09, 0xb74f46, 0x3f669e, 0x5fea2d, 0x7527ba, 0xc7ebe5, 0xf17b3d, 0x0739f7, 0x8a5292,
    0xea6bfb, 0x5fb11f, 0x8d5d08, 0x560330, 0x46fc7b, 0x6babf0, 0xcfbc20, 0x9af436, 0x1da9e3,
];

const DIGIT: u64 = (1 << 24) - 1;

/// (n, high, low) with x = n·π/2 + high + low modulo 2π, for a finite x beyond π/4.
pub(super) fn reduce(x: f64) -> (u32, f64, f64) {
    // The break points are 3π/4, 5π/4, 7π/4, 9π/4 and 2¹⁹·π.
    let n = match high_word(x) {
        ..=0x4002_d97c => 1.0,
        0x4002_d97d..=0x400f_6a7a => 2.0,
        0x400f_6a7b..=0x4015_fdbc => 3.0,
        0x4015_fdbd..=0x401c_463b => 4.0,
        0x401c_463c..0x4139_21fb => return subtract(x, x * FRAC_2_PI + ROUNDER - ROUNDER, true),
        _ => return multiply(x),
    };
    subtract(x, n, high_word(x) == high_word(n * FRAC_PI_2))
}

/// Cody and Waite's reduction. If `refine`, a further piece is taken once 16 bits have cancelled,
/// and another at 49.
fn subtract(x: f64, n: f64, refine: bool) -> (u32, f64, f64) {
    let exponent = |x: f64| (high_word(x) >> 20) as i32;
    let (mut left, mut owed) = (x - n * PIECES[0][0], n * PIECES[0][1]);
    for ([piece, rest], cancelled) in [(PIECES[1], 16), (PIECES[2], 49)] {
        if !refine || exponent(x) - exponent(left - owed) <= cancelled {
            break;
        }
        let next = left - n * piece;
        (left, owed) = (next, n * rest - ((left - next) - n * piece));
    }
    let high = left - owed;
    (n as u32, high, (left - high) - owed)
}

/// Payne and Hanek's reduction ("Radian reduction for trigonometric functions", 1983): the long
/// product of x and 2/π, without the leading columns, which are whole turns.
fn multiply(x: f64) -> (u32, f64, f64) {
    // x is 2^exponent times a number with one digit before the point and two after it.
    let exponent = (high_word(x) >> 20) as i32 - 1023 - 23;
    let significand = u128::from(x.to_bits() & (u64::MAX >> 12) | 1 << 52) << 19;
    let factor = [48, 24, 0].map(|shift| (significand >> shift) as u64 & DIGIT);
    let skipped = (exponent - 3).max(0) / 24;
    // Digit i of the product counts units of 2^(top − 24i). Digit 0 takes only a carry.
    let top = exponent - 24 * skipped;
    let column = |i: usize| -> u64 {
        let term = |j: usize| {
            let index = (skipped as usize + i).checked_sub(j + 1)?;
            Some(factor[j] * u64::from(TWO_OVER_PI[index]))
        };
        if i == 0 { 0 } else { (0..3).filter_map(term).sum() }
    };

    // Columns are added until five digits are significant. No float comes within 2⁻⁶² of a
    // multiple of π/2, so ten are enough.
    let (mut digits, mut length) = ([0; 10], 6);
    let (n, negative, first) = loop {
        let mut carry = 0;
        for i in (0..length).rev() {
            carry += column(i);
            (digits[i], carry) = (carry & DIGIT, carry >> 24);
        }
        let (n, negative) = take_nearest_integer(&mut digits[..length], top);
        let first = digits[..length].iter().take_while(|&&digit| digit == 0).count();
        if first + 5 <= length {
            break (n, negative, first);
        }
        length = first + 5;
    };

    let part = |i: usize| digits[i] as f64 * two_to(top - 24 * i as i32);
    let term = |i: usize| -> f64 {
        (first..=i).rev().zip(SHORT_PIECES).map(|(j, piece)| piece * part(j)).sum()
    };
    let high: f64 = (first..length).rev().map(term).sum();
    let low = (first + 1..length).fold(term(first) - high, |low, i| low + term(i));
    if negative { (n, -high, -low) } else { (n, high, low) }
}

/// Leaves the distance to the nearest integer in `digits`, of which the first counts units of
/// 2^`top`. Returns the low bits of that integer, and whether it is the one above.
fn take_nearest_integer(digits: &mut [u64], top: i32) -> (u32, bool) {
    let leading = digits[..3].iter().fold(0, |sum, &digit| sum << 24 | u128::from(digit));
    let halves = (leading >> (47 - top)) as u32 & 7;
    let above = halves % 2 == 1;
    let mut carry = 1;
    for (i, digit) in digits.iter_mut().enumerate().rev() {
        if above {
            carry += DIGIT - *digit;
            (*digit, carry) = (carry & DIGIT, carry >> 24);
        }
        *digit &= (1 << (24 * i as i32 - top).clamp(0, 24)) - 1;
    }
    (halves.div_ceil(2), above)
}
