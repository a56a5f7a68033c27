//! Buffers that start on a cache line, so that no vector of their elements straddles two.

use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;

/// A slice of fixed length. Its alignment is a matter of speed alone.
#[derive(Debug)]
pub(crate) struct Aligned<T> {
    /// The slice is the end of this.
    storage: Vec<T>,
    padding: usize,
}

impl<T: Copy + Default> Aligned<T> {
    pub(crate) fn zeros(len: usize) -> Self {
        let mut storage = vec![T::default(); len + CACHE_LINE / size_of::<T>()];
        let padding = storage.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        storage.truncate(padding + len);
        Self { storage, padding }
    }

    pub(crate) fn copy_of(values: &[T]) -> Self {
        let mut copy = Self::zeros(values.len());
        copy.copy_from_slice(values);
        copy
    }
}

impl<T: Copy + Default> Clone for Aligned<T> {
    fn clone(&self) -> Self {
        Self::copy_of(self)
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.padding..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.padding..]
    }
}
