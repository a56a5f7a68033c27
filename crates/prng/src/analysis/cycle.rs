//! Periods, by number theory and by search.

use super::primes::prime_powers;
use crate::Error;
use crate::textbook::Lcg;

/// The shape of a sequence of states: a tail that never comes back, and then a cycle for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    tail: u64,
    period: u128,
}

impl Cycle {
    /// The steps before the cycle is entered: 0 if the first state comes back.
    pub fn tail(&self) -> u64 {
        self.tail
    }

    /// The length of the cycle.
    pub fn period(&self) -> u128 {
        self.period
    }
}

/// The exact cycle of a congruential generator from its present state. It factors the modulus and
/// does not walk the sequence, so any generator will do.
///
/// ```
/// use prng::{analysis::period, textbook::Lcg};
///
/// let knuth = Lcg::new(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, 1 << 64, 0)?;
/// assert_eq!(period(&knuth).period(), 1 << 64);
/// # Ok::<(), prng::Error>(())
/// ```
pub fn period(lcg: &Lcg) -> Cycle {
    let after = |lcg: &Lcg, steps| {
        let mut moved = lcg.clone();
        moved.advance(steps);
        moved
    };
    // Modulo a prime power pᵉ of m, the sequence is constant after e ≤ 64 steps if p divides a.
    // Otherwise it is a cycle, whose length divides pᵉ if a ≡ 1 (mod p), and φ(pᵉ) if not.
    let mut period: u128 = prime_powers(lcg.modulus())
        .map(|(prime, power)| match lcg.multiplier() % prime {
            0 => 1,
            1 => power,
            _ => power - power / u128::from(prime),
        })
        .product();
    let settled = after(lcg, 64);
    for prime in prime_powers(period).map(|(prime, _)| u128::from(prime)) {
        while period.is_multiple_of(prime) && after(&settled, period / prime) == settled {
            period /= prime;
        }
    }
    let tail = tail(lcg.clone(), after(lcg, period), |lcg| lcg.advance(1));
    Cycle { tail, period }
}

/// Finds the cycle of any state under `step`, by Brent's method (1980), keeping two states only.
///
/// It always succeeds if the tail and the period add up to at most `limit`, and gives up after
/// fewer than 3·`limit` steps. `step` must depend on the state alone; what it returns is ignored.
///
/// ```
/// use prng::{analysis::find_cycle, textbook::MiddleSquare};
///
/// let cycle = find_cycle(&MiddleSquare::new(4, 6239)?, MiddleSquare::next_state, 10_000)?;
/// assert_eq!((cycle.tail(), cycle.period()), (107, 4));
/// # Ok::<(), prng::Error>(())
/// ```
///
/// # Errors
/// If it gives up.
pub fn find_cycle<S: Clone + PartialEq, T>(
    start: &S,
    step: impl Fn(&mut S) -> T,
    limit: u64,
) -> Result<Cycle, Error> {
    let mut runner = start.clone();
    let mut window = 1u64;
    let period = loop {
        let mark = runner.clone();
        let returned = (1..=window.min(limit)).find(|_| {
            step(&mut runner);
            runner == mark
        });
        match returned {
            Some(period) => break period,
            None if window >= limit => return Err(Error::NoCycle { limit }),
            None => window = window.saturating_mul(2),
        }
    };
    let mut ahead = start.clone();
    for _ in 0..period {
        step(&mut ahead);
    }
    Ok(Cycle { tail: tail(start.clone(), ahead, step), period: period.into() })
}

/// The steps until two states that are one period apart meet.
fn tail<S: PartialEq, T>(mut behind: S, mut ahead: S, step: impl Fn(&mut S) -> T) -> u64 {
    let mut steps = 0;
    while behind != ahead {
        step(&mut behind);
        step(&mut ahead);
        steps += 1;
    }
    steps
}
