//! The encoding of files and messages: little-endian words, floats by their bits, and lists after
//! their lengths.

/// Bytes on their way to a file or to another rank. They are the same on every machine.
#[derive(Debug, Default)]
pub struct Writer(Vec<u8>);

impl Writer {
    /// Writes an integer.
    pub fn u64(&mut self, value: u64) {
        self.0.extend(value.to_le_bytes());
    }

    /// Writes all the bits of a float.
    pub fn f64(&mut self, value: f64) {
        self.u64(value.to_bits());
    }

    /// Writes the number of items, and then each by `encode`.
    pub fn list<T>(&mut self, items: &[T], encode: impl Fn(&T, &mut Self)) {
        self.u64(items.len() as u64);
        items.iter().for_each(|item| encode(item, self));
    }

    /// Writes a list of floats.
    pub fn f64s(&mut self, values: &[f64]) {
        self.list(values, |&value, out| out.f64(value));
    }

    /// Writes a list of bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.u64(bytes.len() as u64);
        self.0.extend(bytes);
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}

/// Reads what a [`Writer`] wrote. Every method gives `None` if the input ends too soon.
#[derive(Debug)]
pub struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The bytes that are left.
    pub(crate) fn rest(self) -> &'a [u8] {
        self.0
    }

    /// Reads an integer.
    pub fn u64(&mut self) -> Option<u64> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*word))
    }

    /// Reads a float.
    pub fn f64(&mut self) -> Option<f64> {
        self.u64().map(f64::from_bits)
    }

    /// A length, which cannot exceed the bytes that are left. So a false one allocates nothing.
    fn length(&mut self) -> Option<usize> {
        usize::try_from(self.u64()?).ok().filter(|&len| len <= self.0.len())
    }

    /// Reads a list, each of whose items takes at least one byte.
    pub fn list<T>(&mut self, decode: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.length()?).map(|_| decode(self)).collect()
    }

    /// Reads a list of floats.
    pub fn f64s(&mut self) -> Option<Vec<f64>> {
        self.list(Self::f64)
    }

    /// Reads a list of bytes.
    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let len = self.length()?;
        self.0.split_off(..len)
    }

    pub(crate) fn text(&mut self) -> Option<String> {
        str::from_utf8(self.bytes()?).ok().map(str::to_owned)
    }
}
