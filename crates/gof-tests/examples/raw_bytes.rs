//! Writes a generator's bytes to standard output until the reader stops.
//!
//! ```sh
//! cargo run --release -p gof-tests --example raw_bytes -- default 42 | dieharder -g 200 -a
//! cargo run --release -p gof-tests --example raw_bytes -- pcg64 | RNG_test stdin64
//! ```

mod generators;
mod pipe;

use std::error::Error;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

fn main() -> ExitCode {
    match write(&std::env::args().skip(1).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let (name, seed) = match arguments {
        [name] => (name, generators::SEED),
        [name, seed] => (name, seed.parse().map_err(|why| format!("the seed `{seed}`: {why}"))?),
        _ => {
            let names = generators::names().collect::<Vec<_>>().join(", ");
            return Err(
                format!("the arguments are NAME [SEED], with NAME one of os, {names}").into()
            );
        }
    };
    let mut rng: Box<dyn prng::Rng> = match (name.as_str(), arguments.len()) {
        ("os", 1) => Box::new(prng::OsRng::new()?),
        ("os", _) => return Err("the generator `os` takes no seed".into()),
        _ => generators::by_name(name, seed)?,
    };
    let out = io::stdout().lock();
    if out.is_terminal() {
        return Err("the output is binary and endless: pipe it into a program".into());
    }
    Ok(pipe::write_until_closed(&mut *rng, out)?)
}
