use crate::law;
use dist_inverse::{Exponential, Uniform};

#[test]
fn closed_forms() {
    law("uniform", &Uniform::new(-1.0, 2.5).unwrap(), 10_000);
    law("exponential", &Exponential::new(1.5).unwrap(), 10_000);
}
