//! The nine-point Gauss–Lobatto rule, which is exact up to degree 15.
//!
//! It evaluates the ends of an interval, so a jump or a peak cannot hide between two intervals.

/// The roots of (1 − x²)·P₈′(x) in (0, 1], with their weights 1/(72·P₈(x)²), which add up to 1 with
/// their mirror images and the centre's.
const NODES: [(f64, f64); 4] = [
    (0.3631174638261782, 0.3464285109730463 / 2.0),
    (0.6771862795107377, 0.2745387125001617 / 2.0),
    (0.8997579954114602, 0.1654953615608055 / 2.0),
    (1.0, 1.0 / 72.0),
];
const CENTRE_WEIGHT: f64 = 2048.0 / 11025.0;

/// The integral of `f` from `a` to `b`.
pub(crate) fn lobatto(f: &dyn Fn(f64) -> f64, a: f64, b: f64) -> f64 {
    let half = 0.5 * (b - a);
    let mut mean = CENTRE_WEIGHT * f(a + half);
    for (node, weight) in NODES {
        let inset = half * (1.0 - node);
        mean += weight * f(a + inset) + weight * f(b - inset);
    }
    mean * (b - a)
}

/// An interval with the rule's value on it.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) value: f64,
}

impl Panel {
    pub(crate) fn new(f: &dyn Fn(f64) -> f64, start: f64, end: f64) -> Self {
        Self { start, end, value: lobatto(f, start, end) }
    }

    /// The two halves, and how far their sum is from the whole, which bounds their error.
    pub(crate) fn split(self, f: &dyn Fn(f64) -> f64) -> ([Self; 2], f64) {
        let middle = self.start.midpoint(self.end);
        let halves = [Self::new(f, self.start, middle), Self::new(f, middle, self.end)];
        (halves, (halves[0].value + halves[1].value - self.value).abs())
    }
}
