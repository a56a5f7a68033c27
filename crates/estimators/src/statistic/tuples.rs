//! Several statistics from one pass.

use super::batch::Batch;
use super::interface::Statistic;
use super::schema::Schema;
use crate::settings::Settings;
use crate::tolerance::{Chosen, Holdup, Tolerance};
use crate::wire::Reader;
use crate::{Error, Estimate};

macro_rules! tuple_statistic {
    ($($part:ident $index:tt),+) => {
        impl<$($part: Statistic),+> Statistic for ($($part,)+) {
            type Output = ($($part::Output,)+);
            type Summary = ($($part::Summary,)+);
            type Accumulator = ($($part::Accumulator,)+);

            fn describe(&self, schema: &Schema, settings: &mut Settings) {
                $(self.$index.describe(schema, settings.add("statistic", concat!("part ", $index)));)+
            }

            fn check(&self, schema: &Schema) -> Result<(), Error> {
                $(self.$index.check(schema)?;)+
                Ok(())
            }

            fn accumulator(&self, schema: &Schema) -> Self::Accumulator {
                ($(self.$index.accumulator(schema),)+)
            }

            fn add(&self, parts: &mut Self::Accumulator, batch: &Batch<'_>) -> Result<(), Error> {
                $(self.$index.add(&mut parts.$index, batch)?;)+
                Ok(())
            }

            fn take_summary(&self, parts: &mut Self::Accumulator) -> Self::Summary {
                ($(self.$index.take_summary(&mut parts.$index),)+)
            }

            fn output(&self, schema: &Schema, parts: &Self::Summary) -> Result<Self::Output, Error> {
                Ok(($(self.$index.output(schema, &parts.$index)?,)+))
            }

            fn estimates<'a>(&self, parts: &'a mut Self::Output) -> Vec<&'a mut Estimate> {
                [$(self.$index.estimates(&mut parts.$index)),+].into_iter().flatten().collect()
            }

            fn headline(&self, schema: &Schema, parts: &Self::Summary) -> Option<Estimate> {
                None$(.or_else(|| self.$index.headline(schema, &parts.$index)))+
            }

            fn is_precise(&self, schema: &Schema, parts: &Self::Summary, limit: &Tolerance) -> bool {
                $(self.$index.is_precise(schema, &parts.$index, limit))&&+
            }

            fn holdup(
                &self,
                schema: &Schema,
                parts: &Self::Summary,
                limit: &Tolerance,
                chosen: Chosen<'_>,
            ) -> Result<Option<Holdup>, Error> {
                let each = [$(self.$index.holdup(schema, &parts.$index, limit, chosen)?),+];
                Ok(Holdup::of_parts(each))
            }

            fn component_count(&self, schema: &Schema) -> Option<usize> {
                None$(.max(self.$index.component_count(schema)))+
            }

            fn takes_tallies(&self) -> bool {
                $(self.$index.takes_tallies())&&+
            }

            fn decode(&self, schema: &Schema, input: &mut Reader<'_>) -> Option<Self::Summary> {
                Some(($(self.$index.decode(schema, input)?,)+))
            }
        }
    };
}
tuple_statistic!(A 0, B 1);
tuple_statistic!(A 0, B 1, C 2);
tuple_statistic!(A 0, B 1, C 2, D 3);
tuple_statistic!(A 0, B 1, C 2, D 3, E 4);
tuple_statistic!(A 0, B 1, C 2, D 3, E 4, F 5);
