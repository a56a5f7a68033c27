//! What generic code may write. Most of these tests pass by compiling.

use crate::{check, pairs};
use lane_math::{Compare, Condition, Lanes, Real, Table, look_up};

fn constants_on_either_side<T: Real>(x: T, y: T, rate: f64) -> T {
    // Arithmetic without a `T` keeps its own types.
    let drift = (rate - 0.5 * rate * rate) / 252.0 + f64::from(2.0 * 0.25f32) + f64::from(2 * 3);
    let root = (rate * 2.0).sqrt();
    let mut z = 2.0 * x + y * 2.0 - (1.0 - x) / (drift + y) + root / T::from(3.0);
    z *= rate;
    z -= (0.5 * x).exp().max(0.0).min(y);
    z + [x, -y].into_iter().sum::<T>()
}

fn branches<T: Compare>(x: T, y: T) -> T {
    let mut inside = x.gt(0.0) & !x.ge(y) | (2.0 * y).is_nan();
    inside ^= y.eq(1.0);
    inside.select(x.ln(), 2.0) + inside.indicator()
}

fn tables<T: Compare>(table: &Table<'_>, x: T, y: T) -> T {
    table.at(x) * look_up(&[1.0, 3.0], 2.0 * y)
}

#[test]
fn one_function_gives_the_same_bits_on_f64_and_lanes() {
    let (pairs, table) = (&pairs(), Table::even(0.0, 1.0, &[1.0, 0.3, 2.0]).unwrap());
    check!(pairs, |x, y| constants_on_either_side(x, y, 0.3), constants_on_either_side(x, y, 0.3));
    check!(pairs, |x, y| branches(x, y), branches(x, y));
    check!(pairs, |x, y| tables(&table, x, y), tables(&table, x, y));
}

#[test]
fn generic_code_on_f64_passes_a_nan_on() {
    fn payoff<T: Real>(spot: T) -> T {
        (spot - 100.0).max(0.0)
    }
    assert!(payoff(f64::NAN).is_nan());
}

#[test]
fn the_traits_serve_as_bounds_anywhere() {
    trait Model {
        type State: Real;
        fn state(&self) -> Self::State;
    }
    struct Constant<T: Real>(T);
    impl<T: Real> Model for Constant<T> {
        type State = T;
        fn state(&self) -> T {
            2.0 * self.0
        }
    }
    fn mixed<T: Real, U: Real>(x: T, y: U, model: &impl Model<State = T>) -> (T, U) {
        (2.0 * x + model.state() * 2.0, 3.0 * y)
    }
    let (x, y) = mixed(1.0, Lanes::splat(1.0), &Constant(5.0));
    assert!(x == 22.0 && y.eq(3.0).all());
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args)]
fn the_methods_of_partial_ord_keep_their_meaning() {
    let (x, y) = (1.0f64, 2.0f64);
    assert!(x.lt(&y) && x.ne(&y) && !x.ge(&y));
    assert_eq!([x, y].iter().filter(|&z| z.gt(&x)).count(), 1);
}
