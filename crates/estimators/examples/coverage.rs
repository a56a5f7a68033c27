//! Prints how often each 95% interval holds the truth or warns, and fails if a row is out of bounds.
//! `cargo xtask coverage` puts the tables into the manual.
//!
//! An argument is a number of seeds for every row, or a filter: a topic, or a part of a row's name.

#[path = "../tests/coverage/problems.rs"]
mod problems;
#[path = "../tests/coverage/row.rs"]
mod row;
#[path = "../tests/coverage/rows/mod.rs"]
mod rows;

use row::{Kind, Row, Score};

const TABLES: [(&str, &[Kind]); 3] = [
    ("Healthy problems", &[Kind::Healthy, Kind::Conservative]),
    ("Hostile problems", &[Kind::Hostile]),
    ("Features that no sample has touched", &[Kind::Exempt]),
];

fn main() -> Result<(), String> {
    let (mut seeds, mut filter) = (None, String::new());
    for argument in std::env::args().skip(1) {
        match argument.parse::<u64>() {
            Ok(0) => return Err("the number of seeds must be at least 1".to_owned()),
            Ok(count) => seeds = Some(count),
            Err(_) => filter = argument,
        }
    }
    let rows = rows::matching(&filter);
    if rows.is_empty() {
        return Err(format!("no topic or row matches {filter:?}"));
    }

    let mut failed = Vec::new();
    for (title, kinds) in TABLES {
        let rows: Vec<_> = rows.iter().filter(|(_, row)| kinds.contains(&row.kind)).collect();
        if !rows.is_empty() {
            println!(
                "\n### {title} ({})\n\n\
                 | topic | method | problem | mean samples | seeds | covered | warned | silent misses | required |\n\
                 | --- | --- | --- | ---: | ---: | ---: | ---: | ---: | --- |",
                rows.len()
            );
        }
        for (topic, row) in rows {
            let score = row.score(seeds.unwrap_or(row.seeds));
            println!("| {topic} | {} |", cells(row, &score));
            failed.extend((!row.accepts(&score)).then(|| row.name()));
        }
    }
    println!("\n{} of {} rows are out of bounds.", failed.len(), rows.len());
    if failed.is_empty() { Ok(()) } else { Err(format!("out of bounds: {}", failed.join("; "))) }
}

fn cells(row: &Row, score: &Score) -> String {
    let percent = |count: u64| format!("{:.1}%", 100.0 * count as f64 / score.runs as f64);
    let (least, most) = row.band(score.runs);
    let required = match row.kind {
        Kind::Healthy => format!("{}–{} covered", percent(least), percent(most)),
        Kind::Conservative => "≥ 95% covered".to_owned(),
        Kind::Hostile => "≤ 8% silent".to_owned(),
        Kind::Exempt => "nothing".to_owned(),
    };
    [
        row.method.replace('|', "\\|"),
        row.problem.replace('|', "\\|"),
        format!("{:.0}", score.mean_samples),
        score.runs.to_string(),
        percent(score.covered),
        percent(score.warned),
        percent(score.silent_misses),
        if row.accepts(score) { required } else { format!("{required}: **not met**") },
    ]
    .join(" | ")
}
