//! The tables of the normal ziggurat, for the density f(x) = exp(−x²/2) on x ≥ 0.

use std::f64::consts::FRAC_PI_2;

const SLOTS: usize = 1024;

fn density(x: f64) -> f64 {
    libm::exp(-0.5 * x * x)
}

/// f(inner) − f(outer), without cancellation.
fn rise(inner: f64, outer: f64) -> f64 {
    -density(inner) * libm::expm1(-0.5 * (outer - inner) * (outer + inner))
}

/// The widths of the layers from the bottom up. Each is the widest rectangle with one slot's area
/// that stands on the layer below and has its corner on the density.
fn widths() -> Vec<f64> {
    let share = FRAC_PI_2.sqrt() / SLOTS as f64;
    let mut widths = Vec::new();
    // The density is 0 here, so the first layer stands on the axis.
    let mut below = 40.0;
    loop {
        let fits = |x: f64| x * rise(x, below) >= share;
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
fn bulge(inner: f64, outer: f64) -> f64 {
    // Between its ends, |f″| can peak only at √3.
    let curvature = [inner, outer, 3f64.sqrt().clamp(inner, outer)]
        .map(|x| ((x * x - 1.0) * density(x)).abs())
        .into_iter()
        .fold(0.0, f64::max);
    curvature * (outer - inner) * (outer - inner) / (8.0 * rise(inner, outer))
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

pub(super) fn tables() -> String {
    let mut widths = widths();
    let layers = widths.len();
    widths.resize(SLOTS, 0.0);

    let mut bulges = vec![0.0; SLOTS];
    let mut envelopes = vec![0.0; SLOTS];
    envelopes[0] = density(widths[0]) / widths[0];
    for i in 1..=layers {
        let (inner, outer) = (widths[i], widths[i - 1]);
        bulges[i] = bulge(inner, outer);
        envelopes[i] =
            0.5 * (outer - inner) * rise(inner, outer) * (1.0 + bulges[i]) * (1.0 + bulges[i]);
    }

    let width_rows: String = widths
        .chunks(4)
        .map(|row| format!("    {:?}, {:?}, {:?}, {:?},\n", row[0], row[1], row[2], row[3]))
        .collect();
    let wedge_rows: String = (alias_table(&envelopes).iter().enumerate())
        .map(|(i, (keep, alias))| {
            let (top, bulge) = (density(widths[i]), bulges[i]);
            format!(
                "    Wedge {{ top: {top:?}, bulge: {bulge:?}, keep: {keep:?}, alias: {alias} }},\n"
            )
        })
        .collect();
    format!(
        "use super::Wedge;\n\n\
         /// The slots that hold a layer.\n\
         pub(super) const LAYERS: usize = {layers};\n\n\
         /// The width of each layer, from the bottom up; 0 in the other slots.\n\
         pub(super) static WIDTHS: [f64; {SLOTS}] = [\n{width_rows}];\n\n\
         /// The tail, the wedge beside each further layer, the cap, and empty columns.\n\
         pub(super) static WEDGES: [Wedge; {SLOTS}] = [\n{wedge_rows}];\n"
    )
}
