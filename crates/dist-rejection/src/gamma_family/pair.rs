use super::StandardGamma;
use super::cube::fill_two_cubes;
use crate::stages::{update, with_scratch};
use prng::bulk::Chunk;

/// Two independent gamma values, for a law that depends on their ratio alone.
///
/// The law is `plain(x, y)` of their factors if neither has an exponent. Otherwise it is
/// `tilted(x, y, tilt)`, where the ratio is exp(tilt)·x/y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct GammaPair([StandardGamma; 2]);

impl GammaPair {
    #[inline(always)]
    pub(super) fn new(a: f64, b: f64) -> Self {
        Self([StandardGamma::new(a), StandardGamma::new(b)])
    }

    pub(super) fn shapes(&self) -> (f64, f64) {
        (self.0[0].shape(), self.0[1].shape())
    }

    #[inline(always)]
    pub(super) fn value(
        &self,
        [a, b, c, d]: [u64; 4],
        plain: impl Fn(f64, f64) -> f64,
        tilted: impl Fn(f64, f64, f64) -> f64,
    ) -> f64 {
        let [first, second] = &self.0;
        let (x, y) = (first.factor([a, b]), second.factor([c, d]));
        if first.has_exponent() || second.has_exponent() {
            tilted(x, y, first.exponent([a, b]) - second.exponent([c, d]))
        } else {
            plain(x, y)
        }
    }

    #[inline(always)]
    pub(super) fn values(
        &self,
        chunk: Chunk<'_, 4>,
        out: &mut [f64],
        plain: impl Fn(f64, f64) -> f64,
        tilted: impl Fn(f64, f64, f64) -> f64,
    ) {
        let [first, second] = &self.0;
        with_scratch(out.len(), |[column]| {
            if let (Some(a), Some(b)) = (first.cube(), second.cube()) {
                fill_two_cubes(chunk, [out, column], [a, b]);
            } else {
                first.factors::<4, 0>(chunk, out, 1.0);
                second.factors::<4, 1>(chunk, column, 1.0);
            }
            if !(first.has_exponent() || second.has_exponent()) {
                return update(
                    out,
                    [column],
                    #[inline(always)]
                    move |x, [y]| plain(x, y),
                );
            }
            with_scratch(out.len(), |[above, below]| {
                first.exponents::<4, 1>(chunk, above);
                second.exponents::<4, 3>(chunk, below);
                update(
                    out,
                    [column, above, below],
                    #[inline(always)]
                    move |x, [y, above, below]| tilted(x, y, above - below),
                );
            });
        });
    }
}
