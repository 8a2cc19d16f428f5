//! Round numbers along an axis.

const MOST_TICKS: usize = 9;

pub(super) struct Tick {
    pub value: f64,
    pub digits: String,
}

/// The multiples of one step in the range. The step is 1, 2 or 5 times a power of ten.
pub(super) fn ticks(low: f64, high: f64) -> Vec<Tick> {
    let least_step = (high - low) / (MOST_TICKS - 1) as f64;
    if !least_step.is_normal() {
        return Vec::new();
    }
    let power = least_step.log10().floor() as i32;
    let steps = [(1.0, power), (2.0, power), (5.0, power)];
    let (digit, power) =
        steps.into_iter().find(|&(digit, power)| digit * 10f64.powi(power) >= least_step).unwrap_or((1.0, power + 1));
    let step = digit * 10f64.powi(power);
    let tick = |number: usize| {
        let multiple = (low / step).ceil() + number as f64;
        let value = multiple * step;
        let digits = match power {
            -3..=3 => format!("{value:.*}", (-power).max(0) as usize),
            _ if multiple == 0.0 => "0".into(),
            _ => format!("{}e{power}", multiple * digit),
        };
        Tick { value, digits }
    };
    (0..MOST_TICKS).map(tick).filter(|tick| tick.value <= high).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_in_the_range() {
        let table = [
            (-3.6, 3.6, "-3 -2 -1 0 1 2 3"),
            (-0.07, 1.1, "0.0 0.2 0.4 0.6 0.8 1.0"),
            (0.0, 349.0, "0 50 100 150 200 250 300"),
            (-1e9, 1.6e9, "-10e8 -5e8 0 5e8 10e8 15e8"),
            (1.0, 1.0, ""),
        ];
        for (low, high, expected) in table {
            let digits: Vec<String> = ticks(low, high).into_iter().map(|tick| tick.digits).collect();
            assert_eq!(digits.join(" "), expected);
        }
    }
}
