//! Using the libraries as a user does: from a crate outside the checkout.

use crate::shell;
use crate::workspace::{self, LAYERS, Workspace};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MAIN_JOB: &str = "crates/estimators/examples/integrate.rs";

/// A folder outside the checkout, with a user's crate in it. It is removed when dropped.
struct Outside {
    folder: PathBuf,
    target: PathBuf,
}

impl Outside {
    fn new(workspace: &Workspace) -> Result<Self> {
        let folder = std::env::temp_dir().join(format!("ulam-outside-{}", std::process::id()));
        fs::create_dir(&folder)?;
        Ok(Self { folder, target: workspace.target.join("outside") })
    }

    /// Writes the crate: `manifest` follows its package table, and `source` is the file `name`.
    fn write(&self, manifest: &str, name: &str, source: &str) -> Result<()> {
        let user = self.folder.join("user");
        fs::create_dir_all(user.join("src"))?;
        let package = "[package]\nname = 'user'\nedition = '2024'\n[workspace]\n\
                       [profile.dev]\ndebug = false\n";
        fs::write(user.join("Cargo.toml"), format!("{package}{manifest}"))?;
        fs::write(user.join("src").join(name), source)?;
        // Other people's crates stay at the versions that the workspace is tested with.
        fs::copy(shell::root().join("Cargo.lock"), user.join("Cargo.lock"))?;
        Ok(())
    }

    fn cargo(&self, arguments: &str) -> Command {
        let mut command = shell::cargo(arguments);
        command.current_dir(self.folder.join("user")).env("CARGO_TARGET_DIR", &self.target);
        command
    }

    /// Runs the main job with each library that it uses taken from `source`.
    fn run_main_job(&self, source: &str, more_manifest: &str) -> Result<()> {
        let program = fs::read_to_string(shell::root().join(MAIN_JOB))?;
        let dependencies: String = (LAYERS.iter())
            .filter(|name| program.contains(&format!("{}::", name.replace('-', "_"))))
            .map(|name| format!("{name} = {source}\n"))
            .collect();
        self.write(&format!("[dependencies]\n{dependencies}{more_manifest}"), "main.rs", &program)?;
        shell::run(&mut self.cargo("run --quiet"))
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        // What cannot be removed is left to the system, with its other temporary files.
        let _ = fs::remove_dir_all(&self.folder);
    }
}

fn by_path(name: &str, folder: &Path, options: &str) -> String {
    format!("{name} = {{ path = {:?}{options} }}\n", folder.display().to_string())
}

fn from_checkout(name: &str, options: &str) -> String {
    by_path(name, &shell::root().join("crates").join(name), options)
}

/// Links the lower layers into a static library with its own panic handler, which clashes with
/// std's if any of them pulls std in. Without an allocator, pulling in `alloc` fails too.
pub(super) fn without_std(workspace: &Workspace) -> Result<()> {
    const PANIC_HANDLER: &str =
        "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }\n";
    const ALLOCATOR: &str = "struct Full;
        unsafe impl core::alloc::GlobalAlloc for Full {
            unsafe fn alloc(&self, _: core::alloc::Layout) -> *mut u8 { core::ptr::null_mut() }
            unsafe fn dealloc(&self, _: *mut u8, _: core::alloc::Layout) {}
        }
        #[global_allocator] static HEAP: Full = Full;\n";
    for (libraries, allocator) in [(&LAYERS[..4], ""), (&LAYERS[..7], ALLOCATOR)] {
        let mut manifest =
            "panic = 'abort'\n[lib]\ncrate-type = ['staticlib']\n[dependencies]\n".to_owned();
        let mut source = format!("#![no_std]\n{PANIC_HANDLER}{allocator}");
        for name in libraries {
            let glue: Vec<_> = (workspace.portable_features(name))
                .filter(|feature| ["rand", "serde"].contains(feature))
                .collect();
            manifest +=
                &from_checkout(name, &format!(", default-features = false, features = {glue:?}"));
            source += &format!("extern crate {};\n", name.replace('-', "_"));
        }
        let outside = Outside::new(workspace)?;
        outside.write(&manifest, "lib.rs", &source)?;
        shell::run(&mut outside.cargo("build --quiet"))?;
    }
    Ok(())
}

/// Someone who takes only `prng` gets two more crates, and no others.
pub(super) fn prng_alone(workspace: &Workspace) -> Result<()> {
    const PROGRAM: &str = "fn main() {
        let mut rng: prng::DefaultRng = prng::Seed::new(42).rng();
        assert!((0.0..1.0).contains(&prng::uniform(&mut rng)));
    }";
    let outside = Outside::new(workspace)?;
    outside.write(&format!("[dependencies]\n{}", from_checkout("prng", "")), "main.rs", PROGRAM)?;
    shell::run(&mut outside.cargo("run --quiet"))?;
    let tree = shell::output(&mut outside.cargo("tree --quiet --prefix none"))?;
    let mut crates: Vec<_> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    crates.sort_unstable();
    ensure!(crates == ["fearless_simd", "prng", "rand_core", "user"], "prng brings in {crates:?}");
    Ok(())
}

pub(super) fn from_packages(workspace: &Workspace) -> Result<()> {
    let options = "--quiet --no-verify --allow-dirty --exclude-lockfile";
    shell::run(&mut shell::cargo(&format!("package {options} {}", workspace::package_options())))?;
    let outside = Outside::new(workspace)?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for name in LAYERS {
        let package = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = workspace.target.join("package").join(format!("{package}.crate"));
        shell::run(shell::command("tar", "-xzf").arg(archive).current_dir(&outside.folder))?;
        let unpacked = outside.folder.join(package);
        for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
            ensure!(unpacked.join(file).is_file(), "the package of {name} has no {file}");
        }
        patches += &by_path(name, &unpacked, "");
    }
    outside.run_main_job(concat!("'=", env!("CARGO_PKG_VERSION"), "'"), &patches)
}

/// The repository is a copy of the work tree, so that changes count before they are committed.
pub(super) fn from_git(workspace: &Workspace) -> Result<()> {
    let outside = Outside::new(workspace)?;
    let repository = outside.folder.join("ulam");
    for name in shell::files()? {
        let copy = repository.join(&name);
        fs::create_dir_all(copy.parent().unwrap_or(&repository))?;
        fs::copy(shell::root().join(name), copy)?;
    }
    let settings = "-c user.name=xtask -c user.email=xtask@localhost -c commit.gpgsign=false";
    for arguments in ["init --quiet", "add --all", "commit --quiet --message=Copy"] {
        let mut git = shell::command("git", &format!("{settings} {arguments}"));
        // Under a git hook, these name the checkout's own repository.
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        shell::run(git.current_dir(&repository))?;
    }
    outside
        .run_main_job(&format!("{{ git = {:?} }}", format!("file://{}", repository.display())), "")
}
