"""Writes sequences.txt: the outputs of other implementations of each generator.

Needs NumPy, randomgen, Rscript, g++, glibc and the dSFMT library.
"""

import ctypes
import random
import struct
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import randomgen

COUNT = 5000
LANES = 16
MASK = 2**64 - 1
BIG = 0x0123_4567_89AB_CDEF_FEDC_BA98_7654_3210
Rows = Iterator[tuple[str, Iterable[Any]]]


def bits(values: Iterable[float]) -> list[int]:
    return [struct.unpack("<Q", struct.pack("<d", x))[0] for x in values]


def chacha8(key: bytes, nonce: int, counter: int) -> bytes:
    """One block, from randomgen, which counts 32-bit words with the nonce as the high part."""
    position = 16 * (nonce * 2**64 + counter)
    rng = randomgen.ChaCha(key=int.from_bytes(key, "little"), counter=position, rounds=8)
    return bytes(rng.random_raw(8).astype("<u8").tobytes())


def seed_key(value: int, path: Sequence[int] = ()) -> bytes:
    key = chacha8(bytes(32), 0, value)[:32]
    for index in path:
        key = chacha8(key, 1, index)[:32]
    return key


def default_lanes(key: bytes) -> list[Any]:
    """The lanes of the default generator, as randomgen's xoshiro256, which has the same step."""
    seed = chacha8(key, 2, 0)[:32]
    stream = b"".join(chacha8(seed, 3, j) for j in range(8))
    rows = list(struct.iter_unpack(f"<{LANES}Q", stream))
    lanes = [randomgen.Xoshiro256(0) for _ in range(LANES)]
    for i, lane in enumerate(lanes):
        lane.state = lane.state | {"s": np.array([row[i] for row in rows], dtype=np.uint64)}
    return lanes


def plus_plus(lane: Any) -> int:
    first, _, _, last = (int(word) for word in lane.state["s"])
    lane.random_raw()
    total = (first + last) & MASK
    return ((total << 23 | total >> 41) + first) & MASK


def default_rows() -> Rows:
    for name, lanes in [
        ("default_0", default_lanes(seed_key(0))),
        ("default_42", default_lanes(seed_key(42))),
        ("default_42_7_big", default_lanes(seed_key(42, [7, 2**40]))),
        ("default_42_jumped", [lane.jumped() for lane in default_lanes(seed_key(42))]),
    ]:
        yield name, [plus_plus(lanes[n % LANES]) for n in range(COUNT)]
    yield "seed_42_bytes", b"".join(chacha8(seed_key(42), 2, j) for j in range(3))[:150]


def pcg(kind: Any) -> Any:
    rng = kind(0)
    rng.state = rng.state | {"state": {"state": BIG, "inc": 2**127 + 99}}
    return rng


def philox(counter: int) -> Any:
    """randomgen steps its counter before it makes a block."""
    return randomgen.Philox(key=BIG & MASK, counter=(counter - 1) % 2**128, number=4, width=32)


def python_rows() -> Rows:
    for name, kind in [("pcg64", np.random.PCG64), ("pcg64_dxsm", np.random.PCG64DXSM)]:
        yield name, pcg(kind).random_raw(COUNT)
        yield f"{name}_advanced", pcg(kind).advance(BIG).random_raw(COUNT)
    for power in [0, 32, 64, 128]:
        yield f"philox_{power}", philox(2**power - 301 if power else 0).random_raw(COUNT)
    for name, key in [("short", [0x123, 0x234, 0x345, 0x456]), ("long", list(range(1000)))]:
        yield f"mt19937_{name}_key", np.random.RandomState(key)._bit_generator.random_raw(COUNT)

    for seed in [0, 42, 2**32, BIG]:
        yield f"numpy_{seed}", bits(np.random.default_rng(seed).random(COUNT))
    yield "numpy_list", bits(np.random.default_rng(list(range(9))).random(COUNT))
    parent = np.random.default_rng(42)
    parent.spawn(2)
    yield "numpy_spawned", bits(parent.spawn(1)[0].spawn(2)[1].random(COUNT))
    sequence = np.random.SeedSequence(list(range(6)), spawn_key=(0, 2**40, 3))
    yield "seed_sequence", sequence.generate_state(COUNT)
    for seed in [0, 42, 2**32 - 1]:
        yield f"numpy_legacy_{seed}", bits(np.random.RandomState(seed).random_sample(COUNT))
    python = random.Random(42)
    yield "python_42", bits(python.random() for _ in range(COUNT))


