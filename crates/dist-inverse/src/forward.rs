//! Functions that a type hands on to a law within it.

/// `forward!([generics] Type, Trait<X>, via!)` implements the trait by calling the same method on
/// another law. `via!(self, law => call)` must evaluate `call` with `law` bound to that law.
macro_rules! forward {
    (@ [$($generics:tt)*] $law:ty, $name:path, $via:ident,
        $($method:ident($($argument:ident: $type:ty),*) -> $output:ty),*
    ) => {
        impl<$($generics)*> $name for $law {$(
            fn $method(&self, $($argument: $type),*) -> $output {
                $via!(self, law => law.$method($($argument),*))
            }
        )*}
    };
    ($generics:tt $law:ty, Density, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Density, $via, pdf(x: f64) -> f64, ln_pdf(x: f64) -> f64);
    };
    ($generics:tt $law:ty, Mass<$k:ty>, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Mass<$k>, $via, pmf(k: $k) -> f64, ln_pmf(k: $k) -> f64);
    };
    ($generics:tt $law:ty, Cdf<$x:ty>, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Cdf<$x>, $via,
            cdf(x: $x) -> f64, sf(x: $x) -> f64, ln_cdf(x: $x) -> f64, ln_sf(x: $x) -> f64);
    };
    ($generics:tt $law:ty, Quantile<$x:ty>, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Quantile<$x>, $via,
            quantile(p: f64) -> <$x as dist_core::Point>::Quantile,
            inverse_sf(q: f64) -> <$x as dist_core::Point>::Quantile,
            fill_quantiles(p: &[f64], out: &mut [<$x as dist_core::Point>::Quantile])
                -> Result<(), dist_core::ParameterError>);
    };
    ($generics:tt $law:ty, Moments, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Moments, $via,
            mean() -> Option<f64>, variance() -> Option<f64>);
    };
    ($generics:tt $law:ty, Support<$x:ty>, $via:ident!) => {
        forward!(@ $generics $law, dist_core::Support<$x>, $via, support() -> ($x, $x));
    };
}

/// For [`forward!`]: the law is the field `law`.
macro_rules! field {
    ($this:ident, $law:ident => $call:expr) => {{
        let $law = &$this.law;
        $call
    }};
}

pub(crate) use {field, forward};
