use crate::{bits, check, edges, groups, pairs};
use lane_math::{Compare, LANES, Lanes, Real};

fn singles() -> Vec<[Lanes; 1]> {
    groups(1).into_iter().map(|x| [x]).collect()
}

#[test]
fn constructors_keep_the_order_of_lanes() {
    let array: [f64; LANES] = std::array::from_fn(|lane| lane as f64);
    let mut next = array.into_iter();
    let mut lanes = Lanes::from_fn(|_| next.next().unwrap());
    assert_eq!(lanes.to_array(), array);
    assert_eq!(<[f64; LANES]>::from(Lanes::from(array)), array);
    assert_eq!(format!("{lanes:?}"), format!("{array:?}"));
    lanes.as_mut_array()[3] = -1.0;
    assert_eq!(lanes.as_array()[2..5], [2.0, -1.0, 4.0]);
    assert_eq!(Lanes::default().to_array().map(bits), [0; Lanes::COUNT]);
    assert_eq!(align_of::<Lanes>(), 64);
}

#[test]
fn arithmetic_is_that_of_f64() {
    let pairs = &pairs();
    macro_rules! operators {
        ($($sign:tt $assign:tt),*) => {$(
            check!(pairs, |x, y| x $sign y, x $sign y);
            check!(pairs, |x, y| (x $sign 0.3) * (0.7 $sign y), (x $sign 0.3) * (0.7 $sign y));
            check!(pairs, |x, y| &(&x $sign y) $sign &(0.7 $sign &y), (x $sign y) $sign (0.7 $sign y));
            check!(pairs, |x, y| { let mut z = x; z $assign y; z $assign 0.3; z }, (x $sign y) $sign 0.3);
        )*};
    }
    operators!(+ +=, - -=, * *=, / /=);
    check!(pairs, |x, y| -x * y.recip(), -x * (1.0 / y));
    check!(pairs, |x, y| [x, y].iter().sum(), [x, y].iter().sum());
    check!(pairs, |x, y| [x, y, x].into_iter().product(), x * y * x);
    check!(pairs, |x, y| Lanes::zip_map([x, y], |[x, y]| x % y), x % y);
}

#[test]
fn exact_functions_are_those_of_std() {
    let singles = &singles();
    macro_rules! functions {
        ($Trait:ident: $($name:ident)*) => {$(
            check!(singles, |x| $Trait::$name(x), f64::$name(x));
            check!(singles, |x| x.map($Trait::$name), f64::$name(x));
        )*};
    }
    functions!(Real: abs sqrt recip);
    functions!(Compare: signum floor ceil round trunc);
}

#[test]
fn inexact_functions_are_those_of_special_fns() {
    let singles = &singles();
    macro_rules! functions {
        ($($name:ident)*) => {$(
            check!(singles, |x| Real::$name(x), special_fns::$name(x));
            check!(singles, |x| x.map(Real::$name), special_fns::$name(x));
        )*};
    }
    functions!(exp exp_m1 ln ln_1p sin cos tan_pi tanh);
    functions!(normal_pdf normal_ln_pdf normal_cdf normal_sf normal_quantile);
    macro_rules! pair_functions {
        ($($name:ident $part:tt),*) => {$(
            check!(singles, |x| Real::$name(x).$part, special_fns::$name(x).$part);
            check!(singles, |x| x.map(|x| Real::$name(x).$part), special_fns::$name(x).$part);
        )*};
    }
    pair_functions!(sin_cos 0, sin_cos 1, sin_cos_pi 0, sin_cos_pi 1);
    check!(&pairs(), |x, y| Real::powf(x, y), special_fns::pow(x, y));
    check!(singles, |x| x.map(|x| Real::powf(x, 0.3)), special_fns::pow(x, 0.3));
}

#[test]
fn functions_of_several_arguments_equal_their_scalar_forms() {
    let pairs = &pairs();
    check!(pairs, |x, y| Real::min(x, y), Real::min(x, y));
    check!(pairs, |x, y| Real::max(x, y), Real::max(x, y));
    check!(pairs, |x, y| Compare::copysign(x, y), Compare::copysign(x, y));
    check!(pairs, |x, y| Real::clamp(x, y, 1.0), Real::clamp(x, y, 1.0));
    check!(pairs, |x, y| Real::clamp(x, -1.0, y), Real::clamp(x, -1.0, y));
    let singles = &singles();
    check!(singles, |x| x.max(0.0), Real::max(x, 0.0));
    check!(singles, |x| x.min(0.0), Real::min(x, 0.0));
    for n in [i32::MIN, -3, -1, 0, 1, 2, 5, 100, i32::MAX] {
        check!(singles, |x| x.powi(n), Real::powi(x, n));
    }
}

#[test]
fn bounds_and_signs_pass_a_nan_on_and_are_otherwise_those_of_std() {
    for x in edges() {
        for y in edges() {
            let found = [Real::min(x, y), Real::max(x, y), Compare::copysign(x, y)];
            if x.is_nan() || y.is_nan() {
                assert!(found.iter().all(|z| z.is_nan()), "{x}, {y}");
            } else if x == y {
                assert_eq!(found.map(bits), [x, x, y].map(bits));
            } else {
                assert_eq!(found.map(bits), [x.min(y), x.max(y), x.copysign(y)].map(bits));
            }
            for z in edges() {
                let expected = if y <= z { x.clamp(y, z) } else { f64::NAN };
                assert_eq!(bits(Real::clamp(x, y, z)), bits(expected), "{x} in {y} to {z}");
            }
        }
    }
}

#[test]
fn whole_powers_match_those_of_integers() {
    for base in (-40i128..=40).filter(|&base| base != 0) {
        for (n, power) in (0..100).map_while(|n| Some((n, base.checked_pow(n as u32)?))) {
            let (found, exact) = (Real::powi(base as f64, n), power as f64);
            let allowed = if power.unsigned_abs() < 1 << 53 { 0 } else { n as u64 };
            assert!(found.to_bits().abs_diff(exact.to_bits()) <= allowed, "{base} to the {n}");
            assert_eq!(Real::powi(base as f64, -n), 1.0 / found);
        }
    }
    assert_eq!(Real::powi(f64::NAN, 0), 1.0);
    assert_eq!([Real::powi(-1.0, i32::MIN), Real::powi(-1.0, i32::MAX)], [1.0, -1.0]);
}
