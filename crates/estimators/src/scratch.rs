//! Working memory for closures.

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::ops::{Deref, DerefMut};
use thread_local::ThreadLocal;

/// Working memory that each thread makes once and then reuses, so that a sample need not allocate.
/// The closure of any method can borrow it.
///
/// Which samples share a thread depends on timing. A value must therefore not depend on what an
/// earlier sample left in the memory.
///
/// ```
/// use estimators::{MonteCarlo, Scratch, prng::fill_uniform};
///
/// // The third of nine uniform values in order has the mean 3/10.
/// let scratch = Scratch::new(|| vec![0.0; 9]);
/// let third = MonteCarlo::new(42).samples(10_000).simulate(|rng| {
///     let mut values = scratch.get();
///     fill_uniform(rng, &mut values);
///     values.sort_by(f64::total_cmp);
///     values[2]
/// })?;
/// assert!((third.mean() - 0.3).abs() < 4.0 * third.std_error());
/// # Ok::<(), estimators::Error>(())
/// ```
pub struct Scratch<T: Send, F = fn() -> T> {
    make: F,
    slots: ThreadLocal<Slot<T>>,
}

/// Threads write to their slots at every sample, so no two may share a cache line.
#[repr(align(128))]
struct Slot<T>(RefCell<T>);

impl<T: Send, F: Fn() -> T> Scratch<T, F> {
    /// Memory that a thread makes by calling `make`, when it first asks for it.
    pub fn new(make: F) -> Self {
        Self { make, slots: ThreadLocal::new() }
    }

    /// This thread's memory, until the result is dropped. If the thread already holds it, the
    /// result is fresh memory instead.
    #[inline]
    pub fn get(&self) -> impl DerefMut<Target = T> + '_ {
        match self.slots.get_or(|| Slot(RefCell::new((self.make)()))).0.try_borrow_mut() {
            Ok(own) => Loan::Own(own),
            Err(_) => Loan::Fresh(Box::new((self.make)())),
        }
    }
}

/// The clone makes memory of its own.
impl<T: Send, F: Fn() -> T + Clone> Clone for Scratch<T, F> {
    fn clone(&self) -> Self {
        Self::new(self.make.clone())
    }
}

impl<T: Send, F> fmt::Debug for Scratch<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").finish_non_exhaustive()
    }
}

enum Loan<'a, T> {
    Own(RefMut<'a, T>),
    Fresh(Box<T>),
}

impl<T> Deref for Loan<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Own(memory) => memory,
            Self::Fresh(memory) => memory,
        }
    }
}

impl<T> DerefMut for Loan<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        match self {
            Self::Own(memory) => memory,
            Self::Fresh(memory) => memory,
        }
    }
}
