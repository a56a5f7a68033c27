//! Running other programs from the workspace root.

use anyhow::{Context, Result, bail, ensure};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};

/// The workspace root. Cargo sets the variable when it runs us; the one from build time may name a
/// checkout that has since moved.
pub(crate) fn root() -> PathBuf {
    let mut path = PathBuf::from(
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()),
    );
    path.pop();
    path
}

/// `program` with the words of `arguments`, to be run in the workspace root.
pub(crate) fn command(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split_whitespace()).current_dir(root());
    command
}

pub(crate) fn cargo(arguments: &str) -> Command {
    command("cargo", arguments)
}

/// Runs `command` to its end; failing is an error.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}

/// Like [`run`], and returns what the command printed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let text = String::from_utf8(output.stdout)?;
    ensure!(output.status.success(), "{command:?} failed: {}\n{text}", output.status);
    Ok(text)
}

/// Runs `command`, showing each line as it is printed. Returns them all, even if it failed.
pub(crate) fn watch(command: &mut Command) -> Result<(String, ExitStatus)> {
    let started = command.stdout(Stdio::piped()).spawn();
    let mut child = started.with_context(|| format!("cannot start {command:?}"))?;
    let mut text = String::new();
    for line in BufReader::new(child.stdout.take().context("no output")?).lines() {
        let line = line? + "\n";
        print!("{line}");
        text += &line;
    }
    Ok((text, child.wait()?))
}

/// Whether `arguments` is `flag` alone. Anything else but no argument is an error.
pub(crate) fn flag(arguments: &[String], flag: &str) -> Result<bool> {
    match arguments {
        [] => Ok(false),
        [only] if only == flag => Ok(true),
        _ => bail!("the only option here is {flag}, but found `{}`", arguments.join(" ")),
    }
}

/// Whether `program` is installed and content with `arguments`. It prints nothing.
pub(crate) fn succeeds(program: &str, arguments: &str) -> bool {
    command(program, arguments).output().is_ok_and(|output| output.status.success())
}

/// The project's files, committed or not, by their paths from the root.
pub(crate) fn files() -> Result<Vec<String>> {
    let list = output(&mut command("git", "ls-files -z --cached --others --exclude-standard"))?;
    Ok(list.split('\0').filter(|name| root().join(name).is_file()).map(str::to_owned).collect())
}
