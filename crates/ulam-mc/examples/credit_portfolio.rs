//! The 99.9% value at risk and expected shortfall of 500 loans, and the histogram of their loss.
//!
//! Name i defaults if (ρZ + √(1 − ρ²) εᵢ) / √(W/ν) passes its threshold: a Student copula, by the
//! market factor Z and a chi-squared W that all share. Large losses need a high Z and a low W, so most
//! samples are moved there. The rest are not, which bounds the weights and keeps the histogram good.

use ulam::prelude::*;

const FREEDOM: f64 = 6.0;
const LOADING: f64 = 0.4;

/// The chance of default and the exposure of each grade, which has this many names.
const GRADES: [(f64, f64); 5] = [(0.001, 5.0), (0.003, 4.0), (0.01, 3.0), (0.02, 2.0), (0.05, 1.0)];
const NAMES: usize = 100;

/// This share of the samples has Z raised and W scaled down.
const STRESSED: f64 = 0.75;
const RAISE: f64 = 1.8;
const SCALE: f64 = 0.25;

/// Z and W, and the logarithm of their density over that of the mixture that they are drawn from.
fn factors(draw: &mut Draw) -> (Lanes, Lanes, Lanes) {
    let is_stressed = draw.uniform().lt(STRESSED);
    let market = draw.normal() + is_stressed.select(RAISE, 0.0);
    let mixing = 2.0 * draw.gamma(FREEDOM / 2.0) * is_stressed.select(SCALE, 1.0);
    let ln_ratio = RAISE * (market - RAISE / 2.0)
        - FREEDOM / 2.0 * ulam::math::ln(SCALE)
        - mixing / 2.0 * (1.0 / SCALE - 1.0);
    (market, mixing, -(1.0 - STRESSED + STRESSED * ln_ratio.exp()).ln())
}

fn main() -> Result<(), Error> {
    let student = StudentT::new(FREEDOM)?;
    let grades = GRADES.map(|(chance, exposure)| (student.inverse_sf(chance), exposure));
    let portfolio = model::lanes(|draw| {
        let (market, mixing, ln_weight) = factors(draw);
        let mut loss = Lanes::splat(0.0);
        for (threshold, exposure) in grades {
            let common = threshold * (mixing / FREEDOM).sqrt() - LOADING * market;
            let own_threshold = common / (1.0 - LOADING * LOADING).sqrt();
            for _ in 0..NAMES {
                loss += draw.normal().gt(own_threshold).select(exposure, 0.0);
            }
        }
        Weighted::new(loss, ln_weight)
    });

    let (level, bins) = ([0.999], Histogram::uniform(0.0, 750.0, 15));
    let statistics = (Mean, Quantiles::at(&level), Shortfalls::at(&level), bins);
    let (mean, at_risk, shortfall, losses) =
        MonteCarlo::new(42).samples(200_000).estimate(portfolio, statistics)?;
    println!("{losses}\n");

    // The exact values are by quadrature and convolution, in `risk_references.py`.
    for (name, estimate, exact) in [
        ("expected loss", &mean, 13.7),
        ("99.9% value at risk", &at_risk.components()[0], 379.0),
        ("99.9% shortfall", &shortfall.components()[0], 488.06),
        ("P(200 ≤ loss < 250)", &losses.components()[4], 2.6675e-3),
    ] {
        println!("{name:<20} {estimate:>20}   exact: {exact}");
        assert!((estimate.mean() - exact).abs() <= 4.0 * estimate.std_error());
    }
    Ok(())
}
