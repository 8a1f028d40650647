//! Quantities, which are nearly always whole but may be fractions or very large.

use serde::Serializer;

use super::wording::grouped;

/// Up to here an `f64` holds every whole number.
const LARGEST_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

fn whole(number: f64) -> Option<u64> {
    (number.fract() == 0.0 && (0.0..=LARGEST_EXACT).contains(&number)).then_some(number as u64)
}

/// Writes `2` and not `2.0`, as JavaScript does.
pub fn serialize<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match whole(*number) {
        Some(whole) => serializer.serialize_u64(whole),
        None => serializer.serialize_f64(*number),
    }
}

pub fn serialize_optional<S: Serializer>(number: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(number) => serialize(number, serializer),
        None => serializer.serialize_none(),
    }
}

/// For a table: at most six decimals, and an exponent where the number is very large.
pub fn plain(number: f64) -> String {
    if number.abs() > LARGEST_EXACT {
        return format!("{number:.3e}");
    }
    match format!("{number:.6}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        text => text.into(),
    }
}

/// For a sentence.
pub fn readable(number: f64) -> String {
    whole(number).map_or_else(|| plain(number), grouped)
}
