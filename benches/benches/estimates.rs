//! A suite of the scoreboard.

fn main() {}
