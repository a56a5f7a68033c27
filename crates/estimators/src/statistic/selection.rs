//! The work behind [`Quantiles`](super::Quantiles) and [`Shortfalls`](super::Shortfalls).

use super::batch::Batch;
use super::order;
use super::schema::Schema;
use crate::accumulators::levels::{
    Draw, Guide, Level, PlainLevels, ReplicatedLevels, Request, Weights,
};
use crate::accumulators::pareto::Tail;
use crate::summary::Summary;
use crate::wire::{Reader, Writer};
use crate::{Error, Estimate};
use std::sync::Arc;

/// Independent groups are dealt into this many replicates, which leaves the error bar uncertain by 9%.
const REPLICATES: u64 = 64;

pub(super) fn request(
    schema: &Schema,
    levels: Vec<Level>,
    is_shortfall: bool,
    is_normalized: bool,
) -> Request {
    let weights = match (schema.is_weighted, is_normalized) {
        (false, _) => Weights::Equal,
        (true, false) => Weights::Exact,
        (true, true) => Weights::Relative,
    };
    let replicates = match schema.is_independent() && !schema.is_weighted {
        true => 1,
        false => schema.replicates().unwrap_or(REPLICATES) as usize,
    };
    Request { levels, is_shortfall, weights, replicates }
}

#[derive(Clone, Debug)]
enum Store {
    Plain(PlainLevels),
    Replicated(ReplicatedLevels),
}

/// What is kept of some blocks.
#[derive(Clone, Debug)]
pub struct KeptLevels {
    store: Store,
    /// For shortfalls without weights, the values furthest into the tail. Those of a lower tail are
    /// negated.
    largest: Tail,
}

/// One thread's selection from a block.
#[derive(Debug)]
pub struct Selector {
    block: KeptLevels,
    /// The largest values of this thread's earlier blocks.
    earlier: Tail,
    guide: Guide,
}

impl Selector {
    pub(super) fn new(request: Request) -> Self {
        let store = match request.replicates {
            1 => Store::Plain(PlainLevels::new(Arc::new(request))),
            _ => Store::Replicated(ReplicatedLevels::new(Arc::new(request))),
        };
        Self {
            block: KeptLevels { store, largest: Tail::default() },
            earlier: Tail::default(),
            guide: Guide::default(),
        }
    }

    pub(super) fn add(&mut self, batch: &Batch<'_>) {
        let request = self.block.request();
        if request.is_shortfall && request.weights == Weights::Equal {
            let sign = request.levels[0].sign();
            self.block.largest.extend_mapped(batch.values(0), |value| sign * value);
        }
        match &mut self.block.store {
            Store::Plain(all) => all.add(batch.values(0), &mut self.guide),
            Store::Replicated(all) => deal(all, batch),
        }
    }

    pub(super) fn take_summary(&mut self) -> KeptLevels {
        let store = match &mut self.block.store {
            Store::Plain(all) => Store::Plain(all.take()),
            Store::Replicated(all) => Store::Replicated(all.take()),
        };
        self.earlier.merge(&self.block.largest);
        let largest = std::mem::replace(&mut self.block.largest, Tail::after(&self.earlier));
        KeptLevels { store, largest }
    }
}

/// Gives each point, with any mirror image, to the replicate of its group.
fn deal(all: &mut ReplicatedLevels, batch: &Batch<'_>) {
    let (values, ln_weights, points) = (batch.values(0), batch.ln_weights(), batch.points());
    let (grouping, replicates) = (batch.schema.grouping, all.request().replicates);
    let group_len = grouping.group_len(batch.position.block);
    let mut replicate = (batch.group(0) % replicates as u64) as usize;
    let mut left = group_len - batch.position.point % group_len;
    for point in 0..points {
        for place in (point..batch.len).step_by(points) {
            let ln_weight = ln_weights.map_or(0.0, |ln_weights| ln_weights[place]);
            all.push(Draw { value: values[place], ln_weight, replicate });
        }
        left -= 1;
        // Any stretch of a Sobol sequence is a fair sample, but only a whole sweep over the strata.
        if all.is_full() && (left == 0 || grouping.has_replicates()) {
            all.settle();
        }
        if left == 0 {
            (left, replicate) =
                (group_len, if replicate + 1 == replicates { 0 } else { replicate + 1 });
        }
    }
}

impl KeptLevels {
    pub(super) fn request(&self) -> &Request {
        match &self.store {
            Store::Plain(all) => all.request(),
            Store::Replicated(all) => all.request(),
        }
    }

    /// The estimate at each level. Fitting the tails takes longer, and only adds warnings.
    pub(super) fn estimates(
        &self,
        schema: &Schema,
        fits_tails: bool,
    ) -> Result<Vec<Estimate>, Error> {
        let largest = fits_tails.then_some(&self.largest);
        let all = match &self.store {
            Store::Replicated(all) => return order::replicated(all, largest, schema),
            Store::Plain(all) => all,
        };
        let windows: Vec<_> = all.windows().collect();
        if !all.request().is_shortfall {
            return windows.iter().map(order::watched_quantile).collect();
        }
        let shape = largest.and_then(|largest| order::shape(largest, windows.first()?.count));
        (windows.iter().zip(&all.request().levels))
            .map(|(window, level)| order::shortfall(window, (level.tail(), level.sign()), shape))
            .collect()
    }
}

impl Summary for KeptLevels {
    fn merge(&mut self, later: &Self) {
        match (&mut self.store, &later.store) {
            (Store::Plain(own), Store::Plain(later)) => own.merge(later),
            (Store::Replicated(own), Store::Replicated(later)) => own.merge(later),
            // The statistic reads no summary of another request.
            _ => {}
        }
        self.largest.merge(&later.largest);
    }

    fn encode(&self, out: &mut Writer) {
        out.u64(matches!(self.store, Store::Replicated(_)).into());
        match &self.store {
            Store::Plain(all) => all.encode(out),
            Store::Replicated(all) => all.encode(out),
        }
        self.largest.encode(out);
    }

    fn decode(input: &mut Reader<'_>) -> Option<Self> {
        let store = match input.u64()? {
            0 => Store::Plain(Summary::decode(input)?),
            1 => Store::Replicated(Summary::decode(input)?),
            _ => return None,
        };
        Some(Self { store, largest: Tail::decode(input)? })
    }
}
