//! The empirical CDF and histograms.

use crate::{is_close, refusal, uniform, uniforms};
use gof_tests::*;
use prng::DefaultRng;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn empirical_cdf_with_ties_and_infinities() {
    let ecdf = Ecdf::new(&[2.0, INFINITY, -INFINITY, 2.0, 1.0]).unwrap();
    assert_eq!(
        [-INFINITY, 0.0, 1.0, 2.0, INFINITY].map(|x| ecdf.cdf(x)),
        [0.2, 0.2, 0.4, 0.8, 1.0]
    );
    assert_eq!([0.0, 0.4, 0.41, 1.0].map(|p| ecdf.quantile(p)), [-INFINITY, 1.0, 2.0, INFINITY]);
    assert_eq!([0.0, 0.2, 0.6].map(|q| ecdf.inverse_sf(q)), [INFINITY, 2.0, 1.0]);
    assert_eq!((ecdf.sf(2.0), ecdf.support()), (0.2, (-INFINITY, INFINITY)));
    assert!(
        ecdf.cdf(f64::NAN).is_nan() && ecdf.ln_sf(f64::NAN).is_nan() && ecdf.quantile(2.0).is_nan()
    );
    assert_eq!(refusal(Ecdf::new(&[1.0, f64::NAN])), "Ecdf: data[1] is NaN, but must be a number");
    assert!([0.0, 1.0, f64::NAN].iter().all(|&level| ecdf.dkw_half_width(level).is_err()));
    assert!(Ecdf::new(&[]).is_err() && ecdf.dkw_band(f64::NAN, 0.5).is_err());
}

#[test]
fn glivenko_cantelli_within_the_dkw_band() {
    let mut rng = DefaultRng::seed_from_u64(1);
    let mut before = 1.0;
    for n in [10, 1000, 100_000] {
        let data = uniforms(&mut rng, n);
        let distance = ks_test(&data, &uniform()).unwrap().statistic();
        assert!(
            distance < before
                && distance < Ecdf::new(&data).unwrap().dkw_half_width(0.9999).unwrap()
        );
        before = distance;
    }
}

#[test]
fn dkw_band_covers_and_is_nearly_tight() {
    let ecdf = Ecdf::new(&uniforms(&mut DefaultRng::seed_from_u64(2), 1000)).unwrap();
    let half_width = ecdf.dkw_half_width(0.95).unwrap();
    assert!(is_close(half_width, 0.04294694083467375, 1e-14));
    let miss_rate = Ks::default().test_statistic(half_width, 1000).unwrap().p_value();
    assert!((0.048..0.05).contains(&miss_rate));
    assert_eq!(ecdf.dkw_band(-1.0, 0.95).unwrap(), (0.0, half_width));
}

#[test]
fn every_edge_belongs_to_the_bin_that_it_starts() {
    for (low, high, bins) in
        [(0.0, 1.0, 10), (-0.3, 0.4, 7), (f64::MIN, f64::MAX, 5), (0.0, 5e-323, 5)]
    {
        let mut histogram = Histogram::new(low, high, bins).unwrap();
        let edges = histogram.edges().to_vec();
        histogram.add(&edges[..bins]).unwrap();
        histogram.add(&edges[1..].iter().map(|edge| edge.next_down()).collect::<Vec<_>>()).unwrap();
        histogram.add(&[low.next_down(), high.next_up(), INFINITY]).unwrap();
        assert_eq!(histogram.counts(), vec![2; bins]);
        assert_eq!((histogram.below(), histogram.above()), (1, 2));
    }
}

#[test]
fn histogram_of_data_has_densities_and_prints() {
    let histogram = Histogram::from_data(&[1.0, 1.5, 2.0, 5.0, INFINITY], 2).unwrap();
    assert_eq!((histogram.densities(), histogram.total()), (vec![0.3, 0.1], 5));
    let (long, short) = ("#".repeat(50), "#".repeat(17));
    let chart = format!("         1 3 |{long}\n         3 1 |{short}\n     above 1 |{short}");
    assert_eq!(histogram.to_string(), chart);
    for constant in [0.0, 5e-324, f64::MAX, f64::MIN, INFINITY] {
        assert_eq!(Histogram::from_data(&[constant; 3], 4).unwrap().total(), 3);
    }
}

#[test]
fn bad_histograms_are_refused() {
    let ranges = [(0.0, 0.0), (1.0, 0.0), (0.0, INFINITY), (f64::NAN, 1.0), (1.0, 1f64.next_up())];
    assert!(ranges.iter().all(|&(low, high)| Histogram::new(low, high, 3).is_err()));
    assert!([0, usize::MAX].iter().all(|&bins| Histogram::new(0.0, 1.0, bins).is_err()));
    let mut histogram = Histogram::new(0.0, 1.0, 3).unwrap();
    assert_eq!(histogram.add(&[0.5, f64::NAN]).unwrap_err().index(), Some(1));
    assert_eq!((histogram.total(), histogram.densities()), (0, vec![0.0; 3]));
}
