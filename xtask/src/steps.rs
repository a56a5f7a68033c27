//! Running a list of checks, some of which need a system package.

use crate::workspace::Workspace;
use anyhow::{Result, bail, ensure};
use std::time::Instant;

/// One check.
pub(crate) struct Step {
    pub(crate) name: &'static str,
    pub(crate) needs: &'static [Need],
    pub(crate) run: fn(&Workspace) -> Result<()>,
}

impl Step {
    /// A step that needs only Rust.
    pub(crate) const fn new(name: &'static str, run: fn(&Workspace) -> Result<()>) -> Self {
        Self { name, needs: &[], run }
    }

    pub(crate) const fn needing(self, needs: &'static [Need]) -> Self {
        Self { needs, ..self }
    }
}

/// Something that Rust does not bring along.
pub(crate) struct Need {
    pub(crate) is_met: fn() -> bool,
    /// The command that installs it on Debian.
    pub(crate) install: &'static str,
}

/// Runs the steps in `names`, or all if there is none, and prints how each went. A step whose needs
/// are not met is skipped, which under `CI=true` is a failure.
pub(crate) fn run<'a>(steps: impl IntoIterator<Item = &'a Step>, names: &[String]) -> Result<()> {
    let mut steps: Vec<_> = steps.into_iter().collect();
    if let Some(unknown) = names.iter().find(|name| steps.iter().all(|step| step.name != *name)) {
        let known: Vec<_> = steps.iter().map(|step| step.name).collect();
        bail!("there is no step `{unknown}`. These exist: {}", known.join(", "));
    }
    steps.retain(|step| names.is_empty() || names.iter().any(|name| name == step.name));

    let strict = std::env::var("CI").is_ok_and(|value| value == "true");
    let workspace = Workspace::load()?;
    let (mut summary, mut failed) = (String::new(), Vec::new());
    for step in steps {
        println!("\n== {}", step.name);
        let start = Instant::now();
        let missing: Vec<_> =
            step.needs.iter().filter(|need| !(need.is_met)()).map(|need| need.install).collect();
        let (passed, verdict) = if !missing.is_empty() {
            (!strict, format!("skipped; it needs `{}`", missing.join(" && ")))
        } else if let Err(error) = (step.run)(&workspace) {
            (false, format!("FAILED: {error:#}"))
        } else {
            (true, "ok".to_owned())
        };
        if !passed {
            failed.push(step.name);
        }
        summary += &format!("{:<14}{:>5} s  {verdict}\n", step.name, start.elapsed().as_secs());
    }
    print!("\n{summary}");
    ensure!(failed.is_empty(), "these steps did not pass: {}", failed.join(", "));
    Ok(())
}
