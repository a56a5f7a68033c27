use crate::{bits, floats};
use conformance::on_every_level;
use special_fns::*;

/// libm is within 1 ulp, so a value within 2 ulp is at most two floats from it. Zeros, infinities and
/// NaN must agree exactly.
fn agrees(found: f64, expected: f64) -> bool {
    if expected == 0.0 && found == 0.0 || !expected.is_finite() {
        return bits(found) == bits(expected);
    }
    found.to_bits().abs_diff(expected.to_bits()) <= 2
}

#[test]
fn functions_agree_with_libm_on_every_kind_of_float() {
    type Function = fn(f64) -> f64;
    let pairs: [(&str, Function, Function); 7] = [
        ("ln", ln, libm::log),
        ("ln_1p", ln_1p, libm::log1p),
        ("exp", exp, libm::exp),
        ("exp_m1", exp_m1, libm::expm1),
        ("sin", sin, libm::sin),
        ("cos", cos, libm::cos),
        ("sqrt", sqrt, libm::sqrt),
    ];
    for x in floats(400_000) {
        for (name, ours, theirs) in pairs {
            assert!(agrees(ours(x), theirs(x)), "{name}({x:e}) is {:e}", ours(x));
        }
    }
}

#[test]
fn tanh_is_odd_and_within_its_limits() {
    for (x, expected) in [(0.0, 0.0), (5e-324, 5e-324), (19.1, 1.0), (f64::INFINITY, 1.0)] {
        assert_eq!([tanh(x), tanh(-x)].map(bits), [expected, -expected].map(bits), "at {x}");
    }
    for x in floats(100_000) {
        assert!(if x.is_nan() { tanh(x).is_nan() } else { tanh(x).abs() <= 1.0 }, "at {x}");
        assert_eq!(bits(tanh(-x)), bits(-tanh(x)));
    }
}

#[test]
fn pow_agrees_with_libm_on_every_kind_of_pair() {
    let floats = floats(600);
    for &x in &floats {
        for &y in &floats {
            assert!(agrees(pow(x, y), libm::pow(x, y)), "pow({x:e}, {y:e}) is {:e}", pow(x, y));
        }
    }
}

#[test]
fn powers_that_are_floats_are_exact() {
    for k in -1074..1024 {
        assert_eq!(pow(2.0, f64::from(k)), libm::ldexp(1.0, k));
    }
    for base in 2..3000u64 {
        let powers = (1..).map_while(|n| Some((n, base.checked_pow(n).filter(|&p| p < 1 << 53)?)));
        for (n, power) in powers {
            assert_eq!(pow(base as f64, f64::from(n)), power as f64, "{base} to the {n}");
        }
        assert_eq!(pow((base * base) as f64, 0.5), base as f64);
    }
}

#[test]
fn unchecked_forms_equal_the_checked_ones_on_their_range() {
    for x in floats(100_000) {
        assert!(!(x > 0.0 && x.is_normal()) || bits(ln_unchecked(x)) == bits(ln(x)), "ln {x}");
        assert!(!(x.abs() <= 708.0) || bits(exp_unchecked(x)) == bits(exp(x)), "exp {x}");
    }
}

#[test]
fn half_turns_are_exact_with_the_signs_of_ieee_754() {
    const INFINITY: f64 = f64::INFINITY;
    let cycle = [[0.0, 1.0, 0.0], [1.0, 0.0, INFINITY], [0.0, -1.0, -0.0], [-1.0, 0.0, -INFINITY]];
    let all = |x: f64| [sin_cos_pi(x).0, sin_cos_pi(x).1, tan_pi(x)].map(bits);
    for start in [0.0, 2.0, 1e15, 4e15] {
        for (step, [sin, cos, tan]) in (0..).zip(cycle) {
            let x = start + 0.5 * f64::from(step);
            assert_eq!(all(x), [sin, cos, tan].map(bits), "at {x}");
            assert_eq!(all(-x), [-sin, cos, -tan].map(bits), "at -{x}");
        }
    }
    assert_eq!(all(9007199254740991.0), cycle[2].map(bits));
    for even in [9007199254740994.0, 1e17, 1e32, f64::MAX] {
        assert_eq!(all(even), cycle[0].map(bits));
    }
    for x in [INFINITY, -INFINITY, f64::NAN] {
        assert_eq!(all(x), [bits(f64::NAN); 3]);
    }
}

#[test]
fn slices_equal_scalars_at_every_level_and_length() {
    type Pair = (fn(&mut [f64]), fn(f64) -> f64);
    let pairs: [Pair; 13] = [
        (slice::ln, ln),
        (slice::ln_1p, ln_1p),
        (slice::exp, exp),
        (slice::exp_m1, exp_m1),
        (slice::sin, sin),
        (slice::cos, cos),
        (slice::tan_pi, tan_pi),
        (slice::tanh, tanh),
        (|values| slice::pow(values, -3.0), |x| pow(x, -3.0)),
        (slice::normal_pdf, normal_pdf),
        (slice::normal_cdf, normal_cdf),
        (slice::normal_sf, normal_sf),
        (slice::normal_quantile, normal_quantile),
    ];
    // Long runs of ordinary values take a quicker path than mixed ones, and the far ones another.
    let mut input = floats(20_000);
    input.extend((1..1500).map(|i| f64::from(i) / 1500.0));
    input.extend((1..300).map(|i| f64::from(i) * 1e-9));
    for (index, (bulk, scalar)) in pairs.into_iter().enumerate() {
        let found = on_every_level(|| {
            let mut values = input.clone();
            let mut rest = &mut values[..];
            for length in [0, 1, 7, 8, 9, 63, 64, 65, 128, 300] {
                bulk(rest.split_off_mut(..length).unwrap());
            }
            bulk(rest);
            values.into_iter().map(bits).collect()
        });
        assert!(found.into_iter().eq(input.iter().map(|&x| bits(scalar(x)))), "pair {index}");
    }
}
