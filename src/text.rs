//! Numbers and users' words as text.

pub use foretrack_core::text::*;

/// A CSV cell that a spreadsheet shows as text and never runs as a formula.
pub fn inert(text: &str) -> String {
    let active = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if active { format!("'{text}") } else { text.into() }
}

/// A number in TeX.
pub fn tex_number(value: f64) -> String {
    let plain = number(value);
    plain.split_once('e').map_or(plain.clone(), |(digits, exponent)| format!(r"{digits}{{\cdot}}10^{{{exponent}}}"))
}

/// To five significant digits, which are finer than a pixel and keep links short.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}

/// To two significant digits.
pub fn two_digits(value: f64) -> String {
    // A tie rounds up, as it does in the page's text.
    number(format!("{:.1e}", value * (1.0 + 1e-15)).parse().unwrap_or(value))
}

/// Whether there is nothing but 0 to 9 in it.
pub fn all_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}
