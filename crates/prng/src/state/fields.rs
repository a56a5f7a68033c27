//! The fields of each generator, and the states that it cannot be in.

use super::frame::{Fields, Forbidden, Integer, Reader, Writer};
use crate::compat::{Julia16, NumPy, NumPyLegacy, R, SeedSequence};
use crate::lanes::LANES;
use crate::mersenne::{Twister, Word};
use crate::modular::{Modulus, Rule, Term, gcd};
use crate::textbook::{Lcg, MiddleSquare, Recurrence};
use crate::{
    DefaultRng, Dsfmt19937, Mrg32k3a, Mt19937, Mt19937_64, Pcg64, Pcg64Dxsm, Philox4x32,
    SplitMix64, Xoshiro256PlusPlus, dsfmt,
};

const ALL_ZEROS: Forbidden = "it is all zeros";
const BAD_POSITION: Forbidden = "its position is out of range";

/// One row of the format's table: the tag, the length, and how the fields are written and read.
macro_rules! fields {
    (
        $(const $order:ident;)? $generator:ty, $tag:literal, $len:expr,
        |$rng:ident, $out:ident| $write:expr,
        |$input:ident| $read:expr
    ) => {
        impl$(<const $order: usize>)? Fields for $generator {
            const TAG: u8 = $tag;
            const FIELDS_LEN: usize = $len;

            fn write_fields(&self, $out: &mut Writer<'_>) {
                let $rng = self;
                $write
            }

            fn read_fields($input: &mut Reader<'_>) -> Result<Self, Forbidden> {
                $read
            }
        }
    };
    ($generator:ty, $tag:literal, as $inner:ty) => {
        fields!(
            $generator,
            $tag,
            <$inner>::FIELDS_LEN,
            |rng, out| rng.0.write_fields(out),
            |input| <$inner>::read_fields(input).map(Self)
        );
    };
}

fn require(holds: bool, otherwise: Forbidden) -> Result<(), Forbidden> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// Reads how many of `len` words are spent.
fn read_used(input: &mut Reader<'_>, len: usize) -> Result<usize, Forbidden> {
    let used = u32::take(input);
    require((1..=len as u32).contains(&used), BAD_POSITION).map(|()| used as usize)
}

fields!(
    DefaultRng,
    1,
    LANES * Xoshiro256PlusPlus::FIELDS_LEN,
    |rng, out| rng.position().iter().for_each(|lane| lane.write_fields(out)),
    |input| {
        let lanes: [[u64; 4]; LANES] = core::array::from_fn(|_| input.take());
        require(!lanes.contains(&[0; 4]), "a lane is all zeros")?;
        Ok(Self::at(&lanes.map(|state| Xoshiro256PlusPlus { state })))
    }
);

fields!(Xoshiro256PlusPlus, 2, 4 * 8, |rng, out| out.put(&rng.state), |input| {
    Self::from_state(input.take()).or(Err(ALL_ZEROS))
});

fields!(SplitMix64, 3, 8, |rng, out| rng.counter.put(out), |input| Ok(Self::new(u64::take(input))));

macro_rules! pcg_fields {
    ($generator:ty, $tag:literal) => {
        fields!(
            $generator,
            $tag,
            2 * 16,
            |rng, out| out.put(&[rng.0.state, rng.0.increment]),
            |input| {
                let [state, increment] = input.take();
                Self::from_state(state, increment).or(Err("its increment is even"))
            }
        );
    };
}
pcg_fields!(Pcg64, 4);
pcg_fields!(Pcg64Dxsm, 5);

fields!(
    Philox4x32,
    6,
    8 + 16 + 4,
    |rng, out| {
        let (counter, spent) = rng.position();
        rng.key.put(out);
        counter.put(out);
        (spent as u32).put(out);
    },
    |input| {
        let mut rng = Self::new(u64::take(input), u128::take(input));
        let spent = u32::take(input);
        require(spent < 4, BAD_POSITION)?;
        rng.advance(spent.into());
        Ok(rng)
    }
);

