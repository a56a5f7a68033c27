//! The normal law by the classical methods. They differ from [`Normal`](crate::Normal) only in how
//! they draw.

mod box_muller;
mod cauchy;
mod inversion;
mod polar;
mod textbook;

pub use box_muller::BoxMuller;
pub use cauchy::CauchyRejection;
pub use inversion::Inversion;
pub(crate) use inversion::fill_inverted;
pub use polar::Polar;

/// Gives a method with the field `law` its constructors, and the functions of that normal law.
macro_rules! normal_method {
    ($method:ident) => {
        impl $method {
            /// The normal law with this mean and standard deviation.
            ///
            /// # Errors
            /// As for [`Normal::new`].
            #[inline]
            pub fn new(mean: f64, sd: f64) -> Result<Self, dist_core::ParameterError> {
                Ok(Self { law: Normal::named(stringify!($method), mean, sd)? })
            }

            /// The normal law with mean 0 and standard deviation 1.
            pub const fn standard() -> Self {
                Self { law: Normal::standard() }
            }

            /// The standard deviation.
            pub fn sd(&self) -> f64 {
                self.law.sd
            }
        }

        normal_method!($method: Density { pdf(x: f64) -> f64, ln_pdf(x: f64) -> f64 });
        normal_method!($method: Cdf {
            cdf(x: f64) -> f64, sf(x: f64) -> f64, ln_cdf(x: f64) -> f64, ln_sf(x: f64) -> f64
        });
        normal_method!($method: Quantile {
            quantile(p: f64) -> f64,
            inverse_sf(q: f64) -> f64,
            fill_quantiles(p: &[f64], out: &mut [f64]) -> Result<(), dist_core::ParameterError>
        });
        normal_method!($method: Moments { mean() -> Option<f64>, variance() -> Option<f64> });
        normal_method!($method: Support { support() -> (f64, f64) });
    };
    ($method:ident: $name:ident {
        $($function:ident($($argument:ident: $type:ty),*) -> $output:ty),*
    }) => {
        impl dist_core::$name for $method {$(
            #[inline]
            fn $function(&self, $($argument: $type),*) -> $output {
                dist_core::$name::$function(&self.law, $($argument),*)
            }
        )*}
    };
}
use normal_method;
