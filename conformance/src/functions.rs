//! The checks of a law's functions: against a table, at the edges, and against each other.

use crate::subject::{Rank, Subject};
use crate::table::{Function, to_f64};
use crate::{Case, Driver, on_every_level};
use dist_core::{Number, Point};

const NOT_PROBABILITIES: [f64; 5] =
    [f64::NAN, -1e-300, 1.0 + f64::EPSILON, f64::INFINITY, f64::NEG_INFINITY];

/// Tail probabilities. The complement of 2⁻⁴⁰ is exact, so it reaches the far end of an inverse.
const TAILS: [f64; 11] = [
    1e-300,
    1e-100,
    1e-17,
    1e-8,
    1e-3,
    0.1,
    0.37,
    0.5,
    0.75,
    0.99,
    1.0 - 1.0 / (1u64 << 40) as f64,
];

pub(crate) fn reference(driver: &Driver<'_>, case: &Case) {
    let law = &*driver.law;
    let rank = |x: Number| match x {
        Number::Integer(k) if !law.is_continuous() => k,
        _ => to_f64(x).ordinal(),
    };
    let mut failures = Vec::new();
    for entry in &case.entries {
        let found = match entry.function {
            Function::Quantile | Function::InverseSf => law
                .inverse(entry.function == Function::InverseSf, entry.x())
                .map_or(f64::NAN.into(), |x| law.number(x)),
            function => law.at(function, rank(entry.argument)).into(),
        };
        let (error, allowance) = (entry.error(found), entry.allowance(driver.tolerance));
        if error > allowance {
            failures.push(format!(
                "{:?}({}) is {found}, not {}: error {error:.1e} > {allowance:.1e}",
                entry.function, entry.argument, entry.expected
            ));
        }
    }
    assert!(failures.is_empty(), "{case} misses its reference:\n{}", failures.join("\n"));

    assert_eq!(law.ends(), (rank(case.support[0]), rank(case.support[1])), "the support");
    let (mean, variance) = law.moments();
    for (name, found, expected) in
        [("mean", mean, case.mean), ("variance", variance, case.variance)]
    {
        let close = match (found, expected) {
            (Some(a), Some(b)) => (a - b).abs() <= driver.tolerance * b.abs().max(1e-300),
            _ => found == expected.filter(|moment| moment.is_finite()),
        };
        assert!(close, "the {name} is {found:?}, not {expected:?}");
    }
}

/// NaN, probabilities outside [0, 1], the ends of the support, and the points beyond them.
pub(crate) fn edges(driver: &Driver<'_>) {
    let law = &*driver.law;
    for function in Function::FORWARD {
        assert!(law.at_nan(function).is_none_or(f64::is_nan), "{function:?}(NaN) is a number");
    }
    let ((low, high), (least, greatest)) = (law.ends(), law.range());
    for upper in [false, true] {
        for p in NOT_PROBABILITIES {
            assert_eq!(law.inverse(upper, p), None, "{}({p}) is a number", inverse_name(upper));
        }
        for (p, end) in [(0.0, upper), (-0.0, upper), (1.0, !upper)] {
            let (found, end) = (law.inverse(upper, p), if end { high } else { low });
            let [found, end] = [found, Some(end)].map(|x| x.map(|x| law.number(x)));
            assert_eq!(found, end, "{}({p}) is no end of the support", inverse_name(upper));
        }
    }

    const NEVER: f64 = f64::NEG_INFINITY;
    let unbounded = |x: Rank| law.is_continuous() && law.float(x).is_infinite();
    for x in [least, low - 1, law.step(low, -(1 << 52)), high + 1, greatest] {
        let expected = match x {
            _ if x < least || x > greatest => continue,
            _ if x < low || x == least && unbounded(x) => [0.0, NEVER, 0.0, 1.0, NEVER, 0.0],
            _ if x > high || x == greatest && unbounded(x) => [0.0, NEVER, 1.0, 0.0, 0.0, NEVER],
            _ => continue,
        };
        // An end that is no float is rounded, so the float beside it may lie within the support.
        let rounded = law.is_continuous() && (x == low - 1 || x == high + 1);
        let found = Function::FORWARD.map(|function| law.at(function, x));
        assert!(rounded || found == expected, "outside, at {}: {found:?}", law.number(x));
    }
    for x in [least + 1, low - 1, low, low + 1, -1, 0, 1, high - 1, high, high + 1, greatest - 1] {
        consistency(driver, law.step(x, 0));
    }

    let (mean, variance) = law.moments();
    assert!(mean.is_none_or(f64::is_finite), "the mean is {mean:?}");
    assert!(variance.is_none_or(|v| v >= 0.0 && v.is_finite()), "the variance is {variance:?}");
}

