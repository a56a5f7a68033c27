//! Why a generator is bad: short periods, and points that lie on few planes.
//!
//! ```
//! use prng::analysis::{hull_dobell, period, spectral_test};
//! use prng::textbook::Lcg;
//!
//! let randu = Lcg::randu(1)?;
//! assert!(hull_dobell(&randu).is_err());
//! assert_eq!(period(&randu).period(), 1 << 29);
//! // Three outputs in a row always make 9x − 6y + z a whole number.
//! assert_eq!(spectral_test(&randu, 3)?.normal(), [9, -6, 1]);
//! # Ok::<(), prng::Error>(())
//! ```

mod cycle;
mod hull_dobell;
mod lattice;
mod primes;
mod spectral;

pub use cycle::{Cycle, find_cycle, period};
pub use hull_dobell::{HullDobellFailure, hull_dobell};
pub use spectral::{Planes, spectral_test};
