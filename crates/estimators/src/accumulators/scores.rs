//! The scores of samples in bins, with those of one sample in one bin added up.

/// What a sample has scored in a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Score {
    pub(crate) bin: u32,
    /// The place of the sample in its batch.
    pub(crate) place: u32,
    pub(crate) value: f64,
}

/// The size of the table that finds a bin's score. It stays in the first-level cache.
const SLOTS: usize = 1 << 12;

/// Mixes in the high bits, since the cells of a mesh lie powers of two apart.
#[inline(always)]
fn slot_of(bin: u32) -> usize {
    (bin ^ bin >> 12) as usize % SLOTS
}

/// A list of scores in runs. A run has one score for each of its bins: their sum, in their order.
#[derive(Clone, Debug)]
pub(crate) struct Scores {
    pub(crate) list: Vec<Score>,
    /// Where the open run starts.
    start: usize,
    /// Where the open run has the first bin that hashes here. Other entries are left over from
    /// earlier runs, and change nothing.
    slots: Box<[u32; SLOTS]>,
    /// The scores of the open run whose slot was taken, and whose bins may therefore repeat.
    strays: usize,
}

impl Scores {
    pub(crate) fn new() -> Self {
        Self { list: Vec::new(), start: 0, slots: Box::new([0; SLOTS]), strays: 0 }
    }

    pub(crate) fn clear(&mut self) {
        self.list.clear();
        (self.start, self.strays) = (0, 0);
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, score: Score) {
        let (slot, len) = (slot_of(score.bin), self.list.len());
        let at = self.slots[slot] as usize;
        if at.wrapping_sub(self.start) < len - self.start {
            let earlier = &mut self.list[at];
            if earlier.bin == score.bin {
                return earlier.value += score.value;
            } else if slot_of(earlier.bin) == slot {
                return self.add_stray(score.bin, score.place, score.value);
            }
        }
        self.slots[slot] = len as u32;
        self.list.push(score);
    }

    /// A whole score would be passed through memory, and the usual path would wait to read it back.
    #[cold]
    #[inline(never)]
    fn add_stray(&mut self, bin: u32, place: u32, value: f64) {
        self.list.push(Score { bin, place, value });
        self.strays += 1;
        // This keeps a run within twice its bins, however many scores it gets.
        if self.strays > SLOTS.max((self.list.len() - self.start) / 2) {
            self.join_strays();
        }
    }

    #[cold]
    fn join_strays(&mut self) {
        self.list[self.start..].sort_by_key(|score| score.bin);
        let mut end = self.start;
        for at in self.start..self.list.len() {
            let score = self.list[at];
            if end > self.start && self.list[end - 1].bin == score.bin {
                self.list[end - 1].value += score.value;
            } else {
                (self.list[end], self.slots[slot_of(score.bin)]) = (score, end as u32);
                end += 1;
            }
        }
        self.list.truncate(end);
        self.strays = 0;
    }

    /// Ends the open run, and opens another.
    #[inline(always)]
    pub(crate) fn end_run(&mut self) {
        if self.strays > 0 {
            self.join_strays();
        }
        self.start = self.list.len();
    }
}
