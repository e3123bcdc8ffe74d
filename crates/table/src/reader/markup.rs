//! JSON, HTML and XML, which are text but not tables.

use foretrack_core::error::{Result, refuse};

/// Refuses text that has a structure of its own.
pub fn check_text(text: &str) -> Result<()> {
    let text = text.trim_start();
    let listed = text.strip_prefix('[').is_some_and(|rest| {
        rest.trim_start().starts_with(['{', '[', '"']) || serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
    });
    if listed || text.starts_with('{') {
        refuse!("file", "is JSON, not a table. Save it as CSV, as pandas does with read_json and to_csv");
    }
    if text.starts_with('<') {
        refuse!("file", "looks like HTML or XML markup, not a table. Save it as CSV");
    }
    Ok(())
}
