//! Using the libraries as a user does: from a crate outside the checkout.

use crate::shell;
use crate::workspace::{self, LAYERS, Workspace};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MAIN_JOB: &str = "crates/estimators/examples/integrate.rs";
const VERSION: &str = env!("CARGO_PKG_VERSION");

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
        let package = "[package]\nname = 'user'\nversion = '1.0.0'\nedition = '2024'\n[workspace]\n\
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

    /// Runs the main job, and the first example of the crate that gathers all the others. Every
    /// library is built, from `source`.
    fn run_jobs(&self, source: &str, more_manifest: &str) -> Result<()> {
        let dependencies = LAYERS.map(|name| format!("{name} = {source}\n")).concat();
        let program = fs::read_to_string(shell::root().join(MAIN_JOB))?;
        self.write(&format!("[dependencies]\n{dependencies}{more_manifest}"), "main.rs", &program)?;

        let page = fs::read_to_string(shell::root().join("crates/ulam-mc/README.md"))?;
        let example = first_block(&page, "rust")?.replace("\n# ", "\n");
        let program = format!("fn main() -> Result<(), impl std::fmt::Debug> {{\n{example}}}");
        fs::create_dir_all(self.folder.join("user/src/bin"))?;
        fs::write(self.folder.join("user/src/bin/front.rs"), program)?;

        shell::run(&mut self.cargo("run --quiet --bin user"))?;
        shell::run(&mut self.cargo("run --quiet --bin front"))
    }

    /// A repository with a copy of the work tree, so that changes count before they are committed.
    /// Returns its URL.
    fn repository(&self) -> Result<String> {
        let repository = self.folder.join("ulam");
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
        Ok(format!("file://{}", repository.display()))
    }

    /// Resolves these dependencies. Each of our names must come from a path or a repository.
    fn resolve(&self, dependencies: &str) -> Result<()> {
        self.write(dependencies, "lib.rs", "")?;
        let tree = shell::output(&mut self.cargo("tree --quiet --prefix none"))?;
        let ours = |line: &&str| LAYERS.iter().any(|name| line.starts_with(&format!("{name} ")));
        let mut lines = tree.lines().filter(ours).peekable();
        let is_ours = lines.peek().is_some() && lines.all(|line| line.contains(VERSION));
        ensure!(is_ours, "{dependencies}\nresolves to\n{tree}");
        Ok(())
    }

    /// Packaging a crate drops `git` and `path`, and looks the names up in the registry. Cargo must
    /// refuse before it gets so far.
    fn ensure_no_package(&self) -> Result<()> {
        let output = self.cargo("package --offline --no-verify --allow-dirty").output()?;
        let said = String::from_utf8_lossy(&output.stderr);
        ensure!(said.contains("does not specify a version"), "`cargo package` went on:\n{said}");
        Ok(())
    }
}

impl Drop for Outside {
    fn drop(&mut self) {
        // What cannot be removed is left to the system, with its other temporary files.
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// The first block of code in `language` on a page.
fn first_block<'a>(page: &'a str, language: &str) -> Result<&'a str> {
    let mut blocks = page.split("```").skip(1).step_by(2);
    let block = blocks.find_map(|block| block.strip_prefix(language));
    block.with_context(|| format!("the page has no block of {language}"))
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
                .filter(|feature| ["rand", "rand-09", "serde"].contains(feature))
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

/// Packages the libraries as publishing does, and uses them with nothing else of the checkout.
pub(super) fn from_packages(workspace: &Workspace) -> Result<()> {
    // Cargo would verify each package by a build of its own. The jobs below build them all once.
    let options = "--quiet --no-verify --allow-dirty";
    shell::run(&mut shell::cargo(&format!("package {options} {}", workspace::package_options())))?;
    let outside = Outside::new(workspace)?;
    let mut patches = "[patch.crates-io]\n".to_owned();
    for name in LAYERS {
        let package = format!("{name}-{VERSION}");
        let archive = workspace.target.join("package").join(format!("{package}.crate"));
        shell::run(shell::command("tar", "-xzf").arg(archive).current_dir(&outside.folder))?;
        let unpacked = outside.folder.join(package);
        for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT", "Cargo.lock"] {
            ensure!(unpacked.join(file).is_file(), "the package of {name} has no {file}");
        }
        patches += &by_path(name, &unpacked, "");
    }
    outside.run_jobs(&format!("'={VERSION}'"), &patches)?;

    // The worked examples need the development dependencies that their package has kept.
    fs::write(outside.folder.join("patches.toml"), patches)?;
    let manifest = format!("--manifest-path ../ulam-mc-{VERSION}/Cargo.toml");
    let check = format!("check --quiet --examples --config ../patches.toml {manifest}");
    shell::run(&mut outside.cargo(&check))
}

/// The README's way to install, the ways that it once gave, and the jobs from a repository.
pub(super) fn from_git(workspace: &Workspace) -> Result<()> {
    let outside = Outside::new(workspace)?;
    let url = outside.repository()?;

    let readme = fs::read_to_string(shell::root().join("README.md"))?;
    let documented = first_block(&readme, "toml")?.replace("ULAM_URL", &url);
    for line in documented.lines().filter(|line| line.contains(" = ")) {
        outside.resolve(&format!("[dependencies]\n{line}"))?;
        outside.ensure_no_package()?;
    }
    for version in ["0.1.0-ulam", "=0.1.0-ulam"] {
        for source in [format!("git = '{url}'"), "path = '../ulam/crates/gauss'".to_owned()] {
            outside.resolve(&format!(
                "[dependencies]\ngauss = {{ {source}, version = '{version}' }}"
            ))?;
        }
    }
    outside.run_jobs(&format!("{{ git = '{url}' }}"), "")
}
