//! Where the lanes' uniform, normal and exponential values come from.

use super::Draw;
use dist_inverse::Exponential;
use gauss::Normal;
use lane_math::{LANES, Lanes};

/// The rows that are drawn at a time from the generator. Another count would give other values.
pub(super) const POOL_ROWS: usize = 32;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Uniform,
    Normal,
    Exponential,
}

#[repr(align(64))]
struct Pool([[f64; LANES]; POOL_ROWS]);

/// The memory of one thread.
pub(in crate::model) struct Memory {
    /// One for each [`Kind`].
    pools: [Pool; 3],
    /// For the normals of a vector, and its values.
    pub(super) rows: Vec<[f64; LANES]>,
}

impl Memory {
    pub(in crate::model) fn new() -> Box<Self> {
        let pools = [const { Pool([[0.0; LANES]; POOL_ROWS]) }; 3];
        Box::new(Self { pools, rows: Vec::new() })
    }
}

impl Draw<'_> {
    /// Whether every value must be the quantile of a uniform one.
    #[inline(always)]
    pub(super) fn is_by_inversion(&self) -> bool {
        self.input.dimension > 0 || self.input.is_mirrored
    }

    pub(super) fn generator(&mut self) -> &mut prng::DefaultRng {
        self.generator_uses += 1;
        self.input.rng
    }

    #[inline(always)]
    pub(super) fn take(&mut self, kind: Kind) -> Lanes {
        if self.used[kind as usize] >= POOL_ROWS {
            self.refill(kind);
        }
        let row = self.used[kind as usize] % POOL_ROWS;
        self.used[kind as usize] = row + 1;
        Lanes::from_array(self.memory.pools[kind as usize].0[row])
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self, kind: Kind) {
        if self.input.dimension > 0 {
            // The next coordinate may be wanted for another law, so only one row is made.
            let row = self.next_coordinates();
            let pool = &mut self.memory.pools[kind as usize].0[POOL_ROWS - 1];
            *pool = row;
            kind.invert(pool);
            self.used[kind as usize] = POOL_ROWS - 1;
            return;
        }
        let (rng, pool) = (&mut *self.input.rng, &mut self.memory.pools[kind as usize].0);
        self.used[kind as usize] = 0;
        self.generator_uses += 1;
        let values = pool.as_flattened_mut();
        if !self.input.is_mirrored {
            return kind.fill(rng, values);
        }
        // A normal value has its mirror image without inversion.
        let drawn = if matches!(kind, Kind::Normal) { Kind::Normal } else { Kind::Uniform };
        drawn.fill(rng, &mut values[..POOL_ROWS * LANES / 2]);
        for row in (0..POOL_ROWS).rev() {
            values.copy_within(row * LANES / 2..(row + 1) * LANES / 2, row * LANES);
            let (originals, mirrors) = values[row * LANES..][..LANES].split_at_mut(LANES / 2);
            for (mirror, x) in mirrors.iter_mut().zip(originals) {
                *mirror = if matches!(drawn, Kind::Normal) { -*x } else { 1.0 - *x };
            }
        }
        if matches!(kind, Kind::Exponential) {
            kind.invert(values);
        }
    }

    /// The next coordinate of each lane's point. Lanes beyond the last sample repeat its point.
    fn next_coordinates(&mut self) -> [f64; LANES] {
        let (input, axis, mut row) = (&mut self.input, self.drawn, [0.0; LANES]);
        self.drawn = axis.saturating_add(1);
        if axis >= input.dimension {
            // The run will fail. Until then, a loop that waits for some value must get it.
            prng::fill_uniform_open(input.rng, &mut row);
            return row;
        }
        for (slot, &place) in row.iter_mut().zip(&self.places) {
            *slot = input.points[place.min(self.next - 1) * input.stride + axis];
        }
        row
    }
}

impl Kind {
    fn fill(self, rng: &mut prng::DefaultRng, values: &mut [f64]) {
        match self {
            Self::Uniform => prng::fill_uniform_open(rng, values),
            Self::Normal => Normal::standard().fill(rng, values),
            Self::Exponential => Exponential::standard().fill(rng, values),
        }
    }

    /// Turns uniform values into the law's quantiles.
    fn invert(self, values: &mut [f64]) {
        match self {
            Self::Uniform => {}
            Self::Normal => special_fns::slice::normal_quantile(values),
            Self::Exponential => {
                values.iter_mut().for_each(|u| *u = -*u);
                special_fns::slice::ln_1p(values);
                values.iter_mut().for_each(|x| *x = -*x);
            }
        }
    }
}
