//! Which inputs cause the variance of Ishigami's function? The third does nothing by itself, so a
//! study that varied one input at a time would miss it, yet a quarter of the variance needs it.

use std::f64::consts::PI;
use ulam::prelude::*;
use ulam::sensitivity::Sensitivity;

fn main() -> Result<(), Error> {
    let (a, b) = (7.0, 0.1);
    let run = MonteCarlo::new(42).abs_tolerance(0.002);
    let indices = Sensitivity::new([(-PI, PI); 3])
        .second_order()
        .estimate_lanes(&run, |x| x[0].sin() * (1.0 + b * x[2].powi(4)) + a * x[1].sin().powi(2))?;
    println!("{indices}\nfrom {} calls\n", indices.total()[0].samples());

    // The variance has three parts, in closed form: of input 0, of input 1, and of 0 with 2.
    let pi_4 = (PI * PI) * (PI * PI);
    let mean_factor = 1.0 + b * pi_4 / 5.0;
    let parts = [mean_factor * mean_factor / 2.0, a * a / 8.0, 8.0 * b * b * pi_4 * pi_4 / 225.0];
    let [of_0, of_1, together] = parts.map(|part| part / parts.iter().sum::<f64>());
    let exact = [(of_0, of_0 + together), (of_1, of_1), (0.0, together)];

    println!("█ alone, ░ with other inputs");
    for (input, (alone, in_all)) in exact.into_iter().enumerate() {
        let (first, total) = (&indices.first_order()[input], &indices.total()[input]);
        let [solid, whole] = [first, total].map(|index| (60.0 * index.mean()).round() as usize);
        let bar = "█".repeat(solid) + &"░".repeat(whole.saturating_sub(solid));
        println!("x[{input}] {bar:36} exact: {alone:.4} and {in_all:.4}");
        assert!((first.mean() - alone).abs() <= 4.0 * first.std_error());
        assert!((total.mean() - in_all).abs() <= 4.0 * total.std_error());
    }
    Ok(())
}
