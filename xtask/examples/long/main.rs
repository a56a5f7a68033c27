//! The long tests of every law, printed as Markdown. `cargo xtask long` runs this in release.
//!
//! With an argument, only the laws whose name contains it are tested.

mod cells;
mod laws;

use anyhow::{Result, ensure};
use cells::{BATCH, Cells};
use dist_core::{Cdf, ParameterError, Point, Sampler, Support};
use prng::{DefaultRng, Seed};

const SEED: u64 = 42;

/// A p-value below this is a failure. A few hundred of them raise a false alarm once in 300 seeds.
const LEVEL: f64 = 1e-5;

/// How many values are drawn, and into how many equal parts the body of their law is cut.
#[derive(Clone, Copy)]
struct Size {
    draws: u64,
    body: u32,
}

const USUAL: Size = Size { draws: 100_000_000, body: 900 };
const LONGEST: Size = Size { draws: 10_000_000_000, body: 4000 };

/// Prints a row for each test, and keeps the names of those that failed.
struct Run {
    filter: String,
    /// Whether the samplers from here on are wrong on purpose, and so must be rejected.
    controls: bool,
    /// The head of the table, until a row has been printed under it.
    head: Option<String>,
    tested: usize,
    failures: Vec<String>,
}

impl Run {
    fn section(&mut self, title: &str) {
        self.head = Some(format!(
            "\n### {title}\n\n| law | cells | chi-square p | tails p | result |\n\
             | --- | ---: | ---: | ---: | --- |"
        ));
    }

    /// Tests a law's draws against its own distribution function.
    fn law<X: Point + Default, L>(&mut self, name: &str, law: L) -> Result<()>
    where
        L: Sampler<Value = X> + Cdf<X> + Support<X>,
    {
        self.sampler(name, &law, &law)
    }

    /// Tests a sampler against the distribution function of `law`.
    fn sampler<X: Point + Default>(
        &mut self,
        name: &str,
        sampler: impl Sampler<Value = X>,
        law: &(impl Cdf<X> + Support<X>),
    ) -> Result<()> {
        self.test(
            name,
            USUAL,
            || Cells::new(law, USUAL.body, USUAL.draws, &[]),
            &mut fill(sampler),
        )?;
        Ok(())
    }

    /// Tests a `statistic` of vectors of `N` elements, which `draw` writes one after the other.
    fn vectors<const N: usize, T: Copy + Default, X: Point>(
        &mut self,
        name: &str,
        draw: impl Fn(&mut DefaultRng, &mut [T]) -> Result<(), ParameterError>,
        statistic: impl Fn([T; N]) -> X,
        law: &(impl Cdf<X> + Support<X>),
    ) -> Result<()> {
        let mut vectors = vec![[T::default(); N]; BATCH];
        let cells = || Cells::new(law, USUAL.body, USUAL.draws, &[]);
        self.test(name, USUAL, cells, &mut |rng, out| {
            draw(rng, vectors.as_flattened_mut())?;
            out.iter_mut().zip(&vectors).for_each(|(slot, &x)| *slot = statistic(x).to_f64());
            Ok(())
        })?;
        Ok(())
    }

    /// The longest test, followed by the counts beyond the `marks`.
    fn longest<L>(&mut self, name: &str, law: L, marks: &[f64]) -> Result<()>
    where
        L: Sampler<Value = f64> + Cdf + Support,
    {
        self.section(&format!("{name}: 10¹⁰ draws"));
        let cells = || Cells::new(&law, LONGEST.body, LONGEST.draws, marks);
        let Some(cells) = self.test(name, LONGEST, cells, &mut fill(&law))? else { return Ok(()) };
        println!("\n| tail | expected | found |\n| --- | ---: | ---: |");
        for (cut, below) in cells.cumulative().filter(|(cut, _)| marks.contains(&cut.x)) {
            let (side, p, found) = if cut.cdf < cut.sf {
                ("below", cut.cdf, below)
            } else {
                ("above", cut.sf, LONGEST.draws - below)
            };
            println!("| {side} {} | {:.1} | {found} |", cut.x, p * LONGEST.draws as f64);
        }
        Ok(())
    }

    fn test(
        &mut self,
        name: &str,
        size: Size,
        cells: impl FnOnce() -> Cells,
        draw: &mut dyn FnMut(&mut DefaultRng, &mut [f64]) -> Result<()>,
    ) -> Result<Option<Cells>> {
        if !name.contains(&self.filter) {
            return Ok(None);
        }
        // A row's stream depends on its name alone, so the other rows do not move it.
        let mut rng = name.bytes().fold(Seed::new(SEED), |seed, b| seed.child(b.into())).rng();
        let (mut cells, mut values) = (cells(), [0.0; BATCH]);
        for _ in 0..size.draws / BATCH as u64 {
            draw(&mut rng, &mut values)?;
            cells.add(&values);
        }

        let (body, tails) = (cells.chi_square()?, cells.tails()?);
        let fits = cells.strays == 0 && body >= LEVEL && tails.is_none_or(|p| p >= LEVEL);
        if fits == self.controls {
            self.failures.push(name.to_owned());
        }
        self.tested += 1;
        if let Some(head) = self.head.take() {
            println!("{head}");
        }
        let result = match cells.strays {
            0 => if fits { "fits" } else { "rejected" }.to_owned(),
            strays => format!("{strays} draws outside the support"),
        };
        let (body, tails) = (p_value(body), tails.map_or("no tail".to_owned(), p_value));
        println!("| {name} | {} | {body} | {tails} | {result} |", cells.len());
        Ok(Some(cells))
    }
}

/// A sampler's `fill`, with its values as floats.
fn fill<X: Point + Default>(
    sampler: impl Sampler<Value = X>,
) -> impl FnMut(&mut DefaultRng, &mut [f64]) -> Result<()> {
    let mut values = vec![X::default(); BATCH];
    move |rng, out| {
        sampler.fill(rng, &mut values);
        out.iter_mut().zip(&values).for_each(|(slot, x)| *slot = x.to_f64());
        Ok(())
    }
}

fn p_value(p: f64) -> String {
    if p >= 0.001 { format!("{p:.3}") } else { format!("{p:.0e}") }
}

fn main() -> Result<()> {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut run = Run { filter, controls: false, head: None, tested: 0, failures: Vec::new() };
    laws::test_all(&mut run)?;
    ensure!(run.tested > 0, "no law's name contains `{}`", run.filter);
    ensure!(run.failures.is_empty(), "these tests failed: {}", run.failures.join("; "));
    Ok(())
}
