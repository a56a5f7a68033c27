//! Joe and Kuo's direction numbers. `directions.py` makes the file and describes its layout, and
//! `LICENSE-JOE-KUO` is its notice.

static PACKED: &[u8] = include_bytes!("directions.bin");

/// Direction numbers for each dimension: one for each bit of an index, and one to step past the end.
pub(super) const COUNT: usize = 53;

/// The direction numbers of each dimension in turn. Bit `k` of a number is its binary digit `k + 1`
/// after the point, so the digits that decide a scramble are the low bits.
pub(super) fn by_dimension() -> impl Iterator<Item = [u64; COUNT]> {
    let van_der_corput = std::array::from_fn(|k| 1 << k);
    let (mut bits, mut degree) = (Bits { position: 0 }, 0);
    let rest = std::iter::repeat_with(move || {
        degree += bits.take(1) as usize;
        let inner = bits.take(degree - 1);
        let mut numbers = [0; COUNT];
        for (k, number) in numbers[..degree].iter_mut().enumerate() {
            *number = (bits.take(k) << 1 | 1).reverse_bits() >> (63 - k);
        }
        for k in degree..COUNT {
            let oldest = k - degree;
            numbers[k] = (1..degree).fold(numbers[oldest] ^ numbers[oldest] << degree, |sum, j| {
                sum ^ (numbers[oldest + j] * (inner >> (j - 1) & 1))
            });
        }
        numbers
    });
    std::iter::once(van_der_corput).chain(rest).take(super::Sobol::MAX_DIMENSION)
}

struct Bits {
    position: usize,
}

impl Bits {
    /// The next `width` bits, 25 at most.
    fn take(&mut self, width: usize) -> u64 {
        let bytes = PACKED[self.position / 8..].iter().take(4);
        let window = bytes.rev().fold(0, |window, &byte| window << 8 | u64::from(byte));
        let value = window >> (self.position % 8) & ((1 << width) - 1);
        self.position += width;
        value
    }
}
