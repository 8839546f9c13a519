//! From a statistic to its p-value: the chance that independent uniform outputs give one as large.

use statrs::distribution::{ChiSquared, ContinuousCDF, Discrete, DiscreteCDF, Poisson};
use statrs::function::erf::erfc;

/// The upper tail of a Poisson count. A tie counts for the uniform `fraction` of its chance, which makes the p-value
/// uniform although the count is discrete (Pearson 1950).
pub(super) fn poisson(count: usize, mean: f64, fraction: f64) -> f64 {
    let poisson = Poisson::new(mean).expect("the mean is positive");
    (poisson.sf(count as u64) + fraction * poisson.pmf(count as u64)).min(1.0)
}

/// Pearson's statistic, from the count and the expected count of each class.
pub(super) fn pearson(classes: impl Iterator<Item = (u32, f64)>) -> f64 {
    classes.map(|(count, expected)| (f64::from(count) - expected).powi(2) / expected).sum()
}

/// The upper tail of the chi-square distribution.
pub(super) fn chi_square(statistic: f64, freedom: usize) -> f64 {
    ChiSquared::new(freedom as f64).expect("there are two classes or more").sf(statistic)
}

/// The chance that one of `count` independent standard normal values is beyond `z` or `-z`. For dependent ones it is an
/// upper bound (Šidák 1967).
pub(super) fn largest_normal(z: f64, count: usize) -> f64 {
    let each = erfc(z / std::f64::consts::SQRT_2);
    (count as f64 * (-each).ln_1p()).exp_m1().abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_tails_are_those_of_pari() {
        let cases = [
            // exp(-32) * (suminf(k = 81, 32^k / k!) + 32^80 / 80! / 4)
            (poisson(80, 32.0, 0.25), 4.088761e-13),
            // incgam(255 / 2, 450 / 2) / gamma(255 / 2)
            (chi_square(450.0, 255), 5.775203e-13),
            // 1 - (1 - erfc(8 / sqrt(2)))^61440
            (largest_normal(8.0, 61440), 7.644316e-11),
        ];
        for (found, expected) in cases {
            assert!((found / expected - 1.0).abs() < 1e-5, "{found} is not {expected}");
        }
    }
}