def r(setup: str, expression: str = f"runif({COUNT})") -> list[float]:
    code = f'{setup}; cat(sprintf("%a", as.double({expression})))'
    text = subprocess.check_output(["Rscript", "-e", code], text=True)
    return [float.fromhex(word) for word in text.split()]


MRG = """RNGkind("L'Ecuyer-CMRG"); .Random.seed <- c(10407L, 1:6)"""


def r_rows() -> Rows:
    for seed in [1, 0, -5, 2**31 - 1]:
        yield f"r_{seed}", bits(r(f"set.seed({seed})"))
    yield "r_zero_word", bits(r("set.seed(1); .Random.seed[2] <- 1L; .Random.seed[4] <- 0L"))
    yield "mrg", bits(r(MRG))
    streams = "for (i in 1:3) .Random.seed <- parallel::nextRNGStream(.Random.seed)"
    substreams = "for (i in 1:5) .Random.seed <- parallel::nextRNGSubStream(.Random.seed)"
    yield "mrg_stream_3", bits(r(f"{MRG}; {streams}"))
    yield "mrg_stream_3_5", bits(r(f"{MRG}; {streams}; {substreams}"))


def cpp_rows() -> Rows:
    lcg = "linear_congruential_engine<unsigned long, {}ul, {}ul, {}ul>({}ul)"
    engines = {
        "mt19937": "mt19937(5489)",
        "mt19937_64": "mt19937_64(5489)",
        "minimal_standard": "minstd_rand0(1)",
        "revised_minimal_standard": "minstd_rand(1)",
        "randu": lcg.format(65539, 0, 2**31, 1),
        "borland": lcg.format(22695477, 1, 2**32, 1),
        "mixed": lcg.format(7**5, 1023, 2**31 - 1, 7),
        "lcg_2_64": lcg.format(6364136223846793005, 1442695040888963407, 0, 1),
        "lcg_prime_64": lcg.format(2**64 - 100, 2**64 - 101, 2**64 - 59, 2**63),
    }
    loops = "".join(
        f'{{ auto e = std::{engine}; for (int i = 0; i < {COUNT}; i++) std::cout << e() << " "; }}'
        for engine in engines.values()
    )
    source = f"#include <iostream>\n#include <random>\nint main() {{ {loops} }}"
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/engines"
        subprocess.run(["g++", "-x", "c++", "-", "-o", program], input=source.encode(), check=True)
        values = subprocess.check_output([program]).split()
    for i, name in enumerate(engines):
        yield name, values[i * COUNT : (i + 1) * COUNT]


def dsfmt(seed: int | list[int]) -> Any:
    """The library's state after seeding: 384 words and an index."""
    library = ctypes.CDLL("libdSFMT-19937.so.1")
    state = np.zeros(386, dtype=np.uint64)
    pointer = ctypes.c_void_p(state.ctypes.data)
    if isinstance(seed, int):
        library.dsfmt_chk_init_gen_rand(pointer, seed, 19937)
    else:
        key = (ctypes.c_uint32 * len(seed))(*seed)
        library.dsfmt_chk_init_by_array(pointer, key, len(seed), 19937)
    return state


def dsfmt_floats(state: Any, count: int = COUNT) -> Any:
    out = np.zeros(count)
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in (state, out)]
    ctypes.CDLL("libdSFMT-19937.so.1").dsfmt_fill_array_close_open(*pointers, count)
    return out


def library_rows() -> Rows:
    for seed in range(4):
        yield f"dsfmt_{seed}", bits(dsfmt_floats(dsfmt(seed)))
    yield "dsfmt_low_halves", [word % 2**32 for word in bits(dsfmt_floats(dsfmt(0)) + 1)]
    for name, key in [("42", [42]), ("two", [5, 1]), ("long", list(range(1000)))]:
        yield f"dsfmt_key_{name}", bits(dsfmt_floats(dsfmt(key)))
    libc = ctypes.CDLL("libc.so.6")
    state = ctypes.create_string_buffer(8)
    libc.initstate(1, state, 8)
    yield "glibc", [libc.random() for _ in range(COUNT)]


def main() -> None:
    lines = ["# Written by sequences.py. Name, count, first, last, and FNV-1a by words of all."]
    for rows in (default_rows, python_rows, r_rows, cpp_rows, library_rows):
        for name, outputs in rows():
            values = [int(value) for value in outputs]
            digest = 0xCBF2_9CE4_8422_2325
            for value in values:
                digest = (digest ^ value) * 0x100_0000_01B3 & MASK
            lines.append(f"{name} {len(values)} {values[0]:x} {values[-1]:x} {digest:x}")
    Path(__file__).with_suffix(".txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
