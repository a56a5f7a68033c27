//! Rejection for densities and domains that the user supplies.
