//! The listings of the last release, in `api/released/`, whose lines may never go.

use super::{Listing, recorded, with_recorded_marks};
use crate::shell;
use anyhow::{Result, bail};

/// Where the released form of the listing `api/…` is kept.
pub(super) fn path(name: &str) -> String {
    name.replacen("api/", "api/released/", 1)
}

/// Fails, naming the lines, if any of these listings lacks one that was released.
pub(super) fn check(listings: &[(String, Listing)]) -> Result<()> {
    check_against(listings, |name| {
        // A library or a feature that is newer than the release has promised nothing.
        let path = path(name);
        if shell::root().join(&path).exists() { recorded(&path) } else { Ok(Listing::new()) }
    })
}

fn check_against(
    listings: &[(String, Listing)],
    released: impl Fn(&str) -> Result<Listing>,
) -> Result<()> {
    let mut gone = String::new();
    for (name, listing) in listings {
        let released = released(name)?;
        for line in released.difference(&with_recorded_marks(listing, &released)) {
            if !listing.iter().any(|now| only_gains_fields(line, now)) {
                gone += &format!("\n  {}: {line}", path(name));
            }
        }
    }
    if !gone.is_empty() {
        bail!("released items are gone or changed, which breaks programs that use them:{gone}");
    }
    Ok(())
}

/// A variant that is `#[non_exhaustive]` may get more fields after those that it had.
fn only_gains_fields(released: &str, now: &str) -> bool {
    const MARK: &str = "#[non_exhaustive] ";
    let start = released.strip_suffix(", }").filter(|start| start.contains(MARK));
    start.is_some_and(|start| now.replace(MARK, "").starts_with(&(start.replace(MARK, "") + ", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(now: &[&str]) -> Result<()> {
        let listing = |lines: &[&str]| lines.iter().map(|&line| line.to_owned()).collect();
        let released = ["S: pub fn a()", "S: pub fn b()", "S: pub fn c()"];
        check_against(&[("api/x.txt".to_owned(), listing(now))], |_| Ok(listing(&released)))
    }

    #[test]
    fn lines_may_be_added() {
        assert!(
            check(&["S: pub fn a()", "S: pub fn b()", "S: pub fn c()", "S: pub fn d()"]).is_ok()
        );
    }

    #[test]
    fn only_an_open_variant_may_gain_fields() {
        let open = "E: #[non_exhaustive] V { a: u8, }";
        assert!(only_gains_fields(open, "E: #[non_exhaustive] V { a: u8, b: u8, }"));
        assert!(!only_gains_fields(open, "E: #[non_exhaustive] V { a: u16, b: u8, }"));
        assert!(!only_gains_fields("E: V { a: u8, }", "E: V { a: u8, b: u8, }"));
    }

    #[test]
    fn every_line_that_is_dropped_or_changed_is_named() {
        let message = check(&["S: pub fn a()", "S: pub fn b(x: u8)"]).unwrap_err().to_string();
        assert_eq!(
            message.lines().skip(1).map(str::trim).collect::<Vec<_>>(),
            ["api/released/x.txt: S: pub fn b()", "api/released/x.txt: S: pub fn c()"]
        );
    }
}
