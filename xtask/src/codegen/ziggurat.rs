//! The tables of the ziggurats.

use std::f64::consts::FRAC_PI_2;

const SLOTS: usize = 1024;

/// A density f on x ≥ 0 that falls from 1 at the origin.
struct Curve {
    area: f64,
    /// ln f(outer) − ln f(inner), without cancellation.
    fall: fn(inner: f64, outer: f64) -> f64,
    /// |f″|/f.
    curvature: fn(f64) -> f64,
    /// The one place away from the origin where |f″| peaks, if any.
    curvature_peak: f64,
    /// The area of the tail's envelope over the density where the tail starts.
    tail_length: fn(f64) -> f64,
}

pub(super) fn normal() -> String {
    tables(&Curve {
        area: FRAC_PI_2.sqrt(),
        fall: |inner, outer| -0.5 * (outer - inner) * (outer + inner),
        curvature: |x| (x * x - 1.0).abs(),
        curvature_peak: 3f64.sqrt(),
        tail_length: |start| 1.0 / start,
    })
}

pub(super) fn exponential() -> String {
    tables(&Curve {
        area: 1.0,
        fall: |inner, outer| inner - outer,
        curvature: |_| 1.0,
        curvature_peak: 0.0,
        tail_length: |_| 1.0,
    })
}

impl Curve {
    fn density(&self, x: f64) -> f64 {
        libm::exp((self.fall)(0.0, x))
    }

    /// f(inner) − f(outer).
    fn rise(&self, inner: f64, outer: f64) -> f64 {
        -self.density(inner) * libm::expm1((self.fall)(inner, outer))
    }
}

/// The widths of the layers from the bottom up. Each is the widest rectangle with one slot's area
/// that stands on the layer below and has its corner on the density.
fn widths(curve: &Curve) -> Vec<f64> {
    let share = curve.area / SLOTS as f64;
    let mut widths = Vec::new();
    // The density is 0 here, to rounding, so the first layer stands on the axis.
    let mut below = 60.0;
    loop {
        let fits = |x: f64| x * curve.rise(x, below) >= share;
        let Some(mut low) = (1..100).map(|i| below * f64::from(i) / 100.0).find(|&x| fits(x))
        else {
            return widths;
        };
        let mut high = below;
        while low.next_up() < high {
            let middle = low.midpoint(high);
            *(if fits(middle) { &mut low } else { &mut high }) = middle;
        }
        widths.push(low);
        below = low;
    }
}

/// A chord is within max|f″|·width²/8 of its curve; the result is that, over the wedge's height.
fn bulge(curve: &Curve, inner: f64, outer: f64) -> f64 {
    let curvature = [inner, outer, curve.curvature_peak.clamp(inner, outer)]
        .map(|x| (curve.curvature)(x) * curve.density(x))
        .into_iter()
        .fold(0.0, f64::max);
    curvature * (outer - inner) * (outer - inner) / (8.0 * curve.rise(inner, outer))
}

/// Walker's alias table by Vose's method: for each column, the chance to keep it and its alias.
fn alias_table(weights: &[f64]) -> Vec<(f64, usize)> {
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    let mut left: Vec<f64> = weights.iter().map(|weight| weight / mean).collect();
    let mut table: Vec<_> = (0..weights.len()).map(|column| (1.0, column)).collect();
    let (mut small, mut large): (Vec<_>, Vec<_>) = (0..weights.len()).partition(|&i| left[i] < 1.0);
    while let (Some(taker), Some(giver)) = (small.pop(), large.pop()) {
        table[taker] = (left[taker], giver);
        left[giver] -= 1.0 - left[taker];
        if left[giver] < 1.0 { &mut small } else { &mut large }.push(giver);
    }
    table
}

fn tables(curve: &Curve) -> String {
    let mut widths = widths(curve);
    let layers = widths.len();
    widths.resize(SLOTS, 0.0);

    let mut bulges = vec![0.0; SLOTS];
    let mut envelopes = vec![0.0; SLOTS];
    envelopes[0] = curve.density(widths[0]) * (curve.tail_length)(widths[0]);
    for i in 1..=layers {
        let (inner, outer) = (widths[i], widths[i - 1]);
        bulges[i] = bulge(curve, inner, outer);
        envelopes[i] = 0.5
            * (outer - inner)
            * curve.rise(inner, outer)
            * (1.0 + bulges[i])
            * (1.0 + bulges[i]);
    }

    let width_rows: String = widths
        .chunks(4)
        .map(|row| format!("    {:?}, {:?}, {:?}, {:?},\n", row[0], row[1], row[2], row[3]))
        .collect();
    let wedge_rows: String = (alias_table(&envelopes).iter().enumerate())
        .map(|(i, (keep, alias))| {
            let (top, bulge) = (curve.density(widths[i]), bulges[i]);
            format!(
                "    Wedge {{ top: {top:?}, bulge: {bulge:?}, keep: {keep:?}, alias: {alias} }},\n"
            )
        })
        .collect();
    format!(
        "use super::Wedge;\n\n\
         pub(super) const LAYERS: usize = {layers};\n\n\
         pub(super) static WIDTHS: [f64; {SLOTS}] = [\n{width_rows}];\n\n\
         pub(super) static WEDGES: [Wedge; {SLOTS}] = [\n{wedge_rows}];\n"
    )
}