fields!(Mrg32k3a, 7, 6 * 4, |rng, out| out.put(&rng.state()), |input| {
    Self::from_state(input.take()).or(Err("a recurrence is all zeros or out of range"))
});

fn write_twister<W: Integer, const N: usize>(twister: &Twister<W, N>, out: &mut Writer<'_>) {
    out.put(&twister.words);
    (twister.used as u32).put(out);
}

fn read_twister<W: Word + Integer, const N: usize>(
    input: &mut Reader<'_>,
) -> Result<Twister<W, N>, Forbidden> {
    let twister = Twister { words: input.take(), used: read_used(input, N)? };
    require(!twister.is_zero(), ALL_ZEROS).map(|()| twister)
}

fields!(Mt19937, 8, 624 * 4 + 4, |rng, out| write_twister(&rng.0, out), |input| {
    read_twister(input).map(Self)
});

fields!(Mt19937_64, 9, 312 * 8 + 4, |rng, out| write_twister(&rng.0, out), |input| {
    read_twister(input).map(Self)
});

fields!(
    Dsfmt19937,
    10,
    (dsfmt::LEN + 2) * 8 + 4,
    |rng, out| {
        out.put(&rng.words);
        out.put(&rng.lung);
        (rng.used as u32).put(out);
    },
    |input| {
        let (words, lung) = (input.take(), input.take());
        let rng = Self { words, lung, used: read_used(input, dsfmt::LEN)? };
        let in_range = |&word| (1.0..2.0).contains(&f64::from_bits(word));
        require(words.iter().all(in_range), "a word is no float in [1, 2)")?;
        require(rng.has_long_period(), "its period is short").map(|()| rng)
    }
);

fields!(
    const K; Recurrence<K>,
    11,
    (2 + 2 * K) * 8,
    |rng, out| {
        out.put(&[rng.rule.modulus.max, rng.rule.next.constant]);
        out.put(&rng.rule.next.weights);
        out.put(&rng.window);
    },
    |input| {
        let ([max, constant], weights, window) = (input.take(), input.take(), input.take());
        let modulus = Modulus { max };
        let mut numbers = weights.iter().chain(&window).chain([&constant]);
        require(numbers.all(|&x| x <= max), "a number is not below the modulus")?;
        require(weights != [0; K], "every multiplier is 0")?;
        // A seed of zeros is refused, but a step that loses information can lead there.
        let reversible = gcd(weights[0], modulus.get()) == 1;
        require(!(reversible && constant == 0 && window == [0; K]), ALL_ZEROS)?;
        Ok(Self { rule: Rule { next: Term { weights, constant }, modulus }, window })
    }
);

fields!(Lcg, 12, as Recurrence<1>);

fields!(
    MiddleSquare,
    13,
    4 + 8,
    |rng, out| {
        rng.digits.put(out);
        rng.state().put(out);
    },
    |input| Self::new(u32::take(input), u64::take(input)).or(Err("its digits are out of range"))
);

fields!(
    SeedSequence,
    14,
    5 * 4 + 8,
    |sequence, out| {
        out.put(&sequence.pool);
        sequence.constant.put(out);
        sequence.spawned.put(out);
    },
    |input| {
        let (pool, [constant], [spawned]) = (input.take(), input.take(), input.take());
        require(constant % 2 == 1, "its hash constant is even")?;
        Ok(Self { pool, constant, spawned })
    }
);

fields!(
    NumPy,
    15,
    Pcg64::FIELDS_LEN + SeedSequence::FIELDS_LEN,
    |rng, out| {
        rng.bits.write_fields(out);
        rng.sequence.write_fields(out);
    },
    |input| Ok(Self { bits: Fields::read_fields(input)?, sequence: Fields::read_fields(input)? })
);

fields!(NumPyLegacy, 16, as Mt19937);
fields!(R, 17, as Mt19937);
fields!(Julia16, 18, as Dsfmt19937);
