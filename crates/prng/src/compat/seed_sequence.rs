//! NumPy's hash from entropy to states.

/// The start and the multiplier of the constant that hashes entropy into the pool.
const INPUT_HASH: (u32, u32) = (0x43b0_d7e5, 0x931e_8875);
/// The same for hashing the pool into a state.
const OUTPUT_HASH: (u32, u32) = (0x8b51_f9dd, 0x58f3_8ded);
const MIX_MULTIPLIERS: (u32, u32) = (0xca01_f9dd, 0x4973_f715);

/// NumPy's `SeedSequence`, with its default pool of four words.
///
/// ```
/// use prng::compat::{NumPy, SeedSequence};
///
/// // [default_rng(s) for s in SeedSequence(42).spawn(2)]
/// let mut root = SeedSequence::new(42);
/// let workers = [(); 2].map(|()| NumPy::from_seed_sequence(root.spawn()));
/// assert_eq!(workers[1], NumPy::from_seed_sequence(root.child(1)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeedSequence {
    // NumPy hashes the entropy and then the spawn key word by word, so a child needs only the
    // state in which its parent's hash ended.
    pub(crate) pool: [u32; 4],
    pub(crate) constant: u32,
    pub(crate) spawned: u64,
}

impl SeedSequence {
    /// `SeedSequence(entropy)` for an integer.
    pub fn new(entropy: u128) -> Self {
        super::with_digits(entropy, Self::from_array)
    }

    /// `SeedSequence(entropy)` for a list of integers below 2³². A larger integer is the list of
    /// its 32-bit digits, the lowest first.
    pub fn from_array(entropy: &[u32]) -> Self {
        let mut sequence = Self { pool: [0; 4], constant: INPUT_HASH.0, spawned: 0 };
        for i in 0..4 {
            let word = entropy.get(i).copied().unwrap_or(0);
            sequence.pool[i] = hash(word, &mut sequence.constant, INPUT_HASH.1);
        }
        for source in 0..4 {
            for target in (0..4).filter(|&target| target != source) {
                sequence.mix(target, sequence.pool[source]);
            }
        }
        sequence.absorb(entropy.get(4..).unwrap_or_default());
        sequence
    }

    /// The sequence whose `spawn_key` is this one's with `index` appended.
    #[must_use]
    pub fn child(&self, index: u64) -> Self {
        let mut child = Self { spawned: 0, ..*self };
        super::with_digits(index.into(), |digits| child.absorb(digits));
        child
    }

    /// The next child. Calling this n times gives those of `spawn(n)`.
    #[must_use]
    pub fn spawn(&mut self) -> Self {
        let child = self.child(self.spawned);
        self.spawned = self.spawned.wrapping_add(1);
        child
    }

    /// Fills `out` with `generate_state(len(out))`.
    pub fn generate_state(&self, out: &mut [u32]) {
        let mut constant = OUTPUT_HASH.0;
        for (slot, &word) in out.iter_mut().zip(self.pool.iter().cycle()) {
            *slot = hash(word, &mut constant, OUTPUT_HASH.1);
        }
    }

    fn absorb(&mut self, words: &[u32]) {
        for &word in words {
            (0..4).for_each(|target| self.mix(target, word));
        }
    }

    fn mix(&mut self, target: usize, word: u32) {
        let hashed = hash(word, &mut self.constant, INPUT_HASH.1);
        let mixed = (self.pool[target].wrapping_mul(MIX_MULTIPLIERS.0))
            .wrapping_sub(hashed.wrapping_mul(MIX_MULTIPLIERS.1));
        self.pool[target] = mixed ^ mixed >> 16;
    }
}

fn hash(word: u32, constant: &mut u32, multiplier: u32) -> u32 {
    let masked = word ^ *constant;
    *constant = constant.wrapping_mul(multiplier);
    let product = masked.wrapping_mul(*constant);
    product ^ product >> 16
}
