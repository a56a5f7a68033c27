use crate::estimators::method;
use estimators::prng::uniform;
use estimators::statistic::*;
use estimators::{Estimate, model};

fn figures<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Vec<f64> {
    estimates.into_iter().flat_map(|estimate| [estimate.mean(), estimate.std_error()]).collect()
}

#[test]
fn means() {
    let ladder = model::lanes_vector(20, |draw, calls| {
        let z = draw.normal();
        (0..).zip(calls).for_each(|(i, call)| *call = (z - 0.1 * f64::from(i)).max(0.0));
        Weighted::new((), 0.5 * z)
    });
    method("means", 10_001, |run| {
        let (plain, normalized) = run.estimate(ladder, (Means, Means::self_normalized()))?;
        let sobol = run.sobol().estimate(ladder.dimension(1), Means)?;
        Ok(figures([plain, normalized, sobol].iter().flat_map(MeansEstimate::components)))
    });
}

#[test]
fn tallies() {
    for bins in [50, 40_000] {
        let scatter = model::tallies(bins, move |rng, tallies| {
            (0..40).for_each(|_| tallies.add((uniform(rng) * bins as f64) as usize, uniform(rng)));
        });
        method(&format!("tallies_{bins}"), 10_001, |run| {
            Ok(figures(&run.estimate(scatter, Means)?.components()[..50]))
        });
    }
}

#[test]
fn histograms_and_moments() {
    let pair = model::lanes(|draw| {
        let x = draw.exponential();
        (x, x + draw.normal())
    });
    method("histograms_and_moments", 10_001, |run| {
        let (even, uneven) =
            (Histogram::uniform(0.0, 5.0, 9), Histogram::logarithmic(0.01, 7.0, 9));
        let root = FunctionOfMeans::new(|means| means[0].sqrt());
        let of_first = (even, uneven, Variance, SharpeRatio, root).of_outputs([0]);
        let ((even, uneven, variance, ratio, root), correlation) =
            run.estimate(pair, (of_first, Correlation))?;
        let functions = [variance, ratio, root, correlation];
        Ok(figures(even.components().iter().chain(&uneven.densities()).chain(&functions)))
    });
}