/// At `x`, the two tails add up to 1 and each logarithm matches its function.
fn consistency(driver: &Driver<'_>, x: Rank) {
    let values = Function::FORWARD.map(|function| driver.law.at(function, x));
    let [pdf, ln_pdf, cdf, sf, ln_cdf, ln_sf] = values;
    let slack = 20.0 * driver.tolerance;
    let matches = |value: f64, ln: f64| match value {
        f64::INFINITY => ln > 709.0,
        0.0..1e-300 => ln < -690.0,
        _ => (value.ln() - ln).abs() <= slack * ln.abs().max(1.0),
    };
    let holds = [cdf, sf].iter().all(|p| (0.0..=1.0).contains(p))
        && (cdf + sf - 1.0).abs() <= slack
        && (ln_cdf <= 0.0 && ln_sf <= 0.0)
        && (matches(pdf, ln_pdf) && matches(cdf, ln_cdf) && matches(sf, ln_sf));
    assert!(holds, "at {}, {:?} are {values:?}", driver.law.number(x), Function::FORWARD);
}

/// Each inverse is monotone and undoes its tail, up to the tolerance in both x and p.
pub(crate) fn inverses(driver: &Driver<'_>) {
    let law = &*driver.law;
    let (low, high) = law.ends();
    for upper in [false, true] {
        let (name, inward) = (inverse_name(upper), if upper { -1 } else { 1 });
        let mut before = if upper { high } else { low };
        for p in TAILS {
            let x = law.inverse(upper, p).unwrap_or_else(|| panic!("{name}({p:e}) is no number"));
            let shown = law.number(x);
            assert!((low..=high).contains(&x), "{name}({p:e}) is {shown}, outside the support");
            let reach = if law.is_continuous() {
                4 + (2.0 * driver.tolerance / f64::EPSILON) as Rank
            } else {
                (x.abs() as f64 * driver.tolerance) as Rank
            };
            assert!((x - before) * inward >= -reach, "{name} is not monotone at {p:e}");
            before = x;

            // Near 1, the other tail is the one that can show an error.
            let (side, target) = if p > 0.9 { (!upper, 1.0 - p) } else { (upper, p) };
            let rounding = if p > 0.9 && !law.is_continuous() { 2.0 * f64::EPSILON } else { 0.0 };
            let slack = 10.0 * driver.tolerance * target + driver.u_error + rounding;
            let tail_at = |x: Rank| match x {
                _ if x < law.range().0 => f64::from(side),
                _ if x >= law.range().1 => f64::from(!side),
                _ => law.tail(side, x),
            };
            let (a, b) = (tail_at(x - reach - 1), tail_at(x + reach));
            assert!(
                a.min(b) - slack <= target && target <= a.max(b) + slack,
                "{name}({p:e}) is {shown}, where the tail runs from {a:e} to {b:e}"
            );
            consistency(driver, x);
            if !law.is_continuous() && x > low && x < high {
                step_is_exact(law, upper, x, driver.tolerance);
            }
        }
    }
}

/// The inverse of a discrete law steps where its tail says, to rounding, and by the mass there.
fn step_is_exact(law: &dyn Subject, upper: bool, k: Rank, tolerance: f64) {
    let [before, at, after] = [k - 1, k, k + 1].map(|k| law.tail(upper, k));
    let (step, size) = ((at - before).abs(), at.max(before));
    let mass = law.at(Function::Pdf, k);
    let slack = 100.0 * tolerance * size + 1e-300;
    assert!((step - mass).abs() <= slack, "the tail steps by {step:e} at {k}, not by {mass:e}");
    if step > 1e-8 * size && at > 1e-300 && at < 1.0 {
        let name = inverse_name(upper);
        assert_eq!(law.inverse(upper, at), Some(k), "{name} of the tail at {k}");
        if (after - at).abs() > 1e-8 * size && at.next_up() < 1.0 {
            let beyond = at + (after - at) / 512.0;
            assert_eq!(law.inverse(upper, beyond), Some(k + 1), "{name} just past the step at {k}");
        }
    }
}

/// `fill_quantiles` equals `quantile` at every vector level, on bad input too.
pub(crate) fn bulk_quantiles(law: &dyn Subject) {
    let probabilities: Vec<_> = (NOT_PROBABILITIES.into_iter().chain(TAILS))
        .chain((0..=40).map(|i| f64::from(i) / 40.0))
        .collect();
    let expected: Vec<_> = probabilities.iter().map(|&p| law.inverse(false, p)).collect();
    on_every_level(|| {
        assert_eq!(law.quantiles(&probabilities), expected, "fill_quantiles against quantile");
        Vec::<bool>::new()
    });
}

fn inverse_name(upper: bool) -> &'static str {
    if upper { "inverse_sf" } else { "quantile" }
}
