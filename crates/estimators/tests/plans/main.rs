//! VEGAS and multilevel as plans: saved, resumed and replayed.

mod files;
