use crate::*;
use estimators::statistic::*;
use estimators::{Domain, Warning, model};
use std::sync::atomic::{AtomicUsize, Ordering};

fn histograms() -> [Histogram; 3] {
    let edges = Histogram::with_edges(&[0.1, 0.2, 1.0, 3.0]);
    [Histogram::uniform(0.5, 3.0, 5), Histogram::logarithmic(0.03, 3.0, 4), edges]
}

#[track_caller]
fn assert_is_exponential(bins: &HistogramEstimate) {
    let (edges, beyond) = (bins.edges(), |x: f64| exp(-x));
    for ((bin, density), ends) in
        bins.components().iter().zip(bins.densities()).zip(edges.windows(2))
    {
        assert_agrees(bin, beyond(ends[0]) - beyond(ends[1]));
        assert_agrees(&density, (beyond(ends[0]) - beyond(ends[1])) / (ends[1] - ends[0]));
    }
    assert_agrees(bins.below(), 1.0 - beyond(edges[0]));
    assert_agrees(bins.above(), beyond(edges[edges.len() - 1]));
}

#[test]
fn probabilities_and_densities_are_right_on_every_design_and_with_weights() {
    let plain = model::lanes(|draw| draw.exponential()).dimension(1);
    let stretched = |level: f64| {
        let model = model::lanes(move |draw| {
            let x = 2.0 * draw.exponential();
            Weighted::new(x, level + std::f64::consts::LN_2 - 0.5 * x)
        });
        model.dimension(1)
    };
    for (design, histogram) in designs(&run(8192)).iter().zip(histograms().iter().cycle()) {
        assert_is_exponential(&design.estimate(plain, histogram).unwrap());
        assert_is_exponential(&design.estimate(stretched(0.0), histogram).unwrap());
        let normalized = histogram.clone().self_normalized();
        assert_is_exponential(&design.estimate(stretched(-5000.0), normalized).unwrap());
    }
}

#[test]
fn each_bin_is_the_mean_of_its_indicator() {
    let with_indicator = model::lanes(|draw| {
        let x = draw.uniform() + draw.uniform();
        Weighted::new((x, x.lt(1.0).indicator()), draw.normal())
    });
    let halves = || Histogram::uniform(0.0, 2.0, 2);
    let all = (
        (halves().of_outputs([0]), Importance::new().of_outputs([1])),
        (halves().self_normalized().of_outputs([0]), Importance::self_normalized().of_outputs([1])),
    );
    for design in designs(&run(20_000)) {
        let (plain, normalized) = design.estimate(with_indicator.dimension(3), &all).unwrap();
        // On a design, the error of a bin allows for two more hits.
        assert_same(&plain.0.components()[0], &plain.1, 2e-3);
        assert_same(&normalized.0.components()[0], &normalized.1, 2e-3);
    }
}

#[test]
fn a_value_on_an_edge_is_in_the_bin_above_it() {
    let odd = [Histogram::uniform(-0.3, 0.7, 1000), Histogram::uniform(1e9, 1e9 + 1e-3, 700)];
    for histogram in
        odd.into_iter().chain([Histogram::logarithmic(1e-30, 1e7, 370)]).chain(histograms())
    {
        let edges = run(2).estimate(model::stream(|_| 0.0), &histogram).unwrap().edges().to_vec();
        let mut values: Vec<_> = edges.iter().flat_map(|&edge| [edge, edge.next_down()]).collect();
        values.extend([f64::MAX, f64::MIN]);
        let next = AtomicUsize::new(0);
        let listed = model::stream(|_| values[next.fetch_add(1, Ordering::Relaxed)]);
        let bins = run(values.len() as u64).estimate(listed, &histogram).unwrap();
        for bin in bins.components().iter().chain([bins.below(), bins.above()]) {
            assert_eq!(bin.mean(), 2.0 / values.len() as f64, "{histogram:?}");
        }
    }
    let decades =
        run(2).estimate(model::stream(|_| -1.0), Histogram::logarithmic(1e-3, 10.0, 4)).unwrap();
    assert_eq!((decades.edges(), decades.below().mean()), (&[1e-3, 1e-2, 0.1, 1.0, 10.0][..], 1.0));
}

#[test]
fn an_empty_bin_warns_and_has_an_exact_interval() {
    let bins = run(1000)
        .estimate(model::lanes(|draw| draw.uniform()), Histogram::uniform(0.0, 4.0, 2))
        .unwrap();
    let [full, empty] = bins.components() else { panic!("{bins}") };
    assert!(matches!(full.warnings(), [Warning::NearlyConstant { count: 0, .. }]));
    assert!(matches!(empty.warnings(), [Warning::FewNonZero { count: 0, .. }]));
    // 1 − 0.025^(1/1000).
    assert!((empty.exact_interval(0.95).unwrap().1 - 0.00368208).abs() < 1e-8);
    assert!((bins.densities()[1].exact_interval(0.95).unwrap().1 - 0.00184104).abs() < 1e-8);
}

#[test]
fn results_are_reproducible_and_the_same_in_a_tuple() {
    let plain = model::lanes(|draw| draw.exponential()).dimension(1);
    let [a, b, _] = histograms();
    let all = (Mean, a.clone(), b, Histogram::uniform(0.0, 5.0, 900));
    assert_reproducible(&run(20_000), |run| run.estimate(plain, &all));
    assert_reproducible(&run(4096), |run| run.sobol().estimate(plain, &a));
    let steep = model::lanes(|draw| Weighted::new(draw.exponential(), -900.0 * draw.uniform()))
        .dimension(2);
    let normalized = a.clone().self_normalized();
    assert_reproducible(&run(4000), |run| run.latin_hypercube(20).estimate(steep, &normalized));
    assert_eq!(run(9000).estimate(plain, &all).unwrap().1, run(9000).estimate(plain, a).unwrap());
}

#[test]
fn bad_input_is_named() {
    let refusal = |histogram| run(9).estimate(model::stream(|_| 1.0), histogram);
    assert_says(refusal(Histogram::with_edges(&[0.0, 2.0, 1.5])), "edges[2] is 1.5");
    assert_says(refusal(Histogram::with_edges(&[0.0, f64::NAN])), "edges[1] is NaN");
    assert_says(refusal(Histogram::with_edges(&[0.0])), "edges.len() is 1");
    assert_says(refusal(Histogram::uniform(1.0, 1.0, 5)), "high is 1");
    assert_says(refusal(Histogram::uniform(0.0, 1.0, 0)), "bins is 0");
    assert_says(refusal(Histogram::uniform(0.0, 1.0, usize::MAX)), "10000000");
    assert_says(refusal(Histogram::uniform(1.0, 1.0 + 1e-15, 99)), "tell their edges apart");
    assert_says(refusal(Histogram::logarithmic(0.0, 1.0, 5)), "low is 0");
    assert_says(refusal(Histogram::uniform(0.0, 1.0, 5).self_normalized()), "`Weighted`");
    let scaled = model::point(Domain::from([(0.0, 2.0)]), |x| x[0]);
    assert_says(run(9).estimate(scaled, Histogram::uniform(0.0, 1.0, 5)), "volume");
}

#[test]
fn on_a_box_the_weights_carry_the_volume() {
    let slope = model::point(Domain::from([(0.0, 2.0)]), |x| Weighted::new(x[0], ln(x[0])));
    let bins = run(9000).estimate(slope, Histogram::uniform(0.0, 2.0, 2)).unwrap();
    assert_agrees(&bins.components()[0], 0.5);
    assert_agrees(&bins.components()[1], 1.5);
}
