//! Prints many estimates as a table.

use super::Estimate;
use super::display::figures;
use crate::StopReason;
use std::fmt;

/// The longest bar, in characters.
const BAR: usize = 30;

/// Estimates with a label each. Their own warnings are beside them, and those of the run below.
pub(crate) struct Table<'a> {
    heads: [&'a str; 2],
    len: usize,
    row: &'a dyn Fn(usize) -> (String, Estimate),
    bars: &'a [f64],
    sums: &'a [f64],
}

impl<'a> Table<'a> {
    /// A longer table without bars is cut in the middle, unless it is printed by `{:#}`.
    pub(crate) const MOST_ROWS: usize = 40;

    pub(crate) fn new(
        heads: [&'a str; 2],
        len: usize,
        row: &'a dyn Fn(usize) -> (String, Estimate),
    ) -> Self {
        Self { heads, len, row, bars: &[], sums: &[] }
    }

    /// Adds a bar to each row, with lengths in these proportions.
    pub(crate) fn with_bars(self, bars: &'a [f64]) -> Self {
        Self { bars, ..self }
    }

    /// Shows these numbers in the place of the estimates.
    pub(crate) fn with_sums(self, sums: &'a [f64]) -> Self {
        Self { sums, ..self }
    }

    /// The label, the mean, the error and the warnings.
    fn cells(&self, index: usize, precision: Option<usize>) -> [String; 4] {
        let (label, estimate) = (self.row)(index);
        if let Some(&sum) = self.sums.get(index) {
            let is_plain = sum == 0.0 || (1e-3..1e3).contains(&sum);
            let text = if is_plain { format!("{sum:.5}") } else { format!("{sum:.1e}") };
            return [label, text, String::new(), String::new()];
        }
        let text = figures(&estimate, precision);
        let (mean, error) = text.split_at(text.find(" ±").unwrap_or(text.len()));
        let own = estimate.warnings.iter().filter(|warning| !warning.is_of_run());
        let notes = own.map(|warning| format!("  warning: {warning}")).collect();
        [label, mean.to_owned(), error.to_owned(), notes]
    }
}

/// A bar in eighths of a character.
fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR) as f64).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let half = Self::MOST_ROWS / 2;
        let is_cut = self.len > Self::MOST_ROWS && self.bars.is_empty() && !f.alternate();
        let hidden = if is_cut { half..self.len - half } else { 0..0 };
        let shown = (0..hidden.start).chain(hidden.end..self.len);
        let rows: Vec<_> = shown.map(|index| (index, self.cells(index, f.precision()))).collect();
        let width = |column: usize| {
            let head = self.heads.get(column).map_or(0, |head| head.len());
            rows.iter().map(|(_, cells)| cells[column].chars().count()).fold(head, usize::max)
        };
        let [labels, means, errors] = [0, 1, 2].map(width);
        let longest = self.bars.iter().copied().fold(f64::MIN_POSITIVE, f64::max);

        write!(f, "{:>labels$}  {:>means$}", self.heads[0], self.heads[1])?;
        for (index, [label, mean, error, notes]) in &rows {
            if is_cut && *index == hidden.end {
                let doubted =
                    hidden.clone().filter(|&i| (self.row)(i).1.has_own_warnings()).count();
                write!(f, "\n{:>labels$}  {} more, {doubted} with warnings", "…", hidden.len())?;
            }
            let bar = self.bars.get(*index).map(|length| format!("  {}", bar(length / longest)));
            let bar = bar.unwrap_or_default();
            let line = format!("{label:>labels$}  {mean:>means$}{error:<errors$}{bar}{notes}");
            write!(f, "\n{}", line.trim_end())?;
        }
        let Some((_, first)) = (self.len > 0).then(|| (self.row)(0)) else { return Ok(()) };
        if !matches!(first.stop_reason, StopReason::SampleLimit | StopReason::Tolerance) {
            write!(f, "\n({} after {} samples)", first.stop_reason, first.samples)?;
        }
        let mut of_run = first.warnings.iter().filter(|warning| warning.is_of_run());
        of_run.try_for_each(|warning| write!(f, "\nwarning: {warning}"))
    }
}
