//! Sobol points on their own.

use estimators::Sobol;

fn take(sobol: &mut Sobol, count: usize) -> Vec<f64> {
    let mut points = vec![f64::NAN; count * sobol.dimension()];
    sobol.fill(&mut points).unwrap();
    points
}

#[test]
fn unscrambled_points_equal_scipys_in_every_dimension_and_digit() {
    let mut sobol = Sobol::unscrambled(1).unwrap();
    for line in include_str!("../reference/sobol.txt").lines() {
        let row: Vec<u64> = line.split(' ').map(|word| word.parse().unwrap()).collect();
        if sobol.dimension() != row[0] as usize {
            sobol = Sobol::unscrambled(row[0] as usize).unwrap();
        }
        sobol.seek(row[1]).unwrap();
        let hash = (0..).zip(take(&mut sobol, row[2] as usize)).fold(0u64, |sum, (i, x)| {
            sum.wrapping_add((x.to_bits() ^ x.to_bits() >> 32).wrapping_mul(2 * i + 1))
        });
        assert_eq!(hash, row[3], "{line}");
    }
}

#[test]
fn starts_at_the_origin() {
    assert_eq!(take(&mut Sobol::unscrambled(5).unwrap(), 1), [0.0; 5]);
}

#[test]
fn scrambled_points_lie_strictly_inside_and_seeds_differ() {
    let [a, b] = [0, 1].map(|seed| take(&mut Sobol::new(9, seed).unwrap(), 2048));
    assert!(a.iter().chain(&b).all(|&x| 0.0 < x && x < 1.0));
    assert!(a.iter().zip(&b).all(|(x, y)| x != y));
}

#[test]
fn running_out_is_an_error() {
    for dimension in [1, 200] {
        let mut sobol = Sobol::new(dimension, 1).unwrap();
        sobol.seek(Sobol::MAX_POINTS - 2).unwrap();
        assert_eq!(
            sobol.fill(&mut vec![0.0; 3 * dimension]).unwrap_err().to_string(),
            "Sobol: the number of points is 3, but must be at most those left (2)"
        );
        take(&mut sobol, 2);
        assert!(sobol.fill(&mut vec![0.0; dimension]).is_err());
        assert!(sobol.seek(Sobol::MAX_POINTS + 1).is_err());
        sobol.seek(0).unwrap();
        assert_eq!(take(&mut sobol, 3), take(&mut Sobol::new(dimension, 1).unwrap(), 3));
    }
}

#[test]
fn bad_shapes_are_refused() {
    for dimension in [0, 21_202, usize::MAX] {
        assert_eq!(Sobol::new(dimension, 1).unwrap_err().argument(), "dimension");
    }
    assert_eq!(Sobol::new(3, 1).unwrap().fill(&mut [0.0; 4]).unwrap_err().argument(), "out.len()");
}

#[test]
fn splitting_seeking_and_vector_levels_change_nothing() {
    for dimension in [1, 2, 3, 17, 127, 128, 131] {
        let fresh = || Sobol::new(dimension, 7).unwrap();
        let whole = conformance::on_every_level(|| take(&mut fresh(), 600));
        let mut sobol = fresh();
        let parts = [0, 1, 2, 61, 64, 129, 343].map(|count| take(&mut sobol, count));
        assert_eq!(parts.concat(), whole);
        assert_eq!(sobol.position(), 600);
        for index in [599, 0, 256, 255, 1, 384] {
            sobol.seek(index as u64).unwrap();
            assert_eq!(take(&mut sobol, 1), whole[index * dimension..][..dimension]);
        }
        let first_axis: Vec<f64> = whole.iter().copied().step_by(dimension).collect();
        assert_eq!(first_axis, take(&mut Sobol::new(1, 7).unwrap(), 600));
    }
}

#[test]
fn scrambling_keeps_one_point_in_every_elementary_box() {
    let mut sobol = Sobol::new(2, 3).unwrap();
    for first in [0, 5 << 10, 1 << 40] {
        sobol.seek(first).unwrap();
        let points = take(&mut sobol, 1024);
        for split in 0..=10 {
            let (across, down) = (f64::from(1 << split), f64::from(1024 >> split));
            let mut boxes: Vec<f64> = (points.chunks(2))
                .map(|p| (p[0] * across).floor() * down + (p[1] * down).floor())
                .collect();
            boxes.sort_by(f64::total_cmp);
            assert!(boxes.into_iter().eq((0..1024).map(f64::from)));
        }
    }
}

/// Under Owen's scramble, n points of one axis are a stratified sample: their sum has variance
/// 1/(12n) and is nearly normal. A digital shift has n times that variance, and a linear scramble a
/// kurtosis above 100. The bounds on the mean and variance are 4.5 standard errors wide.
#[test]
fn the_error_has_the_variance_and_shape_of_owens_scramble() {
    let (count, dimension) = (256, 8000);
    let points = take(&mut Sobol::new(dimension, 11).unwrap(), count);
    let errors = (0..dimension).map(|axis| {
        let sum: f64 = points[axis..].iter().step_by(dimension).map(|x| x - 0.5).sum();
        sum * (12.0 * count as f64).sqrt()
    });
    let moment = |power: fn(f64) -> f64| errors.clone().map(power).sum::<f64>() / dimension as f64;
    assert!(moment(|e| e).abs() < 0.05);
    assert!((moment(|e| e * e) - 1.0).abs() < 0.08);
    assert!(moment(|e| e * e * e * e) < 4.5);
}
