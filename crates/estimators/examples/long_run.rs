//! One integral, run in each of the ways that a cluster offers. All print the same bits.

use estimators::{Error, Estimate, MonteCarlo};
use std::process::ExitCode;
use std::time::Instant;

const USAGE: &str = "usage: long_run SAMPLES [MODE]

modes:
  checkpoint FILE         save to FILE, and resume from it
  shard INDEX COUNT FILE  compute one shard into FILE
  merge FILE...           merge the files of all the shards
  mpi [FILE]              run under mpirun or srun, with a checkpoint if given (feature `mpi`)";

/// The volume of the unit ball in six dimensions, π³/6 = 5.16771278…
fn ball(run: &MonteCarlo) -> Result<Estimate, Error> {
    run.integrate([(-1.0, 1.0); 6], |x| f64::from(x.iter().map(|x| x * x).sum::<f64>() <= 1.0))
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[&str]) -> Result<(), Box<dyn std::error::Error>> {
    let number = |text: &str| text.parse().map_err(|_| format!("`{text}` is no count\n{USAGE}"));
    let (samples, mode) = arguments.split_first().ok_or(USAGE)?;
    let run = MonteCarlo::new(42).samples(number(samples)?).label("unit ball, version 1");
    let run = match *mode {
        [] => run,
        ["checkpoint", file] => run.checkpoint(file),
        ["shard", index, count, file] => run.shard(number(index)?, number(count)?, file),
        ["merge", ..] => run.merge_shards(&mode[1..]),
        #[cfg(feature = "mpi")]
        ["mpi"] => return on_ranks(&run),
        #[cfg(feature = "mpi")]
        ["mpi", file] => return on_ranks(&run.checkpoint(file)),
        _ => return Err(USAGE.into()),
    };
    let start = Instant::now();
    show(&ball(&run)?, start);
    Ok(())
}

#[cfg(feature = "mpi")]
fn on_ranks(run: &MonteCarlo) -> Result<(), Box<dyn std::error::Error>> {
    use estimators::mpi::{self, traits::Communicator};

    let (universe, _) =
        mpi::initialize_with_threading(mpi::Threading::Funneled).ok_or("MPI is in use")?;
    let (world, start) = (universe.world(), Instant::now());
    let estimate = run.on_communicator(&world, ball)?;
    if world.rank() == 0 {
        show(&estimate, start);
    }
    Ok(())
}

fn show(estimate: &Estimate, start: Instant) {
    println!("{estimate}");
    let (mean, error) = (estimate.mean().to_bits(), estimate.std_error().to_bits());
    println!(
        "bits {mean:016x} {error:016x}, {} samples, {:.2?}",
        estimate.samples(),
        start.elapsed()
    );
}
