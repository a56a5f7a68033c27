//! The line of a law: in bulk at each vector level and buffer length, and one value at a time.

use crate::{BULK, Board, Row};
use dist_core::Sampler;
use prng::simd::Level;
use rand::distr::Distribution;

const HEAD: &str = "law | Ulam, ns | fastest peer, ns | ratio | ratio to each peer \
                    | AVX2 | 10⁷ | SSE2 | 16 | single";

/// Adds a peer to a row that fills so many values.
type AddPeer<'a> = Box<dyn Fn(Row<'a>, usize) -> Row<'a> + 'a>;

/// A law with its peers. AVX2 and 10⁷ values are held against the fastest peer; SSE2, 16 values and
/// single draws against rand_distr.
#[must_use = "a law is timed by `run`"]
pub struct Law<'a, S> {
    board: &'a Board,
    name: String,
    ours: S,
    lead: f64,
    peers: Vec<AddPeer<'a>>,
    /// rand_distr in bulk, and one value at a time.
    rand: Option<[AddPeer<'a>; 2]>,
}

impl<S> std::fmt::Debug for Law<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Law").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Board {
    /// The line of a law. Its rows are `name` followed by `: bulk`, `: AVX2`, `: 1e7`, `: SSE2`,
    /// `: 16` and `: single`.
    pub fn law<S>(&self, name: &str, ours: S) -> Law<'_, S> {
        Law { board: self, name: name.to_owned(), ours, lead: 2.0, peers: Vec::new(), rand: None }
    }
}

impl<'a, S: Sampler<Value: Clone + Default + 'a> + Clone + 'a> Law<'a, S> {
    /// Sets how many times faster than the fastest peer Ulam should be in bulk. It is 2 otherwise.
    pub fn lead(self, ratio: f64) -> Self {
        Self { lead: ratio, ..self }
    }

    /// Adds the peer or peers that `add` puts on a row of the given length.
    pub fn with(mut self, add: impl Fn(Row<'a>, usize) -> Row<'a> + 'a) -> Self {
        self.peers.push(Box::new(add));
        self
    }

    /// Adds rand_distr's law, and how many times faster Ulam should be in bulk.
    pub fn rand<T: Clone + Default + 'a>(
        mut self,
        law: impl Distribution<T> + Clone + 'a,
        target: f64,
    ) -> Self {
        let single = law.clone();
        self.rand = Some([
            Box::new(move |row, len| row.rand_fill("rand_distr", len, law.clone()).target(target)),
            Box::new(move |row, _| row.rand_single("rand_distr", single.clone())),
        ]);
        self
    }

    /// Adds statrs's law, which draws on rand's `SmallRng` too.
    pub fn statrs<T: Clone + Default + 'a>(self, law: impl Distribution<T> + Clone + 'a) -> Self {
        self.with(move |row, len| row.rand_fill("statrs", len, law.clone()))
    }

    /// See [`Row::numpy`].
    pub fn numpy(self, call: &'a str) -> Self {
        self.with(move |row, len| row.numpy(len, call))
    }

    /// See [`Row::mkl`].
    pub fn mkl(self, function: &'a str, method: u32, parameters: &'a str) -> Self {
        self.with(move |row, len| row.mkl(len, function, method, parameters))
    }

    /// See [`Row::stochastic`].
    pub fn stochastic(self, law: &'a str) -> Self {
        self.with(move |row, len| row.stochastic(len, law))
    }

    /// Times the rows that the command line does not filter out, and prints the line.
    pub fn run(self) {
        let Self { board, name, ours, .. } = &self;
        let (rand_bulk, rand_single) = self.rand.as_ref().map(|[a, b]| (a, b)).unzip();
        let fill = |label: &str, len, level, peers: &[AddPeer<'a>]| {
            Level::available().find(|&available| available == level)?;
            let row = board.fill(&format!("{name}: {label}"), len, ours.clone()).level(level);
            rand_bulk.into_iter().chain(peers).fold(row, |row, add| add(row, len)).measure()
        };
        let single = |add: &AddPeer<'a>| {
            add(board.single(&format!("{name}: single"), ours.clone()), BULK).measure()
        };

        let widest = Level::current();
        let bulk = fill("bulk", BULK, widest, &self.peers);
        let others = [
            (fill("AVX2", BULK, Level::Avx2, &self.peers), 1.0),
            (fill("1e7", 10_000_000, widest, &self.peers), 1.0),
            (rand_bulk.and_then(|_| fill("SSE2", BULK, Level::Sse2, &[])), 0.7),
            (rand_bulk.and_then(|_| fill("16", 16, widest, &[])), 1.0),
            (rand_single.and_then(single), 1.0),
        ];
        if bulk.is_none() && others.iter().all(|(timings, _)| timings.is_none()) {
            return;
        }
        let bulk = bulk.map_or(" | | | ".to_owned(), |timings| timings.cells(Some(self.lead)));
        let ratios = others.map(|(timings, target)| {
            timings.and_then(|t| Some(t.ratio(t.fastest()?, Some(target)))).unwrap_or_default()
        });
        board.print(HEAD, &format!("{name} | {bulk} | {}", ratios.join(" | ")));
    }
}
