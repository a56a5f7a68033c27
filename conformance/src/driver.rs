//! The driver: its settings, and the checks of a law's draws.

use crate::subject::{Rank, Subject, Typed};
use crate::{Bits, Case, Counting, Stuck, fit, functions};
use dist_core::{Cdf, Density, Mass, Moments, Point, Quantile, Sampler, Support};
use prng::{DefaultRng, SeedableRng};
use std::fmt::{self, Debug};

/// Puts one law through every check. A check that fails panics, and the law is then printed.
#[must_use = "the checks are made by `run` or `sanity`"]
pub struct Driver<'a> {
    pub(crate) law: Box<dyn Subject + 'a>,
    pub(crate) tolerance: f64,
    pub(crate) u_error: f64,
    case: Option<&'a Case>,
    draws: usize,
    words: Option<usize>,
    textbook_loop: bool,
    may_overflow: bool,
}

impl<'a> Driver<'a> {
    /// The driver for a law with a density.
    pub fn continuous<L>(law: &'a L) -> Self
    where
        L: Sampler<Value = f64> + Density + Cdf + Quantile + Moments + Support + Debug,
    {
        Self::new(Box::new(Typed { law, density: [L::pdf, L::ln_pdf], nan: Some(f64::NAN) }))
    }

    /// The driver for a law on integers.
    pub fn discrete<L, K: Point + Bits + Ord + 'a>(law: &'a L) -> Self
    where
        L: Sampler<Value = K> + Mass<K> + Cdf<K> + Quantile<K> + Moments + Support<K> + Debug,
    {
        Self::new(Box::new(Typed { law, density: [L::pmf, L::ln_pmf], nan: None }))
    }

    fn new(law: Box<dyn Subject + 'a>) -> Self {
        Self {
            law,
            tolerance: 1e-13,
            u_error: 0.0,
            case: None,
            draws: 200_000,
            words: None,
            textbook_loop: false,
            may_overflow: false,
        }
    }

    /// Compares the functions, moments and support with a case of a reference table.
    pub fn reference(mut self, case: &'a Case) -> Self {
        self.case = Some(case);
        self
    }

    /// Sets the relative error allowed where conditioning does not forbid it; 1e-13 by default.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// For a law that inverts its CDF only approximately: the absolute error allowed in u.
    pub fn u_error(mut self, u_error: f64) -> Self {
        self.u_error = u_error;
        self
    }

    /// Sets the size of the sample for the fit test; 200,000 by default.
    pub fn draws(mut self, draws: usize) -> Self {
        self.draws = draws;
        self
    }

    /// Sets the words that each value must take. By default it may be any fixed number.
    pub fn words(mut self, words: usize) -> Self {
        self.words = Some(words);
        self
    }

    /// For a sampler that retries on the caller's generator: its words are not counted, and it
    /// gets no stuck generator.
    pub fn textbook_loop(mut self) -> Self {
        self.textbook_loop = true;
        self
    }

    /// For a law with weight beyond the largest float: its draws may be infinite.
    pub fn may_overflow(mut self) -> Self {
        self.may_overflow = true;
        self
    }

    /// Makes every check. The statistical ones raise a false alarm for at most one law in 10⁵.
    pub fn run(self) {
        self.check_functions_and_words();
        functions::bulk_quantiles(&*self.law);
        self.law.assert_fill_equals_sample();
        let sample = self.sample(self.draws);
        fit::assert_fit(&*self.law, &sample);
        fit::assert_moments(&*self.law, &sample);
    }

    /// Makes the quick checks, which suit [`extremes`](crate::extremes): the functions agree with
    /// each other to 1e-9, and a few draws, from stuck generators too, agree with them.
    pub fn sanity(mut self) {
        self.tolerance = self.tolerance.max(1e-9);
        self.check_functions_and_words();
        fit::assert_rough_fit(&*self.law, &self.sample(300));
    }

    fn check_functions_and_words(&self) {
        if let Some(case) = self.case {
            functions::reference(self, case);
        }
        functions::edges(self);
        functions::inverses(self);
        if !self.textbook_loop {
            self.check_words();
            self.check_stuck_generators();
        }
    }

    fn sample(&self, count: usize) -> Vec<Rank> {
        let sample = self.law.draw(&mut DefaultRng::seed_from_u64(1), count);
        self.assert_in_support(&sample);
        sample
    }

    fn assert_in_support(&self, sample: &[Rank]) {
        let (mut low, mut high) = self.law.ends();
        if self.law.is_continuous() && !self.may_overflow {
            (low, high) = (low.max(f64::MIN.ordinal()), high.min(f64::MAX.ordinal()));
        }
        if let Some(&x) = sample.iter().find(|&&x| x < low || x > high) {
            panic!("the draw {} is infinite or outside the support", self.law.number(x));
        }
    }

    fn check_words(&self) {
        let mut rng = Counting::new(DefaultRng::seed_from_u64(3));
        self.law.draw_one(&mut rng);
        let words = self.words.unwrap_or(rng.words);
        assert_eq!(rng.words, words, "words for one value");
        self.law.draw(&mut rng, 299);
        assert_eq!(rng.words, 300 * words, "words for 300 values");
    }

    fn check_stuck_generators(&self) {
        for word in [0, u64::MAX, 1, 1 << 63, u64::MAX >> 1, 0x5555_5555_5555_5555] {
            let sample = self.law.draw(&mut Stuck(word), 19);
            self.assert_in_support(&sample);
            let single = self.law.draw_one(&mut Stuck(word));
            assert!(sample.iter().all(|&x| x == single), "fill and sample differ on {word:#x}");
            if !self.law.is_continuous() {
                let ln_pmf = self.law.at(crate::Function::LnPdf, single);
                assert!(ln_pmf > f64::NEG_INFINITY, "{word:#x} draws the impossible {single}");
            }
        }
    }
}

impl Debug for Driver<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.case {
            Some(case) => write!(f, "{case}"),
            None => f.write_str(&self.law.describe()),
        }
    }
}

impl Drop for Driver<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the law was {self:?}");
        }
    }
}
