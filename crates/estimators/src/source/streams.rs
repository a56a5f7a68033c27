//! Samples that draw on their block's generator themselves.

use super::grouping::{Grouping, Groups};
use super::supply::{Feeder, Source};
use crate::model::Input;
use crate::settings::Settings;

pub(super) enum Streams {
    /// Plain sampling, under the name of its model.
    Plain(&'static str),
    /// The design of independent samples.
    Independent { antithetic: bool },
}

impl Source for Streams {
    fn describe(&self, settings: &mut Settings) {
        match *self {
            Self::Plain(name) => settings.add("method", name),
            Self::Independent { antithetic } => {
                settings.add("method", "independent").add("antithetic", antithetic)
            }
        };
    }

    fn grouping(&self) -> Grouping {
        match *self {
            Self::Plain(_) => Grouping::PLAIN,
            Self::Independent { antithetic } => Grouping::new(Groups::Sets(1), antithetic),
        }
    }

    fn feeder(&self) -> Feeder<'_> {
        let is_mirrored = self.grouping().copies > 1;
        Box::new(move |_, input, worker, columns| worker(Input { is_mirrored, ..input }, columns))
    }
}
