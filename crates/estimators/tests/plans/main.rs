//! VEGAS and multilevel as plans: saved, resumed and replayed, and on any model.

mod files;
mod models;
