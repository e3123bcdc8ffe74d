//! Bytes to text: Unicode in any form, and otherwise Windows-1252.
//!
//! Other legacy encodings are decoded by the host's `TextDecoder` before they get here. Their tables
//! would add a quarter to the size of the page.

use foretrack_core::error::{Result, refuse};

use super::formats;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere a byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

fn windows_1252(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|offset| WINDOWS_1252.chars().nth(offset.into())).unwrap_or(byte.into())
}

fn utf32(bytes: &[u8], word: fn([u8; 4]) -> u32) -> String {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|chunk| char::from_u32(word(*chunk)).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|chunk| unit(*chunk)).collect::<Vec<u16>>())
}

/// UTF-16 without a byte-order mark shows in the zero bytes on one `side` of its digits.
fn mostly_zero(bytes: &[u8], side: usize) -> bool {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
}

/// The text with `\n` line ends, and a note if its encoding had to be assumed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<String>)> {
    formats::check_bytes(bytes)?;
    let mut note = None;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        _ if bytes.starts_with(&[0xFF, 0xFE]) || mostly_zero(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if bytes.starts_with(&[0xFE, 0xFF]) || mostly_zero(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => std::str::from_utf8(bytes).map(String::from).unwrap_or_else(|_| {
            note = Some(
                "The file is not UTF-8, and was read as Windows-1252. If names look wrong, set the encoding.".into(),
            );
            bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).iter().copied().map(windows_1252).collect()
        }),
    };
    let text = text.trim_end_matches(['\0', '\u{1a}', '\r', '\n']);
    if text.contains('\0') {
        refuse!("file", "holds binary data, not text");
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{85}'], "\n");
    Ok((text.replace(['\u{feff}', '\u{200b}'], ""), note))
}
