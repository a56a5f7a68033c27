//! The battery tells good generators from bad.

use crate::generators::{SEED, by_name, names};
use crate::pipe::write_until_closed;
use crate::{refusal, uniforms};
use gof_tests::battery::{Battery, Bits, Report, Test, Verdict};
use gof_tests::{Histogram, Rng, SeedableRng, chi_square_test};
use prng::DefaultRng;
use prng::textbook::Lcg;
use std::io::Read;

fn quick(name: &str) -> Report {
    Battery::quick().run(&mut *by_name(name, SEED).unwrap())
}

fn fails(report: &Report, test: Test, bits: Bits) -> bool {
    report.failures().any(|row| (row.test(), row.bits()) == (test, bits))
}

#[test]
fn passes_good_generators_and_their_interleaved_streams() {
    let good = names().filter(|name| {
        let family = name.trim_end_matches("-seeds").trim_end_matches("-children");
        ["default", "pcg64", "philox"].contains(&family)
    });
    let reports: Vec<_> = good.map(quick).collect();
    assert_eq!(reports.len(), 9);
    for report in reports {
        assert!(report.passed() && report.p_value() > 0.001, "{report}");
    }
}

/// The high bits are the generator's own; the rest of each word is filler.
#[test]
fn rejects_the_textbook_generators() {
    for (name, test) in [
        ("counter", Test::SerialPairs),
        ("middle-square", Test::Frequency),
        ("randu", Test::SerialTriples),
        ("minimal-standard", Test::BirthdaySpacings),
        ("borland", Test::BirthdaySpacings),
    ] {
        let report = quick(name);
        assert!(fails(&report, test, Bits::High) && report.p_value() < 1e-100, "{name}\n{report}");
    }
}

#[test]
fn finds_the_degree_of_the_mersenne_twister() {
    let report = quick("mt19937");
    assert_eq!(report.failures().count(), 3);
    for row in report.failures() {
        assert_eq!((row.test(), row.outcome().statistic()), (Test::LinearComplexity, 19937.0));
    }
    assert!(report.to_string().ends_with("FAILED 3 of 42 tests, at an overall level of 0.001"));
}

#[test]
fn looks_at_the_low_bits() {
    // Knuth's MMIX generator gives its whole state, whose low bits have short periods.
    let mut lcg = Lcg::new(6364136223846793005, 1442695040888963407, 1 << 64, 1).unwrap();
    let report = Battery::quick().run(&mut lcg);
    assert!(report.failures().all(|row| row.bits() != Bits::High), "{report}");
    let frequency = report.rows().iter().find(|row| row.bits() == Bits::Low).unwrap();
    assert_eq!((frequency.test(), frequency.verdict()), (Test::Frequency, Verdict::TooGood));
}

#[test]
fn each_test_rejects_stuck_values() {
    for constant in [0.0, 1.0] {
        for test in Test::ALL {
            assert!(test.run(&[constant; 10_000]).unwrap().rejects(1e-100), "{test}");
        }
    }
}

#[test]
fn chi_square_and_battery_on_each_congruential_generator() {
    for (name, looks_flat) in [
        ("period-four", false),
        ("counter", true),
        ("minimal-standard", true),
        ("mixed", true),
        ("borland", true),
        ("glibc", true),
        ("randu", true),
    ] {
        let mut values = vec![0.0; 200_000];
        prng::fill_uniform(&mut *by_name(name, SEED).unwrap(), &mut values);
        let mut histogram = Histogram::new(0.0, 1.0, 10).unwrap();
        histogram.add(&values).unwrap();
        let outcome = chi_square_test(histogram.counts(), &[0.1; 10]).unwrap();
        assert_eq!(!outcome.rejects(1e-4), looks_flat, "{name}");
        assert!(!Battery::quick().run_on_uniforms(&values).unwrap().passed(), "{name}");
    }
}

#[test]
fn a_counter_has_a_flat_histogram_that_a_serial_test_rejects() {
    let mut counter = Lcg::new(1, 1, 1000, 0).unwrap();
    let values: Vec<f64> = (0..1000).map(|_| counter.next_f64()).collect();
    assert_eq!(Histogram::from_data(&values, 10).unwrap().counts(), [100; 10]);
    assert!(Test::SerialPairs.run(&values).unwrap().rejects(1e-100));
}

/// At most 20% of 300 is 60, with a standard error of 7.
#[test]
fn the_verdict_allows_for_the_number_of_tests() {
    let (battery, mut rng) = (Battery::quick().level(0.2).unwrap(), DefaultRng::seed_from_u64(1));
    let reports = (0..300).map(|_| battery.run_on_uniforms(&uniforms(&mut rng, 10_000)).unwrap());
    let failures = reports.filter(|report| !report.passed()).count();
    assert!((20..=86).contains(&failures), "{failures}");
}

#[test]
fn uniforms_of_24_bits_pass() {
    let mut values = uniforms(&mut DefaultRng::seed_from_u64(2), 1_000_000);
    values.iter_mut().for_each(|u| *u = (*u * 16_777_216.0).floor() / 16_777_216.0);
    assert!(Battery::quick().run_on_uniforms(&values).unwrap().passed());
}

#[test]
fn bad_input_is_refused() {
    assert!(refusal(Battery::quick().run_on_uniforms(&[0.5; 9999])).contains("(10000)"));
    assert!(refusal(Test::Gaps.run(&[])).contains("(1000)"));
    for wrong in [f64::NAN, -1e-300, 1.5, f64::INFINITY] {
        let mut values = vec![0.5; 1000];
        values[77] = wrong;
        assert_eq!(Test::Runs.run(&values).unwrap_err().index(), Some(77));
        assert!(Battery::quick().level(wrong).is_err());
    }
    assert!(names().all(|name| by_name(name, SEED).is_ok()) && by_name("none", SEED).is_err());
}

#[test]
fn raw_bytes_are_the_generators_own_and_end_quietly_on_a_closed_pipe() {
    let rng = || DefaultRng::seed_from_u64(3);
    let (mut reader, writer) = std::io::pipe().unwrap();
    let writing = std::thread::spawn(move || write_until_closed(&mut rng(), writer));
    let (mut found, mut expected) = (vec![0; 200_000], vec![0; 200_000]);
    reader.read_exact(&mut found).unwrap();
    drop(reader);
    rng().fill_bytes(&mut expected);
    assert!(found == expected && writing.join().unwrap().is_ok());
    // Any other failure is reported, such as a full device.
    assert!(write_until_closed(&mut rng(), &mut [0; 10][..]).is_err());
}
