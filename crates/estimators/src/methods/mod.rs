//! Estimators that need fewer samples than plain averaging.
