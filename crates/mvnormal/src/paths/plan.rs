//! How normals become a centred path: the coefficients, computed once, and the loops that use them.

use super::Construction;
use crate::rows::for_row;
use std::collections::VecDeque;

/// The paths that advance together. One alone would wait for each addition to end.
const TOGETHER: usize = 4;

/// A linear map from n normals to n values, in O(n).
#[derive(Clone, Debug)]
pub(super) enum Plan {
    /// Each value is the one before, plus this times its normal.
    Sums(Vec<f64>),
    /// Each value is `keep` times the one before, plus `sd` times its normal.
    Chain(Vec<Link>),
    /// Each normal sets one value, given two that are already set.
    Bisection(Vec<Split>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub keep: f64,
    pub sd: f64,
}

impl Link {
    #[inline(always)]
    fn next(self, x: f64, z: f64) -> f64 {
        self.keep * x + self.sd * z
    }
}

/// Sets the value at `middle` to the weighted values at `ends`, plus `sd` times a normal. An end
/// that is fixed at 0 has weight 0, and names the last value, which is always defined.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    middle: u32,
    ends: [u32; 2],
    weights: [f64; 2],
    sd: f64,
}

impl Split {
    #[inline(always)]
    fn between(&self, left: f64, right: f64, z: f64) -> f64 {
        self.weights[0] * left + self.weights[1] * right + self.sd * z
    }
}

/// Each time with the one before it; the first with 0.
pub(super) fn steps(times: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    std::iter::once(0.0).chain(times.iter().copied()).zip(times.iter().copied())
}

impl Plan {
    /// Brownian motion from 0 at time 0.
    pub(super) fn free(times: &[f64], volatility: f64, construction: Construction) -> Self {
        match construction {
            Construction::Increments => {
                Self::Sums(steps(times).map(|(s, t)| volatility * (t - s).sqrt()).collect())
            }
            Construction::Bridge => Self::bisection(times, volatility, false),
        }
    }

    /// Brownian motion from 0 at time 0 to 0 at the last time, which is positive.
    pub(super) fn pinned(times: &[f64], volatility: f64, construction: Construction) -> Self {
        let last = times[times.len() - 1];
        let link = |(s, t): (f64, f64)| {
            let keep = (last - t) / (last - s);
            Link { keep, sd: volatility * (t - s).sqrt() * keep.sqrt() }
        };
        match construction {
            Construction::Increments => Self::Chain(steps(times).map(link).collect()),
            Construction::Bridge => Self::bisection(times, volatility, true),
        }
    }

    /// Halves ranges of indices, breadth first. Values that are not random take the last normals.
    fn bisection(times: &[f64], volatility: f64, pinned: bool) -> Self {
        let last = times.len() - 1;
        let alone = |index: usize, sd| Split {
            middle: index as u32,
            ends: [last as u32; 2],
            weights: [0.0; 2],
            sd,
        };
        let mut splits = Vec::with_capacity(times.len());
        if !pinned {
            splits.push(alone(last, volatility * times[last].sqrt()));
        }
        let starts_at_zero = last > 0 && times[0] == 0.0;
        let mut open = VecDeque::new();
        open.push_back(usize::from(starts_at_zero)..last);
        while let Some(range) = open.pop_front() {
            if range.is_empty() {
                continue;
            }
            let middle = (range.start + range.end - 1) / 2;
            let left = range.start.checked_sub(1).filter(|&i| times[i] > 0.0);
            let (s, t, u) = (left.map_or(0.0, |i| times[i]), times[middle], times[range.end]);
            let (keep, gain) = ((u - t) / (u - s), (t - s) / (u - s));
            splits.push(Split {
                middle: middle as u32,
                ends: [left.unwrap_or(last) as u32, range.end as u32],
                weights: [left.map_or(0.0, |_| keep), gain],
                sd: volatility * (t - s).sqrt() * keep.sqrt(),
            });
            open.extend([range.start..middle, middle + 1..range.end]);
        }
        splits.extend(starts_at_zero.then(|| alone(0, 0.0)));
        splits.extend(pinned.then(|| alone(last, 0.0)));
        Self::Bisection(splits)
    }

    /// Writes paths around `mean`. The paths, and their normals, lie one after the other.
    pub(super) fn paths(&self, mean: &[f64], normals: &[f64], out: &mut [f64]) {
        prng::simd::vectorize_into(
            normals,
            out,
            #[inline(always)]
            |normals, out| self.run_all(mean, normals, out),
        );
    }

