use crate::{bits, check, groups};
use lane_math::{Lanes, Table, look_up};

/// Uneven knots from 0 to 1.
fn knots(count: usize) -> Vec<f64> {
    (0..count).map(|i| (i * i) as f64 / ((count - 1) * (count - 1)) as f64).collect()
}

fn zigzag(count: usize) -> Vec<f64> {
    (0..count).map(|i| (i * 37 % 11) as f64 / 7.0 - 0.6).collect()
}

const COUNTS: [usize; 12] = [2, 3, 4, 5, 32, 33, 34, 64, 65, 66, 100, 1000];

#[test]
fn values_match_numpy() {
    // numpy.interp(points, knots, values), with numpy.linspace(-1, 4, 4) for the even knots.
    let (knots, values) = ([-1.0, 0.1, 0.7, 4.0], [2.0, -3.0, 0.5, 10.0]);
    let points = [-5.0, -0.3, 0.3, 0.69, 3.9, 7.0];
    let uneven = [
        2.0,
        -1.1818181818181812,
        -1.8333333333333333,
        0.4416666666666669,
        9.712121212121213,
        10.0,
    ];
    let even = [2.0, -0.09999999999999964, -1.9000000000000004, -2.951, 9.43, 10.0];
    let tables = [Table::new(&knots, &values), Table::even(-1.0, 4.0, &values)];
    for (table, expected) in tables.map(Result::unwrap).into_iter().zip([uneven, even]) {
        for (x, y) in points.into_iter().zip(expected) {
            assert!(f64::abs(table.at(x) - y) < 1e-14, "{table:?} at {x}");
        }
    }
}

#[test]
fn every_knot_and_interval_is_found() {
    for count in COUNTS {
        let (uneven, values) = (knots(count), zigzag(count));
        let even: Vec<_> = (0..count).map(|i| i as f64).collect();
        let tables = [
            (Table::new(&uneven, &values).unwrap(), &uneven, 0.0),
            (Table::even(0.0, even[count - 1], &values).unwrap(), &even, 1e-12),
        ];
        for (table, knots, tolerance) in tables {
            let at = |x: f64| {
                assert!(table.at(Lanes::splat(x)).eq(table.at(x)).all());
                table.at(x)
            };
            for (x, y) in knots.windows(2).zip(values.windows(2)) {
                assert!((at(x[0]) - y[0]).abs() <= tolerance);
                assert!(
                    (at(0.75 * x[0] + 0.25 * x[1]) - (0.75 * y[0] + 0.25 * y[1])).abs() < 1e-12
                );
            }
            assert_eq!([0.0, -1e-300, f64::NEG_INFINITY].map(at), [values[0]; 3]);
            assert_eq!([knots[count - 1], f64::MAX, f64::INFINITY].map(at), [values[count - 1]; 3]);
            assert!(table.at(f64::NAN).is_nan());
        }
    }
}

#[test]
fn a_flat_table_is_exactly_flat() {
    let tables = [Table::new(&[0.1, 0.2, 0.9], &[0.3; 3]), Table::even(0.1, 0.9, &[0.3; 3])];
    for table in tables.map(Result::unwrap) {
        for x in groups(1) {
            assert!((table.at(x).eq(0.3) ^ x.is_nan()).all());
        }
    }
}

#[test]
fn lanes_equal_scalars() {
    let points: &Vec<_> = &groups(1).into_iter().map(|x| [x]).collect();
    for count in COUNTS {
        let (knots, values) = (knots(count), zigzag(count));
        for table in [Table::new(&knots, &values), Table::even(-0.3, 0.9, &values)] {
            let table = table.unwrap();
            check!(points, |x| table.at(x), table.at(x));
        }
    }
}

#[test]
fn a_look_up_rounds_down_and_is_nan_outside() {
    let points: &Vec<_> = &groups(1).into_iter().map(|x| [x]).collect();
    for count in [0, 1, 2, 5, 708] {
        let values = zigzag(count);
        let entry = |x: f64| *values.get(x as usize).filter(|_| x >= 0.0).unwrap_or(&f64::NAN);
        check!(points, |x| look_up(&values, x), entry(x));
        for x in crate::edges() {
            assert_eq!(bits(look_up(&values, x)), bits(entry(x)), "at {x}");
        }
    }
}

#[test]
fn errors_name_the_index_the_value_and_the_rule() {
    const TWO: &[f64] = &[0.0, 1.0];
    let cases = [
        (Table::new(&[], &[]), "the number of knots is 0, but must be at least 2"),
        (Table::new(TWO, &[0.0; 3]), "the number of values is 3, but must be the number of knots"),
        (Table::new(&[1.0, 1.0], TWO), "knots[1] is 1, but must be greater than the knot before"),
        (Table::new(&[f64::NAN, 1.0], TWO), "knots[0] is NaN, but must be finite"),
        (Table::new(TWO, &[0.0, f64::INFINITY]), "values[1] is inf, but must be finite"),
        (
            Table::new(&[-1e308, 1e308], TWO),
            "knots[1] is 1e308, but must be a finite distance from the one before",
        ),
        (Table::even(0.0, 1.0, &[2.0]), "the number of values is 1, but must be at least 2"),
        (Table::even(f64::NAN, 1.0, TWO), "start is NaN, but must be finite"),
        (Table::even(2.0, 2.0, TWO), "end is 2, but must be greater than start"),
        (Table::even(-1e308, 1e308, TWO), "end is 1e308, but must be a finite distance from start"),
    ];
    for (result, message) in cases {
        assert_eq!(result.unwrap_err().to_string(), format!("Table: {message}"));
    }
    let error = Table::new(&[0.0, -2.0], TWO).unwrap_err();
    assert_eq!((error.argument(), error.index(), error.value()), ("knots", Some(1), -2.0));
    assert_eq!(error.rule(), "greater than the knot before");
}
