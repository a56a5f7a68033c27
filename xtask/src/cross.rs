//! The snapshots in other builds and on other CPUs.

use crate::steps::{self, Need, Step};
use crate::workspace::{self, Workspace};
use crate::{shell, snapshots};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

/// A foreign target, run under qemu.
struct Foreign {
    rust: &'static str,
    gnu: &'static str,
    qemu: &'static str,
}

const AARCH64: Foreign =
    Foreign { rust: "aarch64-unknown-linux-gnu", gnu: "aarch64-linux-gnu", qemu: "qemu-aarch64" };
/// Here for its 32-bit pointers.
const ARMV7: Foreign =
    Foreign { rust: "armv7-unknown-linux-gnueabihf", gnu: "arm-linux-gnueabihf", qemu: "qemu-arm" };

/// The step `release` has the default profile. The others save the time of its last pass.
const QUICK_RELEASE: &str = "--release --config profile.release.lto='off'";

const WASM: &str = "wasm32-unknown-unknown";
const WINDOWS: &str = "x86_64-pc-windows-msvc";

const QEMU: Need = Need {
    is_met: || cfg!(target_arch = "x86_64") && shell::succeeds("qemu-x86_64", "--version"),
    install: "apt-get install qemu-user",
};
const AARCH64_TOOLS: Need = Need {
    is_met: || AARCH64.is_installed(),
    install: "dpkg --add-architecture arm64 && apt-get update && apt-get install rustc-web \
              libstd-rust-web-dev:arm64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user",
};
const ARMV7_TOOLS: Need = Need {
    is_met: || ARMV7.is_installed(),
    install: "dpkg --add-architecture armhf && apt-get update && apt-get install rustc-web \
              libstd-rust-web-dev:armhf gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user",
};
const OLDEST_RUST: Need = Need {
    is_met: || oldest_rustc().is_some(),
    install: concat!("rustup toolchain install --profile minimal ", env!("CARGO_PKG_RUST_VERSION")),
};
const WASM_TOOLS: Need = Need {
    is_met: || rustc_for(WASM).is_some() && shell::succeeds("node", "--version"),
    install: "rustup target add wasm32-unknown-unknown && apt-get install nodejs",
};
const WINDOWS_TOOLS: Need = Need {
    is_met: || rustc_for(WINDOWS).is_some(),
    install: "rustup target add x86_64-pc-windows-msvc",
};

pub(crate) const STEPS: &[Step] = &[
    Step::new("no-simd", |_| compare("--profile unoptimized --no-default-features")),
    Step::new("release", |_| compare("--release")),
    Step::new("native", native),
    Step::new("oldest-rust", oldest_rust).needing(&[OLDEST_RUST]),
    Step::new("wasm", wasm).needing(&[WASM_TOOLS]),
    Step::new("windows", windows).needing(&[WINDOWS_TOOLS]),
    Step::new("nehalem", nehalem).needing(&[QEMU]),
    Step::new("aarch64", |_| AARCH64.compare()).needing(&[AARCH64_TOOLS]),
    Step::new("armv7", |_| ARMV7.compare()).needing(&[ARMV7_TOOLS]),
];

pub(crate) fn run(arguments: &[String]) -> Result<()> {
    steps::run(STEPS, arguments)
}

fn compare(options: &str) -> Result<()> {
    shell::run(&mut snapshots::command(options))
}

fn native(workspace: &Workspace) -> Result<()> {
    let mut command = snapshots::command(QUICK_RELEASE);
    command.env("CARGO_TARGET_DIR", workspace.target.join("native"));
    shell::run(command.env("RUSTFLAGS", "-C target-cpu=native"))
}

/// The compiler of the manifest's `rust-version`: the one of `.ci/install`, or else rustup's.
fn oldest_rustc() -> Option<PathBuf> {
    let version = env!("CARGO_PKG_RUST_VERSION");
    let installed = shell::root().join(format!("target/rust-{version}/bin/rustc"));
    if installed.exists() {
        return Some(installed);
    }
    let mut command = shell::command("rustup", &format!("which --toolchain {version} rustc"));
    let found = command.env("RUSTUP_AUTO_INSTALL", "0").output().ok()?;
    found.status.success().then(|| String::from_utf8_lossy(&found.stdout).trim().into())
}

