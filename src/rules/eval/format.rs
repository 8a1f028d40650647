//! Between numbers and text: VALUE and FORMAT (ISO 10303-11, 15.27 and 15.9).

use crate::rules::value::{Data, Value};

const WIDEST_FORMAT: usize = 250;

pub fn number(text: &str) -> Option<Value> {
    let text = text.trim();
    let is_numeric = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    text.parse().map(Value::integer).ok().or_else(|| text.parse().ok().filter(|_| is_numeric).map(Value::real))
}

pub fn formatted(number: &Value, format: &str) -> Option<String> {
    let real = number.as_real()?;
    match (format, &number.data) {
        ("", Data::Integer(_)) => symbolic(real, "7I"),
        ("", _) => symbolic(real, "10E"),
        _ if format.contains('#') => picture(real, format).filter(|_| format.len() <= WIDEST_FORMAT),
        _ => symbolic(real, format),
    }
}

/// `[sign]width[.decimals]type`
fn symbolic(real: f64, format: &str) -> Option<String> {
    let kind = format.chars().last()?;
    let sizes = format.trim_start_matches(['+', '-']).strip_suffix(kind)?;
    let (width, decimals) = sizes.split_once('.').map_or((sizes, None), |(width, decimals)| (width, Some(decimals)));
    let size = |digits: &str| digits.parse::<usize>().ok().filter(|&size| size <= WIDEST_FORMAT);
    let is_zero_padded = width.starts_with('0');
    let width = size(width)?;
    let magnitude = real.abs();
    let digits = match kind {
        'I' => format!("{:.0}", magnitude.round()),
        'F' => format!("{magnitude:.*}", decimals.map_or(Some(2), size)?),
        'E' => {
            let text = format!("{magnitude:.*E}", decimals.map_or(Some(width.saturating_sub(7).max(1)), size)?);
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = if real < 0.0 {
        "-"
    } else if format.starts_with('+') {
        "+"
    } else {
        ""
    };
    let zeros = if is_zero_padded { width.saturating_sub(sign.len()) } else { 0 };
    Some(format!("{:>width$}", format!("{sign}{digits:0>zeros$}")))
}

/// `###,###.##`: each `#` is a digit. If the format has a '.', the last '.' or ',' is the decimal mark.
/// Otherwise there are no decimals.
fn picture(real: f64, format: &str) -> Option<String> {
    let mark = format.rfind(['.', ',']).filter(|_| format.contains('.')).unwrap_or(format.len());
    let decimals = format[mark..].matches('#').count().min(WIDEST_FORMAT);
    let mut digits: Vec<char> = format!("{:.decimals$}", real.abs()).chars().filter(char::is_ascii_digit).collect();
    let mut shown: Vec<char> = (format.chars().rev())
        .map(|symbol| match symbol {
            '#' => digits.pop().unwrap_or(' '),
            ',' | '.' if digits.is_empty() => ' ',
            '(' | ')' | '-' if real >= 0.0 => ' ',
            '+' if real < 0.0 => '-',
            other => other,
        })
        .collect();
    shown.extend(digits.into_iter().rev());
    if real < 0.0 && !format.contains(['+', '-', '(']) {
        shown.push('-');
    }
    Some(shown.into_iter().rev().collect())
}
