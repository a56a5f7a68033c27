//! The snapshots in other builds and on other CPUs.

use crate::steps::{self, Need, Step};
use crate::workspace::{self, Workspace};
use crate::{shell, snapshots};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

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

pub(crate) const STEPS: &[Step] = &[
    Step::new("no-simd", |_| compare("--profile unoptimized --no-default-features")),
    Step::new("debug", |_| compare("--profile unoptimized")),
    Step::new("release", |_| compare("--release")),
    Step::new("native", native),
    Step::new("oldest-rust", oldest_rust).needing(&[OLDEST_RUST]),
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
    // The step `release` has the default profile. This one saves the time of its last pass.
    let mut command = snapshots::command("--release --config profile.release.lto='off'");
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

/// Every portable feature compiles on the oldest Rust that we name, and the bits are the same.
fn oldest_rust(workspace: &Workspace) -> Result<()> {
    let rustc = oldest_rustc().context("that compiler is not installed")?;
    let libraries = format!("{} {}", workspace::package_options(), workspace.feature_option());
    let check = shell::cargo(&format!("check --quiet {libraries}"));
    [check, snapshots::command("--profile unoptimized")].iter_mut().try_for_each(|command| {
        command.env("CARGO_TARGET_DIR", workspace.target.join("oldest-rust"));
        shell::run(command.env("RUSTC", &rustc))
    })
}

/// The release build on an x86 without AVX or FMA.
fn nehalem(_: &Workspace) -> Result<()> {
    let runner = "target.'cfg(unix)'.runner = 'qemu-x86_64 -cpu Nehalem'";
    shell::run(snapshots::command("--release --config").arg(runner))
}

impl Foreign {
    /// A compiler that has the target's standard library: the usual one, or else Debian's.
    fn rustc(&self) -> Option<&'static str> {
        ["rustc", "/usr/bin/rustc"].into_iter().find(|rustc| {
            let arguments = format!("--print target-libdir --target {}", self.rust);
            shell::output(&mut shell::command(rustc, &arguments))
                .is_ok_and(|folder| Path::new(folder.trim()).is_dir())
        })
    }

    fn linker(&self) -> String {
        format!("{}-gcc", self.gnu)
    }

    fn is_installed(&self) -> bool {
        shell::succeeds(self.qemu, "--version")
            && shell::succeeds(&self.linker(), "--version")
            && self.rustc().is_some()
    }

    fn compare(&self) -> Result<()> {
        let Self { rust, gnu, qemu } = self;
        let mut command = snapshots::command(&format!("--release --target {rust}"));
        command.args(["--config", &format!("target.{rust}.linker = '{}'", self.linker())]);
        // The cross root's loader would otherwise find the system's own C library for that CPU,
        // and crash if that is another build.
        let runner = format!("{qemu} -L /usr/{gnu} -E LD_LIBRARY_PATH=/usr/{gnu}/lib");
        command.args(["--config", &format!("target.{rust}.runner = '{runner}'")]);
        shell::run(command.env("RUSTC", self.rustc().context("no compiler has this target")?))
    }
}
