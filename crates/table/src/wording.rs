//! The wording of errors in a scenario, and in a table's options.

/// A message of serde's, without the names of Rust's types.
pub fn plain_message(message: String) -> String {
    let plainer = [
        ("expected f64", "expected a finite number"),
        ("expected usize", "expected a whole number, 0 or more and within the limits"),
        ("expected u32", "expected a whole number from 0 to 4294967295"),
        ("expected a sequence", "expected a list"),
        ("unknown variant", "unknown kind"),
        ("invalid type: ", "found "),
        ("invalid value: ", "found "),
        ("floating point ", ""),
        ("integer ", ""),
        ("found map", "found an object"),
        ("found sequence", "found a list"),
    ];
    plainer.iter().fold(message, |message, (from, to)| message.replacen(from, to, 1))
}
