//! The header and the checksum around a generator's fields.
//!
//! Both directions stream, because without an allocator there is nowhere to gather the bytes.

use crate::Error;

const MAGIC: [u8; 4] = *b"ULAM";
const VERSION: u8 = 1;
/// The magic bytes, the version, the tag, the length and the checksum.
pub(super) const FRAME_LEN: usize = 4 + 1 + 1 + 4 + 4;

/// The generator of each tag, from 1 on. Tags are permanent.
const NAMES: [&str; 18] = [
    "DefaultRng",
    "Xoshiro256PlusPlus",
    "SplitMix64",
    "Pcg64",
    "Pcg64Dxsm",
    "Philox4x32",
    "Mrg32k3a",
    "Mt19937",
    "Mt19937_64",
    "Dsfmt19937",
    "Recurrence",
    "Lcg",
    "MiddleSquare",
    "SeedSequence",
    "NumPy",
    "NumPyLegacy",
    "R",
    "Julia16",
];

/// Why fields are no state of their generator.
pub(super) type Forbidden = &'static str;

/// The fields of a generator. Other crates cannot name this trait, which seals `SaveState`.
pub trait Fields: Sized {
    #[doc(hidden)]
    const TAG: u8;
    #[doc(hidden)]
    const FIELDS_LEN: usize;

    #[doc(hidden)]
    fn write_fields(&self, out: &mut Writer<'_>);

    /// Reads the fields, which may be any bytes at all: the checksum is tested afterwards.
    #[doc(hidden)]
    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Forbidden>;
}

/// An integer of the format.
pub(super) trait Integer: Copy {
    fn put(self, out: &mut Writer<'_>);
    fn take(input: &mut Reader<'_>) -> Self;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            fn put(self, out: &mut Writer<'_>) {
                let bytes = self.to_le_bytes();
                out.crc = bytes.into_iter().fold(out.crc, crc_step);
                (out.sink)(&bytes);
            }

            fn take(input: &mut Reader<'_>) -> Self {
                Self::from_le_bytes(core::array::from_fn(|_| input.byte()))
            }
        }
    )*};
}
integers!(u8, u32, u64, u128);

/// The CRC-32 of some bytes and one more, from that of the bytes.
fn crc_step(crc: u32, byte: u8) -> u32 {
    const REVERSED_POLYNOMIAL: u32 = 0xedb8_8320;
    !(0..8).fold(!crc ^ u32::from(byte), |rest, _| rest >> 1 ^ ((rest & 1) * REVERSED_POLYNOMIAL))
}

#[allow(missing_debug_implementations)]
pub struct Writer<'a> {
    sink: &'a mut dyn FnMut(&[u8]),
    crc: u32,
}

impl Writer<'_> {
    pub(super) fn put<T: Integer>(&mut self, values: &[T]) {
        values.iter().for_each(|value| value.put(self));
    }
}

/// Past the end of its input it gives zeros, and `found` falls behind `asked`.
#[allow(missing_debug_implementations)]
pub struct Reader<'a> {
    bytes: core::iter::Fuse<&'a mut dyn Iterator<Item = u8>>,
    crc: u32,
    asked: usize,
    found: usize,
}

impl Reader<'_> {
    pub(super) fn take<T: Integer, const N: usize>(&mut self) -> [T; N] {
        core::array::from_fn(|_| T::take(self))
    }

    fn byte(&mut self) -> u8 {
        self.asked += 1;
        let Some(byte) = self.bytes.next() else { return 0 };
        self.found += 1;
        self.crc = crc_step(self.crc, byte);
        byte
    }
}

pub(super) fn write<G: Fields>(rng: &G, sink: &mut dyn FnMut(&[u8])) {
    let mut out = Writer { sink, crc: 0 };
    out.put(&MAGIC);
    out.put(&[VERSION, G::TAG]);
    out.put(&[G::FIELDS_LEN as u32]);
    rng.write_fields(&mut out);
    out.put(&[out.crc]);
}

pub(super) fn read<G: Fields>(bytes: &mut dyn Iterator<Item = u8>) -> Result<G, Error> {
    let generator = NAMES[usize::from(G::TAG) - 1];
    let needed = FRAME_LEN + G::FIELDS_LEN;
    let wrong_length = |found| Error::StateLength { generator, found, needed };
    let foreign = |found| Error::ForeignState { generator, found };
    let mut input = Reader { bytes: bytes.fuse(), crc: 0, asked: 0, found: 0 };

    let magic: [u8; 4] = input.take();
    if magic[..input.found] != MAGIC[..input.found] {
        return Err(foreign("no saved state"));
    }
    let ([version, tag], [len]): ([u8; 2], [u32; 1]) = (input.take(), input.take());
    if input.found < input.asked {
        return Err(wrong_length(input.found));
    }
    if version != VERSION {
        return Err(Error::StateVersion { generator, found: version, supported: VERSION });
    }
    if tag != G::TAG {
        let name = NAMES.get(usize::from(tag).wrapping_sub(1));
        return Err(foreign(name.unwrap_or(&"an unknown generator")));
    }
    if len != G::FIELDS_LEN as u32 {
        return Err(foreign("a state of another size"));
    }

    let fields_end = input.asked + G::FIELDS_LEN;
    let rng = G::read_fields(&mut input);
    while input.asked < fields_end {
        input.byte();
    }
    let (crc, [stored_crc]) = (input.crc, input.take::<u32, 1>());
    match input.found + input.bytes.count() {
        found if found != needed => Err(wrong_length(found)),
        _ if crc != stored_crc => Err(Error::DamagedState { generator }),
        _ => rng.map_err(|reason| Error::ForbiddenState { generator, reason }),
    }
}
