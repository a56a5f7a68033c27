use crate::values;
use lane_math::{Lanes, Table, look_up};
use prng::{DefaultRng, SeedableRng};

/// The snapshot of a function of two seeded uniforms in each lane.
fn function<const N: usize>(name: &str, function: impl Fn([Lanes; 2]) -> [Lanes; N]) {
    values(name, || {
        let mut rng = DefaultRng::seed_from_u64(42);
        let mut uniform = |_| Lanes::from_fn(|_| prng::uniform_open(&mut rng));
        (0..100)
            .flat_map(|_| function([0; 2].map(&mut uniform)))
            .flat_map(Lanes::to_array)
            .collect()
    });
}

#[test]
fn exact() {
    function("lanes_exact", |[u, v]| {
        let x = (u - 0.5) / v;
        let rounded = [x.floor(), x.ceil(), x.round(), x.trunc()];
        let bounded = [x.min(u), rounded[3].max(0.0), x.clamp(-u, v), u.copysign(x)];
        [x.lt(u).select(u.sqrt(), x.signum()), rounded.iter().sum(), bounded.iter().product()]
    });
}

#[test]
fn elementary() {
    function("lanes_powers", |[u, v]| {
        let x = (u - 0.5) / v;
        [x.exp(), x.exp_m1(), u.ln(), u.ln_1p(), u.powf(x), x.powi(7), x.powi(-12), x.tanh()]
    });
    function("lanes_angles", |[u, v]| {
        let (x, (sin_pi, cos_pi)) = (u / v / v, (u / v).sin_cos_pi());
        [x.sin(), x.cos(), sin_pi, cos_pi, x.tan_pi()]
    });
    function("lanes_normal", |[u, v]| {
        let x = u.normal_quantile() / v;
        [x, x.normal_pdf(), x.normal_ln_pdf(), x.normal_cdf(), x.normal_sf()]
    });
}

#[test]
fn tables() {
    let knots: Vec<_> = (0..100).map(|i| 0.1 + f64::from(i * i) / 12_000.0).collect();
    let entries: Vec<_> = (0..100).map(|i| f64::from(i * 37 % 11) / 7.0).collect();
    let uneven = Table::new(&knots, &entries).unwrap();
    let even = Table::even(0.1, 0.9, &entries).unwrap();
    function("lanes_tables", |[u, v]| [uneven.at(u), even.at(v), look_up(&entries, 100.0 * u)]);
}
