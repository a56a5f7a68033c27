//! The problems, in one file for each topic.

mod analyses;
mod combinations;
mod designs;
mod friendly;
mod means;
mod models;
mod plans;
mod processes;
mod quantiles;
mod rare;
mod series;
mod tails;

use crate::row::Row;

/// Each row whose topic is `filter`, or whose method or problem contains it, with its topic.
pub(crate) fn matching(filter: &str) -> Vec<(&'static str, Row)> {
    let topics = [
        ("friendly", friendly::rows()),
        ("tails", tails::rows()),
        ("designs", designs::rows()),
        ("combinations", combinations::rows()),
        ("series", series::rows()),
        ("models", models::rows()),
        ("processes", processes::rows()),
        ("means", means::rows()),
        ("quantiles", quantiles::rows()),
        ("rare", rare::rows()),
        ("plans", plans::rows()),
        ("analyses", analyses::rows()),
    ];
    let is_topic = topics.iter().any(|(topic, _)| *topic == filter);
    let all =
        topics.into_iter().flat_map(|(topic, rows)| rows.into_iter().map(move |row| (topic, row)));
    all.filter(|(topic, row)| if is_topic { *topic == filter } else { row.name().contains(filter) })
        .collect()
}