    #[inline(always)]
    fn run_all(&self, mean: &[f64], normals: &[f64], out: &mut [f64]) {
        let len = mean.len();
        let mut groups = out.chunks_exact_mut(TOGETHER * len);
        let mut inputs = normals.chunks_exact(TOGETHER * len);
        for (out, normals) in groups.by_ref().zip(inputs.by_ref()) {
            self.run::<TOGETHER>(mean, normals, out);
        }
        let rest = groups.into_remainder().chunks_exact_mut(len);
        for (out, normals) in rest.zip(inputs.remainder().chunks_exact(len)) {
            self.run::<1>(mean, normals, out);
        }
    }

    /// Writes `P` paths.
    #[inline(always)]
    fn run<const P: usize>(&self, mean: &[f64], normals: &[f64], out: &mut [f64]) {
        let len = mean.len();
        let normals: [&[f64]; P] = std::array::from_fn(|p| &normals[p * len..][..len]);
        let mut rows = out.chunks_exact_mut(len);
        let mut out: [&mut [f64]; P] =
            std::array::from_fn(|_| &mut rows.next().expect("there are P paths")[..len]);
        match self {
            Self::Sums(sd) => walk(&sd[..len], mean, normals, out, |sd, x, z| x + sd * z),
            Self::Chain(links) => walk(&links[..len], mean, normals, out, Link::next),
            Self::Bisection(splits) => {
                out.iter_mut().for_each(|path| path[len - 1] = 0.0);
                for (k, split) in splits[..len].iter().enumerate() {
                    for (path, normals) in out.iter_mut().zip(normals) {
                        let [left, right] =
                            [path[split.ends[0] as usize], path[split.ends[1] as usize]];
                        path[split.middle as usize] = split.between(left, right, normals[k]);
                    }
                }
                for path in out {
                    path.iter_mut().zip(mean).for_each(|(x, mean)| *x += mean);
                }
            }
        }
    }

    /// Writes a path around `mean` in each column. The normals and the values each come with the
    /// distance from one of their rows to the next. Call it inside a vector kernel.
    #[inline(always)]
    pub(super) fn rows<const N: usize>(
        &self,
        mean: &[f64],
        normals: (&[[f64; N]], usize),
        out: (&mut [[f64; N]], usize),
    ) {
        match self {
            Self::Sums(sd) => walk_rows(sd, mean, normals, out, |sd, x, z| x + sd * z),
            Self::Chain(links) => walk_rows(links, mean, normals, out, Link::next),
            Self::Bisection(splits) => {
                let ((normals, normal_stride), (out, stride)) = (normals, out);
                out[(mean.len() - 1) * stride] = [0.0; N];
                for (k, split) in splits.iter().enumerate() {
                    let left = &out[split.ends[0] as usize * stride];
                    let right = &out[split.ends[1] as usize * stride];
                    let mut row = normals[k * normal_stride];
                    for n in 0..N {
                        row[n] = split.between(left[n], right[n], row[n]);
                    }
                    out[split.middle as usize * stride] = row;
                }
                for (i, &mean) in mean.iter().enumerate() {
                    let mean = for_row(mean);
                    out[i * stride].iter_mut().for_each(|x| *x += mean);
                }
            }
        }
    }
}

/// Like [`walk`], for the columns of [`Plan::rows`].
#[inline(always)]
fn walk_rows<T: Copy, const N: usize>(
    steps: &[T],
    mean: &[f64],
    (normals, normal_stride): (&[[f64; N]], usize),
    (out, stride): (&mut [[f64; N]], usize),
    advance: impl Fn(T, f64, f64) -> f64,
) {
    let mut values = [0.0; N];
    for (i, (&step, mean)) in steps.iter().zip(mean).enumerate() {
        let (z, row) = (&normals[i * normal_stride], &mut out[i * stride]);
        for n in 0..N {
            values[n] = advance(step, values[n], z[n]);
            row[n] = values[n] + mean;
        }
    }
}

/// Moves `P` centred values from 0 by `advance`, and writes each step around its mean.
#[inline(always)]
fn walk<T: Copy, const P: usize>(
    steps: &[T],
    mean: &[f64],
    normals: [&[f64]; P],
    mut out: [&mut [f64]; P],
    advance: impl Fn(T, f64, f64) -> f64,
) {
    let mut values = [0.0; P];
    for (i, (&step, mean)) in steps.iter().zip(mean).enumerate() {
        for (p, path) in out.iter_mut().enumerate() {
            values[p] = advance(step, values[p], normals[p][i]);
            path[i] = values[p] + mean;
        }
    }
}
