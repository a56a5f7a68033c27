//! The source for a design and a model.

use super::hypercube::Hypercubes;
use super::placed::{Independent, Placed};
use super::sobol::Replicates;
use super::strata::Strata;
use super::streams::Streams;
use super::supply::Source;
use super::tiles::Tiles;
use crate::model::{Needs, Signature};
use crate::{Domain, Error, MonteCarlo};

/// How the user asked for the points to be placed.
#[derive(Clone, Debug)]
pub(crate) enum Scheme {
    /// No design.
    Plain,
    Independent,
    Stratified(Vec<usize>),
    LatinHypercube(usize),
    Sobol {
        replicates: Option<usize>,
    },
}

pub(crate) fn choose(
    run: &MonteCarlo,
    (scheme, antithetic): (&Scheme, bool),
    model: &Signature,
) -> Result<Box<dyn Source>, Error> {
    let refuse = |what, with| Err(Error::Unsupported { what, with });
    let domain = match (scheme, &model.needs) {
        (Scheme::Plain, Needs::Stream | Needs::Lanes { .. }) => {
            return Ok(Box::new(Streams::Plain(model.name)));
        }
        (Scheme::Independent, Needs::Stream) if !antithetic => {
            return Ok(Box::new(Streams::Independent { antithetic }));
        }
        (Scheme::Independent, Needs::Lanes { dimension: None }) => {
            return Ok(Box::new(Streams::Independent { antithetic }));
        }
        (_, Needs::Stream) => {
            return refuse(
                "a design",
                "`model::stream`, which takes no coordinates: use `model::lanes` or `model::point`",
            );
        }
        (_, Needs::Lanes { dimension: None }) => {
            return refuse(
                "a design",
                "a model that has no dimension: give its number of draws to `dimension`",
            );
        }
        (_, &Needs::Lanes { dimension: Some(dimension) }) => Domain::unit_cube(dimension),
        (_, Needs::Point(domain) | Needs::Words(domain)) => domain.clone(),
    };
    let region = run.region(domain)?;
    let (dimension, copies) = (region.dimension(), 1 + u64::from(antithetic));
    Ok(match *scheme {
        Scheme::Plain => {
            Box::new(Tiles { region, is_fused: matches!(model.needs, Needs::Words(_)) })
        }
        Scheme::Independent => Box::new(Placed { placement: Independent, antithetic, region }),
        Scheme::Stratified(ref counts) => {
            Box::new(Placed { placement: Strata::new(counts, dimension)?, antithetic, region })
        }
        Scheme::LatinHypercube(size) => {
            Box::new(Placed { placement: Hypercubes::new(size, dimension)?, antithetic, region })
        }
        Scheme::Sobol { replicates } => {
            let placement = Replicates::new(run, replicates, dimension, copies)?;
            Box::new(Placed { placement, antithetic, region })
        }
    })
}
