//! Normals for the steps of a path, from draws in the order of a Brownian bridge.

use crate::grid::Grid;
use dist_core::{ParameterError, check};
use estimators::lanes::{Draw, LANES, Lanes};
use estimators::{Scratch, Sobol};
use mvnormal::from_normals::FromNormals;
use mvnormal::{BrownianMotion, Construction};

type Row = [f64; LANES];

/// The first draws fix the ends of the Brownian motions, the next their midpoints, and so on. So the
/// best coordinates of a design go to what matters most.
pub(crate) struct Bridge {
    motion: BrownianMotion,
    motions: usize,
    /// One over the root of each step's length.
    scales: Vec<f64>,
    rows: Scratch<Vec<Row>>,
}

impl Bridge {
    pub(crate) fn new(grid: &Grid, substeps: u64, motions: usize) -> Result<Self, ParameterError> {
        let (name, steps) = ("the Brownian bridge", grid.date_count() as u64 * substeps);
        check::within(name, "the steps", steps, 1, (Sobol::MAX_DIMENSION / motions.max(1)) as u64)?;
        let lengths =
            (0..steps).map(|step| grid.span((step / substeps) as usize) / substeps as f64);
        // Times are in units of the horizon. A step too short to be seen there is made visible, which
        // changes the order of importance and not the law of the normals.
        let times: Vec<f64> = lengths
            .scan(0.0, |time, length| {
                *time += (length / grid.horizon()).max(1e-9);
                Some(*time)
            })
            .collect();
        let starts = [0.0].into_iter().chain(times.iter().copied());
        let scales =
            times.iter().zip(starts).map(|(end, start)| 1.0 / (end - start).sqrt()).collect();
        let motion = BrownianMotion::standard(&times).expect("the times are finite, and increase");
        let motion = motion.with_construction(Construction::Bridge);
        Ok(Self { motion, motions, scales, rows: Scratch::new(Vec::new) })
    }

    /// Draws all the motions. The result gives the normal of each in turn, step after step.
    pub(crate) fn draw<'a>(
        &'a self,
        draw: &mut Draw<'_>,
    ) -> impl FnMut(&mut Draw<'_>) -> Lanes + use<'a> {
        let (steps, motions, mut rows) = (self.scales.len(), self.motions, self.rows.get());
        rows.resize(2 * steps * motions, [0.0; LANES]);
        let (paths, normals) = rows.split_at_mut(steps * motions);
        for rank in 0..steps {
            for motion in 0..motions {
                normals[motion * steps + rank] = draw.normal().to_array();
            }
        }
        for (normals, path) in normals.chunks(steps).zip(paths.chunks_mut(steps)) {
            self.motion.transform_rows(normals, path).expect("both have a row for each step");
        }
        let (mut step, mut motion) = (0_usize, 0);
        #[inline(always)]
        move |_: &mut Draw<'_>| {
            let path = &rows[motion * steps..];
            let before = step.checked_sub(1).map_or(Lanes::default(), |last| path[last].into());
            let normal = (Lanes::from(path[step]) - before) * self.scales[step];
            (step, motion) = if motion + 1 == motions { (step + 1, 0) } else { (step, motion + 1) };
            normal
        }
    }
}
