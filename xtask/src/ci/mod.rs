//! Every check that a change must pass.

mod imports;
mod layers;
mod outside;
mod publishing;

use crate::steps::{self, Need, Step};
use crate::workspace::{LAYERS, Workspace};
use crate::{api, codegen, cross, shell};
use anyhow::{Result, ensure};

const PYTHON_TOOLS: Need = Need {
    is_met: || shell::succeeds("ruff", "--version") && shell::succeeds("mypy", "--version"),
    install: "pip install ruff mypy numpy",
};
const OPENBLAS: Need = Need {
    is_met: || shell::succeeds("pkg-config", "--exists openblas"),
    install: "apt-get install libopenblas-dev pkg-config",
};
const OPEN_MPI: Need = Need {
    is_met: || shell::succeeds("mpicc", "--version") && shell::succeeds("mpirun", "--version"),
    install: "apt-get install libopenmpi-dev openmpi-bin libclang-dev",
};

const STEPS: &[Step] = &[
    Step::new("format", |_| shell::run(&mut shell::cargo("fmt --all --check"))),
    Step::new("layers", layers::check),
    Step::new("publishing", publishing::check),
    Step::new("codegen", |_| codegen::run(&["--check".to_owned()])),
    Step::new("clippy", clippy),
    Step::new("test", test),
    Step::new("docs", api::check),
    Step::new("features", features),
    Step::new("no-std", outside::without_std),
    Step::new("prng-alone", outside::prng_alone),
    Step::new("from-packages", outside::from_packages),
    Step::new("from-git", outside::from_git),
    Step::new("python", python).needing(&[PYTHON_TOOLS]),
    Step::new("lapack", |workspace| {
        system_feature(workspace, "mvnormal", "openblas-system", "lapack")
    })
    .needing(&[OPENBLAS]),
    Step::new("mpi", |workspace| system_feature(workspace, "estimators", "mpi", "mpi"))
        .needing(&[OPEN_MPI]),
];

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    steps::run(STEPS.iter().chain(cross::STEPS), arguments)
}

fn deny_warnings(options: &str) -> Result<()> {
    shell::run(&mut shell::cargo(&format!("clippy --quiet {options} -- --deny warnings")))
}

fn clippy(workspace: &Workspace) -> Result<()> {
    let features = workspace.feature_option();
    deny_warnings(&format!("--workspace --all-targets {features},benches/suites"))
}

/// Tests and doctests. The examples hold none, and `clippy` has checked them, so they are not built.
fn run_tests(options: &str, tests: &str) -> Result<()> {
    [tests, "--doc"].into_iter().try_for_each(|targets| {
        let mut command = shell::cargo(&format!("test {options} {targets}"));
        shell::run(command.env("INSTA_UPDATE", "no"))
    })
}

/// This takes in the snapshots and the manual. The packages left out hold no tests.
fn test(workspace: &Workspace) -> Result<()> {
    let features = workspace.feature_option();
    run_tests(
        &format!("--workspace --exclude benches --exclude gallery --no-fail-fast {features}"),
        "--tests",
    )
}

/// Each library by itself, with no feature and with each one alone. `clippy` has them all at once.
fn features(workspace: &Workspace) -> Result<()> {
    for library in LAYERS {
        for feature in [""].into_iter().chain(workspace.portable_features(library)) {
            deny_warnings(&format!("-p {library} --no-default-features --features={feature}"))?;
        }
    }
    Ok(())
}

/// `feature` turns on the code behind `gate`. Test targets that never name that are left to `test`.
fn system_feature(workspace: &Workspace, library: &str, feature: &str, gate: &str) -> Result<()> {
    let options = format!("--package {library} --features {feature}");
    deny_warnings(&format!("{options} --all-targets"))?;
    api::check_feature(workspace, library, feature)?;
    let targets = workspace.tests_behind(library, gate)?;
    ensure!(!targets.is_empty(), "no test of {library} is behind the feature {gate}");
    run_tests(&options, &format!("--lib --test {}", targets.join(" --test ")))
}

fn python(_: &Workspace) -> Result<()> {
    shell::run(&mut shell::command("ruff", "check"))?;
    shell::run(&mut shell::command("ruff", "format --check"))?;
    // One call for each script, because scripts in different folders share names.
    for script in shell::files()?.iter().filter(|path| path.ends_with(".py")) {
        shell::run(shell::command("mypy", "--no-error-summary").arg(script))?;
    }
    Ok(())
}
