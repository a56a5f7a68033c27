//! Every generator, in bulk and one word at a time. The unit is 64 bits.

use benches::{BULK, Board, Row};
use prng::simd::Level;
use prng::textbook::{Lcg, MiddleSquare, Recurrence};
use prng::{
    DefaultRng, Dsfmt19937, Mrg32k3a, Mt19937, Mt19937_64, OsRng, Pcg64, Pcg64Dxsm, Philox4x32,
    Rng, Seed, SeedableRng, SplitMix64, Xoshiro256PlusPlus,
};
use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use std::hint::black_box;

/// The ratio that counts as level with a peer that runs the same instructions.
const LEVEL: f64 = 0.95;

fn seeded<R: SeedableRng>() -> R {
    Seed::new(1).rng()
}

fn bulk(mut rng: impl Rng) -> impl FnMut() {
    let mut bytes = vec![0; 8 * BULK];
    move || rng.fill_bytes(black_box(&mut bytes))
}

/// The generator is an argument of a function that is not inlined, so it can live in registers.
fn single(mut rng: impl Rng) -> impl FnMut() -> u64 {
    #[inline(never)]
    fn draw(rng: &mut impl Rng) -> u64 {
        (0..BULK).fold(0, |sum, _| sum ^ rng.next_u64())
    }
    move || draw(&mut rng)
}

/// Adds a bit generator of NumPy or of randomgen, with as many outputs as make [`BULK`] words.
fn python<'a>(row: Row<'a>, name: &'static str, generator: &str, outputs: usize) -> Row<'a> {
    let import = if name == "randomgen" { "import randomgen; " } else { "" };
    row.python(name, &format!("{import}bits = {generator}"), &format!("bits.random_raw({outputs})"))
}

/// The two rows of a generator beside the same one, or the nearest, from another crate.
fn rows<'a, Ours: Rng + Clone + 'a, Peer: Rng + SeedableRng + 'a>(
    board: &'a Board,
    name: &str,
    ours: Ours,
    peer: &'static str,
) -> (Row<'a>, Row<'a>) {
    let theirs = || Peer::seed_from_u64(1);
    (
        board.row(&format!("{name}: bulk"), BULK, bulk(ours.clone())).peer(peer, bulk(theirs())),
        board.row(&format!("{name}: single"), BULK, single(ours)).peer(peer, single(theirs())),
    )
}

/// The two rows of a generator that no Rust peer has.
fn alone<'a>(board: &'a Board, name: &str, ours: impl Rng + Clone + 'a) -> (Row<'a>, Row<'a>) {
    (
        board.row(&format!("{name}: bulk"), BULK, bulk(ours.clone())),
        board.row(&format!("{name}: single"), BULK, single(ours)),
    )
}

fn run((bulk, single): (Row<'_>, Row<'_>)) {
    bulk.run();
    single.run();
}

fn production(board: &Board) {
    let (many, one) = rows::<DefaultRng, SmallRng>(board, "DefaultRng", seeded(), "rand SmallRng");
    run((python(many, "NumPy", "np.random.SFC64(1)", BULK), one));

    type Xoshiro = rand_xoshiro::Xoshiro256PlusPlus;
    let (many, one) =
        rows::<Xoshiro256PlusPlus, Xoshiro>(board, "xoshiro256++", seeded(), "rand_xoshiro");
    run((many, one.target(LEVEL)));
    run(rows::<SplitMix64, rand_xoshiro::SplitMix64>(
        board,
        "SplitMix64",
        seeded(),
        "rand_xoshiro",
    ));

    let (many, one) = rows::<Pcg64, rand_pcg::Pcg64>(board, "PCG64", seeded(), "rand_pcg");
    run((python(many, "NumPy", "np.random.PCG64(1)", BULK), one.target(LEVEL)));
    let (many, one) =
        rows::<Pcg64Dxsm, rand_pcg::Pcg64Dxsm>(board, "PCG64-DXSM", seeded(), "rand_pcg");
    run((python(many, "NumPy", "np.random.PCG64DXSM(1)", BULK), one.target(LEVEL)));

    // NumPy's Philox is the 4×64 form.
    let numpy_philox = |row| python(row, "NumPy", "np.random.Philox(1)", BULK);
    let (many, one) = alone(board, "Philox", seeded::<Philox4x32>());
    run((numpy_philox(many).target(3.0), one));

    let numpy_twister = |row| python(row, "NumPy", "np.random.MT19937(1)", 2 * BULK);
    let (many, one) = rows::<Mt19937, rand_mt::Mt>(board, "MT19937", seeded(), "rand_mt");
    run((numpy_twister(many).target(1.5), one));
    run(rows::<Mt19937_64, rand_mt::Mt64>(board, "MT19937-64", seeded(), "rand_mt"));

    for level in Level::available().filter(|&level| level != Level::current()) {
        let philox = board.row(&format!("Philox: {level}"), BULK, bulk(seeded::<Philox4x32>()));
        numpy_philox(philox.level(level)).run();
        let twister = board.row(&format!("MT19937: {level}"), BULK, bulk(seeded::<Mt19937>()));
        numpy_twister(twister.level(level)).run();
    }

    run(alone(board, "MRG32k3a", seeded::<Mrg32k3a>()));
    let (many, one) = alone(board, "dSFMT", seeded::<Dsfmt19937>());
    run((python(many, "randomgen", "randomgen.DSFMT(1)", 2 * BULK), one));
    let (mut rng, mut floats) = (seeded::<Dsfmt19937>(), vec![0.0; BULK]);
    board.row("dSFMT: floats", BULK, || rng.fill_f64(black_box(&mut floats))).run();
}

fn others(board: &Board) {
    run(alone(board, "minimal standard", Lcg::minimal_standard(1).unwrap()));
    let recurrence = Recurrence::new([107_374_182, 0, 0, 0, 104_480], 0, (1 << 31) - 1, [1; 5]);
    run(alone(board, "recurrence of order 5", recurrence.unwrap()));
    run(alone(board, "middle-square", MiddleSquare::new(18, 123_456_789_987_654_321).unwrap()));
    run(alone(board, "operating system", OsRng::new().unwrap()));
}

fn integers(board: &Board) {
    let (mut ours, mut theirs) = (seeded::<DefaultRng>(), seeded::<SmallRng>());
    board
        .row("integer below 1000", BULK, || {
            let max = black_box(999);
            (0..BULK).fold(0, |sum, _| sum ^ prng::integer_up_to(&mut ours, max))
        })
        .peer("rand", || {
            let max = black_box(999u64);
            (0..BULK).fold(0, |sum, _| sum ^ theirs.random_range(0..=max))
        })
        .run();

    let (mut our_deck, mut their_deck) = (vec![0u64; BULK], vec![0u64; BULK]);
    board
        .row("shuffle", BULK, || prng::shuffle(&mut ours, black_box(&mut our_deck)))
        .peer("rand", || black_box(&mut their_deck).shuffle(&mut theirs))
        .python(
            "NumPy",
            &format!("rng = np.random.default_rng(1); deck = np.arange({BULK})"),
            "rng.shuffle(deck)",
        )
        .run();
}

fn main() {
    let board = Board::from_args();
    production(&board);
    others(&board);
    integers(&board);
}
