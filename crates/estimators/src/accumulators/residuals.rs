//! Sums of the residuals (value − pivot) × base, which can be moved to another pivot.

use super::sums::{LANES, sum, sum_pairs};
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use prng::simd::vectorize;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    pub(crate) sum: f64,
    squares: f64,
    /// Of each residual and its base.
    pub(crate) products: f64,
}

impl Sums {
    pub(crate) fn add(&mut self, residuals: &[f64], bases: &[f64]) {
        let (total, [squares, products]) = vectorize(
            #[inline(always)]
            || (sum(residuals), sum_pairs(residuals, bases, |x, base| [x * x, x * base])),
        );
        self.sum += total;
        self.squares += squares;
        self.products += products;
    }

    /// Multiplies every residual and every base.
    pub(crate) fn scale(&mut self, factor: f64) {
        self.sum *= factor;
        self.squares = self.squares * factor * factor;
        self.products = self.products * factor * factor;
    }

    /// Takes in sums whose pivot is `gap` higher, with the sums of their bases.
    pub(crate) fn merge(&mut self, later: &Self, gap: f64, bases: &Self) {
        let products = later.products + gap * bases.squares;
        self.sum += later.sum + gap * bases.sum;
        self.squares += later.squares + gap * (later.products + products);
        self.products += products;
    }

    /// The sum of the squares if the pivot were `offset` higher.
    pub(crate) fn squares_about(&self, offset: f64, bases: &Self) -> f64 {
        let squares = self.squares - offset * (2.0 * self.products - offset * bases.squares);
        if squares < 0.0 { 0.0 } else { squares }
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        (self.sum, self.squares, self.products).encode(out);
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Summary::decode(input).map(|(sum, squares, products)| Self { sum, squares, products })
    }
}

/// The sums over samples, with what is needed to doubt them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Residuals {
    pub(crate) sums: Sums,
    /// The greatest square, about the pivot of its own block.
    pub(crate) peak: f64,
    pub(crate) non_zero: u64,
}

impl Residuals {
    /// Without bases, each is 1.
    pub(crate) fn add(&mut self, values: &[f64], pivot: f64, bases: Option<&[f64]>) {
        let part = vectorize(
            #[inline(always)]
            || match bases {
                Some(bases) => Self::of::<true>(values, pivot, bases),
                None => Self::of::<false>(values, pivot, values),
            },
        );
        self.merge(&part, 0.0, &Sums::default());
    }

    #[inline(always)]
    fn of<const HAS_BASES: bool>(values: &[f64], pivot: f64, bases: &[f64]) -> Self {
        let [mut sums, mut squares, mut products, mut peaks] = [[0.0; LANES]; 4];
        let mut counts = [0_u64; LANES];
        let ((rows, rest), (base_rows, base_rest)) =
            (values.as_chunks::<LANES>(), bases.as_chunks::<LANES>());
        macro_rules! see {
            ($i:expr, $value:expr, $base:expr) => {
                let residual = if HAS_BASES { ($value - pivot) * $base } else { $value - pivot };
                let square = residual * residual;
                sums[$i] += residual;
                squares[$i] += square;
                peaks[$i] = if peaks[$i] > square { peaks[$i] } else { square };
                counts[$i] += u64::from($value != 0.0);
                if HAS_BASES {
                    products[$i] += residual * $base;
                }
            };
        }
        for (row, bases) in rows.iter().zip(base_rows) {
            for i in 0..LANES {
                see!(i, row[i], bases[i]);
            }
        }
        // Passing through memory keeps the order of the last additions from shaping the loop above.
        (sums, squares, peaks, counts) = std::hint::black_box((sums, squares, peaks, counts));
        for (i, (&value, &base)) in rest.iter().zip(base_rest).enumerate() {
            see!(i, value, base);
        }
        let add = |lanes| by_halves(lanes, |a, b| a + b);
        let (sum, squares) = (add(sums), add(squares));
        Self {
            sums: Sums { sum, squares, products: if HAS_BASES { add(products) } else { sum } },
            peak: by_halves(peaks, |a, b| if a > b { a } else { b }),
            non_zero: counts.iter().sum(),
        }
    }

    pub(crate) fn scale(&mut self, factor: f64) {
        self.sums.scale(factor);
        self.peak = self.peak * factor * factor;
    }

    /// See [`Sums::merge`].
    pub(crate) fn merge(&mut self, later: &Self, gap: f64, bases: &Sums) {
        self.sums.merge(&later.sums, gap, bases);
        self.peak = self.peak.max(later.peak);
        self.non_zero.merge(&later.non_zero);
    }

    pub(crate) fn encode(&self, out: &mut Writer) {
        self.sums.encode(out);
        (self.peak, self.non_zero).encode(out);
    }

    pub(crate) fn decode(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { sums: Sums::decode(input)?, peak: input.f64()?, non_zero: input.u64()? })
    }
}

#[inline(always)]
fn by_halves(mut lanes: [f64; LANES], join: impl Fn(f64, f64) -> f64) -> f64 {
    for half in [8, 4, 2, 1] {
        for i in 0..half {
            lanes[i] = join(lanes[i], lanes[i + half]);
        }
    }
    lanes[0]
}
