//! The listing of the public interface in `api/`.

mod pages;
mod released;

use crate::shell;
use crate::workspace::{self, LAYERS, Workspace};
use anyhow::{Result, bail};
use std::collections::BTreeSet;
use std::fs;

type Listing = BTreeSet<String>;

/// Writes the listings, or none if one would lose a released line. Those of a system feature are
/// written only if it is named.
pub(crate) fn run(arguments: &[String]) -> Result<()> {
    let workspace = Workspace::load()?;
    let listings = match arguments {
        [] => portable_listings(&workspace)?,
        [flag] if flag == "--release" => return release(&workspace),
        [library, feature] => vec![feature_listing(&workspace, library, feature)?],
        _ => bail!("give a library and its feature, `--release`, or nothing"),
    };
    released::check(&listings)?;
    listings.iter().try_for_each(|(name, listing)| write(name, listing))
}

/// Makes every line in `api/` permanent. The portable listings must be up to date.
fn release(workspace: &Workspace) -> Result<()> {
    check(workspace)?;
    let mut listings = Vec::new();
    for entry in fs::read_dir(shell::root().join("api"))? {
        let name = format!("api/{}", entry?.file_name().to_string_lossy());
        if name.ends_with(".txt") {
            let listing = recorded(&name)?;
            listings.push((name, listing));
        }
    }
    released::check(&listings)?;
    fs::create_dir_all(shell::root().join(released::path("api/")))?;
    listings.iter().try_for_each(|(name, listing)| write(&released::path(name), listing))
}

fn write(name: &str, listing: &Listing) -> Result<()> {
    let text: String = listing.iter().flat_map(|line| [line, "\n"]).collect();
    Ok(fs::write(shell::root().join(name), text)?)
}

/// Builds the docs with warnings denied, and holds them against the released and present listings.
pub(crate) fn check(workspace: &Workspace) -> Result<()> {
    let listings = portable_listings(workspace)?;
    released::check(&listings)?;
    listings.iter().try_for_each(|(name, listing)| compare(name, listing, ""))
}

/// Like [`check`], for what one system feature adds.
pub(crate) fn check_feature(workspace: &Workspace, library: &str, feature: &str) -> Result<()> {
    let (name, listing) = feature_listing(workspace, library, feature)?;
    released::check(&[(name.clone(), listing.clone())])?;
    compare(&name, &listing, &format!(" {library} {feature}"))
}

fn recorded(name: &str) -> Result<Listing> {
    Ok(fs::read_to_string(shell::root().join(name))?.lines().map(str::to_owned).collect())
}

/// Older versions of rustdoc do not show `#[non_exhaustive]` on a variant. Losing that mark breaks
/// no program, so a line without it stands for the recorded one.
fn with_recorded_marks(listing: &Listing, recorded: &Listing) -> Listing {
    let restore = |line: &String| {
        let marked = line.replacen(": ", ": #[non_exhaustive] ", 1);
        if recorded.contains(&marked) { marked } else { line.clone() }
    };
    listing.iter().map(restore).collect()
}

fn compare(name: &str, listing: &Listing, arguments: &str) -> Result<()> {
    let recorded = recorded(name)?;
    let listing = &with_recorded_marks(listing, &recorded);
    recorded.difference(listing).for_each(|line| println!("gone: {line}"));
    listing.difference(&recorded).for_each(|line| println!("new:  {line}"));
    if recorded != *listing {
        bail!("{name} is out of date: if the changes are meant, run `cargo xtask api{arguments}`");
    }
    Ok(())
}

fn portable_listings(workspace: &Workspace) -> Result<Vec<(String, Listing)>> {
    document(&format!("{} {}", workspace::package_options(), workspace.feature_option()))?;
    LAYERS.iter().map(|name| Ok((format!("api/{name}.txt"), listing(workspace, name)?))).collect()
}

fn feature_listing(workspace: &Workspace, name: &str, feature: &str) -> Result<(String, Listing)> {
    document(&format!("--package {name} --features {feature}"))?;
    let added = &listing(workspace, name)? - &recorded(&format!("api/{name}.txt"))?;
    Ok((format!("api/{name}+{feature}.txt"), added))
}

fn document(options: &str) -> Result<()> {
    let mut command = shell::cargo(&format!("doc --quiet --no-deps {options}"));
    shell::run(command.env("RUSTDOCFLAGS", "--deny warnings"))
}

fn listing(workspace: &Workspace, library: &str) -> Result<Listing> {
    let mut listing: Listing =
        workspace.features(library).map(|(name, _)| format!("feature {name}")).collect();
    let root = if library == "ulam-mc" { "ulam".to_owned() } else { library.replace('-', "_") };
    pages::read_module(&workspace.target.join("doc").join(&root), &root, &mut listing)?;
    Ok(listing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_variant_may_lose_its_mark_but_not_gain_one() {
        let [plain, marked] = ["E: B { x: u8 }", "E: #[non_exhaustive] B { x: u8 }"]
            .map(|line| Listing::from([line.to_owned()]));
        assert_eq!(with_recorded_marks(&plain, &marked), marked);
        assert_ne!(with_recorded_marks(&marked, &plain), plain);
    }
}
