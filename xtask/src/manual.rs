//! Measured tables in the pages of the manual.

use crate::shell;
use anyhow::{Context, Result};

/// Puts `text` between the comments `<!-- NAME: start -->` and `<!-- NAME: end -->` of a page.
pub(crate) fn write_section(page: &str, name: &str, text: &str) -> Result<()> {
    let (start, end) = (format!("<!-- {name}: start -->\n"), format!("<!-- {name}: end -->"));
    let path = shell::root().join(page);
    let old = std::fs::read_to_string(&path).with_context(|| format!("cannot read {page}"))?;
    let missing = || format!("{page} has lost the comments around its {name} table");
    let (before, rest) = old.split_once(&start).with_context(missing)?;
    let (_, after) = rest.split_once(&end).with_context(missing)?;
    Ok(std::fs::write(path, format!("{before}{start}{text}{end}{after}"))?)
}
