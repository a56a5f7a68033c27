//! Numbers that hold one value for each of many samples, as [`model::lanes`](crate::model::lanes)
//! uses them. This is the crate [`lane_math`], with the [`Draw`] that gives them random values.

pub use crate::model::Draw;
pub use lane_math::*;
