//! Probability distributions of one number: the named laws, laws from a density, a CDF or a table
//! of your own, and wrappers that truncate, mix or transform them. Laws of vectors and paths that
//! are made of normal values are in [`gaussian`](crate::gaussian).
//!
//! ```
//! use ulam::laws::{Cdf, Poisson};
//! use ulam::random::{DefaultRng, SeedableRng};
//!
//! let (law, mut counts) = (Poisson::new(30.0)?, [0; 100]);
//! law.fill(&mut DefaultRng::seed_from_u64(42), &mut counts);
//! assert!(counts.iter().all(|&count| law.sf(count) > 1e-9));
//! # Ok::<(), ulam::ParameterError>(())
//! ```

pub use dist_core::*;
pub use dist_inverse::*;
pub use dist_rejection::*;
pub use gauss::*;
