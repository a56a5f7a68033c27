use crate::*;
use estimators::statistic::*;
use estimators::{Estimate, model, prng::uniform};
use serde::{Serialize, de::DeserializeOwned};

#[track_caller]
fn assert_reads_back<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(result: T) {
    let text = serde_json::to_string(&result).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), result);
}

#[test]
fn every_result_reads_back_from_json() {
    let pair = model::lanes(|draw| Weighted::new([draw.normal(), draw.uniform()], draw.normal()));
    let first = (Histogram::uniform(0.0, 9.0, 4), Importance::new(), Quantiles::at(&[0.5]));
    let unmet = run(999).record_trace().rel_tolerance(1e-9);
    assert_reads_back(unmet.estimate(pair, (Means, Covariance, first.of_outputs([0]))).unwrap());
    assert_reads_back(run(999).quantile(0.9, uniform).unwrap());
    assert_reads_back(run(9999).vegas().integrate([(0.0, 1.0)], |x| x[0]).unwrap());
}

#[test]
fn an_infinite_error_is_a_string() {
    let unknown = Estimate::from_parts(1.5, f64::INFINITY, 1, 0.0).unwrap();
    let json = serde_json::to_value(&unknown).unwrap();
    assert_eq!((&json["mean"], &json["std_error"]), (&1.5.into(), &"inf".into()));
    assert_reads_back(unknown);
}
