//! Times stochastic-rs for the scoreboard. The protocol is described in the `benches` package.
//!
//! A job is a buffer length, and a law's name followed by its parameters.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use stochastic_rs_distributions as peer;

type Fill = Box<dyn FnMut()>;

fn prepare(len: usize, law: &str) -> Result<Fill, Box<dyn Error>> {
    macro_rules! fill {
        ($module:ident::$law:ident<$value:ty>($($parameter:expr),*)) => {{
            let law = peer::$module::$law::<$value>::new($($parameter,)* &peer::simd_rng::Unseeded);
            let mut out = vec![<$value>::default(); len];
            Box::new(move || law.fill_slice_fast(black_box(&mut out)))
        }};
    }
    let mut words = law.split(' ');
    let name = words.next().unwrap_or_default();
    let parameters = words.map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    Ok(match (name, &parameters[..]) {
        ("uniform", &[low, high]) => fill!(uniform::SimdUniform<f64>(low, high)),
        ("normal", &[mean, sd]) => fill!(normal::SimdNormal<f64>(mean, sd)),
        ("log-normal", &[mu, sigma]) => fill!(lognormal::SimdLogNormal<f64>(mu, sigma)),
        ("truncated-normal", &[mean, sd, low, high]) => {
            let seed = &peer::simd_rng::Unseeded;
            let law = peer::truncated::SimdTruncatedNormal::<f64>::new(mean, sd, low, high, seed);
            let mut out = vec![0.0; len];
            Box::new(move || black_box(&mut out).fill_with(|| law.sample_fast()))
        }
        ("exponential", &[rate]) => fill!(exp::SimdExpZig<f64>(rate)),
        ("cauchy", &[median, scale]) => fill!(cauchy::SimdCauchy<f64>(median, scale)),
        ("pareto", &[scale, shape]) => fill!(pareto::SimdPareto<f64>(scale, shape)),
        ("weibull", &[scale, shape]) => fill!(weibull::SimdWeibull<f64>(scale, shape)),
        ("gamma", &[shape, scale]) => fill!(gamma::SimdGamma<f64>(shape, scale)),
        ("beta", &[a, b]) => fill!(beta::SimdBeta<f64>(a, b)),
        ("chi-square", &[freedom]) => fill!(chi_square::SimdChiSquared<f64>(freedom)),
        ("t", &[freedom]) => fill!(studentt::SimdStudentT<f64>(freedom)),
        ("inverse-gaussian", &[mean, shape]) => {
            fill!(inverse_gauss::SimdInverseGauss<f64>(mean, shape))
        }
        ("geometric", &[p]) => fill!(geometric::SimdGeometric<u64>(p)),
        ("poisson", &[mean]) => fill!(poisson::SimdPoisson<u64>(mean)),
        ("binomial", &[n, p]) => fill!(binomial::SimdBinomial<u64>(n as u32, p)),
        ("hypergeometric", &[total, marked, draws]) => fill!(
            hypergeometric::SimdHypergeometric<u64>(total as u32, marked as u32, draws as u32)
        ),
        _ => return Err(format!("there is no job `{law}`").into()),
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let (mut last_job, mut fill): ([String; 2], Fill) = (Default::default(), Box::new(|| ()));
    for line in std::io::stdin().lines() {
        let (job, repeats): ([String; 2], u64) = serde_json::from_str(&line?)?;
        if job != last_job {
            fill = prepare(job[0].parse()?, &job[1])?;
            last_job = job;
        }
        let start = Instant::now();
        (0..repeats).for_each(|_| fill());
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
