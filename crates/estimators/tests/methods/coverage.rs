//! A smaller version of `cargo xtask coverage`.

use crate::cases::CASES;

const SEEDS: u64 = 100;

/// At a true 95%, one row of a hundred seeds falls below 84% once in 10⁵, and the rows together leave
/// the band once in 10⁴.
#[test]
fn intervals_cover_and_raise_no_warning() {
    let mut nominal = Vec::new();
    for case in CASES {
        let score = case.score(SEEDS);
        let name = format!("{} on {}, {} samples", case.method, case.problem, score.mean_samples);
        assert!(score.coverage >= 0.84, "{name}: {}", score.coverage);
        assert_eq!(score.warned, 0, "{name}");
        nominal.extend((!case.conservative).then_some(score.coverage));
    }
    let pooled = nominal.iter().sum::<f64>() / nominal.len() as f64;
    assert!((0.936..=0.964).contains(&pooled), "{pooled}");
}
