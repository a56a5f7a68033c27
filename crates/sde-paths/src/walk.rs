//! The loop that steps 32 paths, alone or each beside a coarser one.

use crate::grid::Grid;
use crate::number::Number;
use crate::observers::Observer;
use crate::process::{Array, Noise, Process};
use crate::segment::Segment;
use estimators::lanes::{Draw, Lanes};
use std::f64::consts::FRAC_1_SQRT_2;

/// A process on a grid, with what observes it.
pub(crate) struct Walk<'a, P, O> {
    pub(crate) process: &'a P,
    pub(crate) grid: &'a Grid,
    pub(crate) observer: &'a O,
    /// The steps from one date to the next.
    pub(crate) substeps: u64,
}

/// One path in each lane, and what has been seen of it.
struct Track<P: Process, O: Observer<P>> {
    state: P::State,
    memory: O::Memory,
    step: P::Step,
    time: f64,
    /// The steps taken.
    count: u64,
}

impl<P: Process, O: Observer<P>> Walk<'_, P, O> {
    /// What is observed of one path. `normal` gives the normals of each step in turn.
    #[inline(always)]
    pub(crate) fn single(
        &self,
        draw: &mut Draw<'_>,
        mut normal: impl FnMut(&mut Draw<'_>) -> Lanes,
    ) -> O::Output {
        let mut track = self.start(self.substeps);
        for date in 0..self.grid.date_count() {
            self.prepare(&mut track, date, self.substeps);
            for left in (0..self.substeps).rev() {
                let noise = self.noise(&track, draw, &mut normal);
                self.advance(&mut track, &noise, self.end(date, left), draw);
            }
        }
        self.finish(track, draw)
    }

    /// What is observed of one path, and of the same path in half as many steps.
    #[inline(always)]
    pub(crate) fn coupled(
        &self,
        draw: &mut Draw<'_>,
        mut normal: impl FnMut(&mut Draw<'_>) -> Lanes,
    ) -> [O::Output; 2] {
        let (mut fine, mut coarse) = (self.start(self.substeps), self.start(self.substeps / 2));
        for date in 0..self.grid.date_count() {
            self.prepare(&mut fine, date, self.substeps);
            self.prepare(&mut coarse, date, self.substeps / 2);
            for pairs_left in (0..self.substeps / 2).rev() {
                let zero = Lanes::default();
                let mut both =
                    Noise { time: coarse.time, normals: P::Normals::filled(zero), jumps: zero };
                for left in [2 * pairs_left + 1, 2 * pairs_left] {
                    let noise = self.noise(&fine, draw, &mut normal);
                    self.advance(&mut fine, &noise, self.end(date, left), draw);
                    for (sum, z) in both.normals.as_mut().iter_mut().zip(noise.normals.as_ref()) {
                        *sum += FRAC_1_SQRT_2 * *z;
                    }
                    both.jumps += noise.jumps;
                }
                let end = self.end(date, 2 * pairs_left);
                if P::IS_EXACT {
                    self.arrive(&mut coarse, fine.state, end, draw);
                } else {
                    self.advance(&mut coarse, &both, end, draw);
                }
            }
        }
        [self.finish(fine, draw), self.finish(coarse, draw)]
    }

    #[inline(always)]
    fn start(&self, substeps: u64) -> Track<P, O> {
        let (state, step) =
            (self.process.start(), self.process.step(self.grid.span(0) / substeps as f64));
        let memory = self.observer.start(self.process, &self.process.reveal(&state));
        Track { state, memory, step, time: 0.0, count: 0 }
    }

    /// Sets the length of the steps that lead to a date.
    #[inline(always)]
    fn prepare(&self, track: &mut Track<P, O>, date: usize, substeps: u64) {
        if !self.grid.is_even() && date > 0 {
            track.step = self.process.step(self.grid.span(date) / substeps as f64);
        }
    }

    /// The end of the fine step after which `left` more lead to a date, and whether it is that date.
    #[inline(always)]
    fn end(&self, date: usize, left: u64) -> (f64, bool) {
        let early =
            if left == 0 { 0.0 } else { left as f64 / self.substeps as f64 * self.grid.span(date) };
        (self.grid.date(date) - early, left == 0)
    }

    #[inline(always)]
    fn noise(
        &self,
        track: &Track<P, O>,
        draw: &mut Draw<'_>,
        normal: &mut impl FnMut(&mut Draw<'_>) -> Lanes,
    ) -> Noise<P::Normals> {
        let mut normals = P::Normals::filled(Lanes::default());
        for z in normals.as_mut() {
            *z = normal(draw);
        }
        Noise { time: track.time, normals, jumps: self.process.jumps(&track.step, draw) }
    }

    #[inline(always)]
    fn advance(
        &self,
        track: &mut Track<P, O>,
        noise: &Noise<P::Normals>,
        end: (f64, bool),
        draw: &mut Draw<'_>,
    ) {
        let mut state = track.state;
        self.process.advance(&mut state, &track.step, noise, draw);
        self.arrive(track, state, end, draw);
    }

    #[inline(always)]
    fn arrive(
        &self,
        track: &mut Track<P, O>,
        after: P::State,
        (end, is_date): (f64, bool),
        draw: &mut Draw<'_>,
    ) {
        let (process, step, before) = (self.process, &track.step, &track.state);
        let segment =
            Segment { process, step, times: (track.time, end), is_date, before, after: &after };
        self.observer.observe(&mut track.memory, &segment);
        (track.state, track.time, track.count) = (after, end, track.count + 1);
        if P::CAN_BLOW_UP {
            check_finite(track.state.as_ref(), (track.count, track.time), draw);
        }
    }

    #[inline(always)]
    fn finish(&self, track: Track<P, O>, draw: &mut Draw<'_>) -> O::Output {
        let last = self.process.reveal(&track.state);
        for state in [&track.state, &last] {
            check_finite(state.as_ref(), (track.count, track.time), draw);
        }
        self.observer.finish(track.memory, &last, self.grid)
    }
}

/// The normals of a path that is drawn step by step.
#[inline(always)]
pub(crate) fn next_normal(draw: &mut Draw<'_>) -> Lanes {
    draw.normal()
}

/// Fails the samples whose state is not finite. A comparison in their payoff could hide that.
#[inline(always)]
fn check_finite<N: Number>(state: &[N], (step, time): (u64, f64), draw: &mut Draw<'_>) {
    let mut sum = state[0].value();
    for component in &state[1..] {
        sum += component.value();
    }
    if !sum.is_finite().all() {
        blown_up(sum, step, time, draw);
    }
}

#[cold]
fn blown_up(sum: Lanes, step: u64, time: f64, draw: &mut Draw<'_>) {
    draw.fail(!sum.is_finite(), || {
        format!(
            "its path is not finite after step {step}, at time {time}: take shorter steps, and keep \
             roots and logarithms within their domains"
        )
    });
}
