//! Every law of the crate against outside references.

mod cases;
mod driver;
mod methods;
mod parameters;
mod ziggurat;

/// The false-alarm level of each count that [`assert_count`] judges is below 2e-9.
#[track_caller]
fn assert_count(what: &str, count: usize, total: usize, probability: f64) {
    let expected = total as f64 * probability;
    assert!(expected > 50.0, "{what}: only {expected} are expected, too few to judge");
    let sd = (expected * (1.0 - probability)).sqrt();
    assert!((count as f64 - expected).abs() < 6.0 * sd + 6.0, "{what}: {count}, not {expected}");
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found}, not {expected}");
}
