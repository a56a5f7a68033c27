use crate::{check, pairs};
use lane_math::{Compare, Condition, LANES, Lanes, Mask};
use prng::{DefaultRng, Rng, SeedableRng};

#[test]
fn comparisons_are_those_of_f64() {
    let pairs = &pairs();
    macro_rules! comparisons {
        ($($name:ident $sign:tt),*) => {$(
            check!(pairs, |x, y| Compare::$name(x, y).indicator(), f64::from(x $sign y));
            check!(pairs, |x, y| x.$name(0.5).select(x, y), if x $sign 0.5 { x } else { y });
            check!(pairs, |x, y| Lanes::zip_map([x, y], |[x, y]| x.$name(y).indicator()), f64::from(x $sign y));
        )*};
    }
    comparisons!(lt <, le <=, gt >, ge >=, eq ==, ne !=);
    check!(pairs, |x, y| x.is_nan().select(2.0, y), if x.is_nan() { 2.0 } else { y });
    check!(pairs, |x, y| x.is_finite().select(y, 2.0), if x.is_finite() { y } else { 2.0 });
    check!(pairs, |x, y| Compare::is_nan(x).select(2.0, y), Compare::is_nan(x).select(2.0, y));
    check!(pairs, |x, y| Compare::is_finite(x).select(y, 2.0), if x.is_finite() { y } else { 2.0 });
}

#[test]
fn masks_combine_as_their_bits_do() {
    const EVERY: u64 = u64::MAX >> (64 - LANES);
    let mut rng = DefaultRng::seed_from_u64(1);
    let lone = (0..64).flat_map(|bit| [1 << bit, !(1 << bit)]);
    let words: Vec<u64> =
        lone.chain([0, u64::MAX]).chain((0..50).map(|_| rng.next_u64())).collect();
    for &a in &words {
        let x = Mask::from_bits(a);
        assert_eq!(x, Mask::from_fn(|lane| a >> lane & 1 == 1));
        assert_eq!([x, !x].map(Mask::to_bits), [a & EVERY, !a & EVERY]);
        assert_eq!((x.any(), x.all()), (a & EVERY != 0, a & EVERY == EVERY));
        assert_eq!((Condition::any(x), Condition::all(x)), (x.any(), x.all()));
        for &b in &words {
            let y = Mask::from_bits(b);
            assert_eq!([x & y, x | y, x ^ y], [a & b, a | b, a ^ b].map(Mask::from_bits));
        }
    }
    assert_eq!([Mask::default(), Mask::from(true)].map(Mask::to_bits), [0, EVERY]);
    assert!(format!("{:?}", Mask::from_bits(2)).starts_with("[false, true, false"));
}

#[test]
fn a_discarded_nan_is_gone() {
    let x = Lanes::from_fn(|lane| lane as f64 - 4.0);
    assert!(x.sqrt().is_nan().any());
    assert!(x.ge(0.0).select(x.sqrt(), 0.0).is_finite().all());
}