/// A compiler that has the target's standard library: the usual one, Debian's, or the oldest.
fn rustc_for(target: &str) -> Option<PathBuf> {
    let usual = ["rustc", "/usr/bin/rustc"].map(PathBuf::from);
    usual.into_iter().chain(oldest_rustc()).find(|rustc| {
        let arguments = format!("--print target-libdir --target {target}");
        shell::output(&mut shell::command(&rustc.to_string_lossy(), &arguments))
            .is_ok_and(|folder| Path::new(folder.trim()).is_dir())
    })
}

/// Runs Cargo with `rustc`. The oldest compiler has one folder for all its steps, which so share
/// their build scripts and macros.
fn run_with(rustc: Option<PathBuf>, workspace: &Workspace, cargo: &mut Command) -> Result<()> {
    if rustc == oldest_rustc() {
        cargo.env("CARGO_TARGET_DIR", workspace.target.join("oldest-rust"));
    }
    shell::run(cargo.env("RUSTC", rustc.context("no compiler has this target")?))
}

/// The command that checks the libraries with every portable feature.
fn check_libraries(workspace: &Workspace, options: &str) -> Command {
    let libraries = format!("{} {}", workspace::package_options(), workspace.feature_option());
    shell::cargo(&format!("check --quiet --profile unoptimized {libraries} {options}"))
}

/// Every portable feature compiles on the oldest Rust that we name, and the bits are the same.
fn oldest_rust(workspace: &Workspace) -> Result<()> {
    run_with(oldest_rustc(), workspace, &mut check_libraries(workspace, ""))?;
    run_with(oldest_rustc(), workspace, &mut snapshots::command("--profile unoptimized"))
}

/// The snapshots under Node, on a target that has no threads, clock or files.
fn wasm(workspace: &Workspace) -> Result<()> {
    // Unoptimised, a kernel comes nearest to the 50,000 local variables that a host will load.
    let mut command = snapshots::command(&format!("--profile unoptimized --target {WASM}"));
    // Cargo starts a test in the folder of its package.
    command.args(["--config", &format!("target.{WASM}.runner = 'node tests/snapshots/wasm.mjs'")]);
    run_with(rustc_for(WASM), workspace, &mut command)
}

/// Nothing is linked or run.
fn windows(workspace: &Workspace) -> Result<()> {
    let mut command = check_libraries(workspace, &format!("--target {WINDOWS}"));
    run_with(rustc_for(WINDOWS), workspace, &mut command)
}

/// The release build on an x86 without AVX or FMA.
fn nehalem(_: &Workspace) -> Result<()> {
    let runner = "target.'cfg(unix)'.runner = 'qemu-x86_64 -cpu Nehalem'";
    shell::run(snapshots::command("--release --config").arg(runner))
}

impl Foreign {
    fn linker(&self) -> String {
        format!("{}-gcc", self.gnu)
    }

    fn is_installed(&self) -> bool {
        shell::succeeds(self.qemu, "--version")
            && shell::succeeds(&self.linker(), "--version")
            && rustc_for(self.rust).is_some()
    }

    fn compare(&self) -> Result<()> {
        let Self { rust, gnu, qemu } = self;
        let mut command = snapshots::command(&format!("{QUICK_RELEASE} --target {rust}"));
        command.args(["--config", &format!("target.{rust}.linker = '{}'", self.linker())]);
        // The cross root's loader would otherwise find the system's own C library for that CPU,
        // and crash if that is another build.
        let runner = format!("{qemu} -L /usr/{gnu} -E LD_LIBRARY_PATH=/usr/{gnu}/lib");
        command.args(["--config", &format!("target.{rust}.runner = '{runner}'")]);
        shell::run(
            command.env("RUSTC", rustc_for(self.rust).context("no compiler has this target")?),
        )
    }
}
