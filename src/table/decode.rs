//! Bytes to text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::quoted;
use crate::error::{Error, Result, refuse};

fn utf32(bytes: &[u8]) -> Option<String> {
    let word = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => u32::from_le_bytes,
        [0, 0, 0xFE, 0xFF, ..] => u32::from_be_bytes,
        _ => return None,
    };
    bytes[4..].as_chunks::<4>().0.iter().map(|chunk| char::from_u32(word(*chunk))).collect()
}

/// UTF-16 without a byte-order mark shows in the zero bytes of its digits.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|(side, _)| mostly_zero(*side)).map(|(_, encoding)| encoding)
}

/// The text with `\n` line ends, and a note if its encoding had to be assumed.
pub fn decode(bytes: &[u8], label: Option<&str>) -> Result<(String, Option<String>)> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            refuse!("file", "is a spreadsheet or an archive, not text. Save it as CSV")
        }
        [0x1F, 0x8B, ..] => refuse!("file", "is compressed. Unpack it first"),
        _ => {}
    }
    let unknown = |label: &str| {
        Error::new("file", format!("the encoding {} is not known; try windows-1252 or utf-16", quoted(label)))
    };
    let named = label.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()?;
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let mut note = None;
    let text = match (utf32(bytes), marked.or(named).or_else(|| unmarked_utf16(bytes)), std::str::from_utf8(bytes)) {
        (Some(text), ..) => text,
        (_, Some(encoding), _) => encoding.decode(bytes).0.into_owned(),
        (_, _, Ok(text)) => text.into(),
        _ => {
            note = Some(
                "The file is not UTF-8, and was read as Windows-1252. If names look wrong, set the encoding.".into(),
            );
            WINDOWS_1252.decode(bytes).0.into_owned()
        }
    };
    let text = text.trim_end_matches(['\0', '\u{1a}', '\r', '\n']);
    if text.contains('\0') {
        refuse!("file", "holds binary data, not text");
    }
    let text =
        text.replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{85}'], "\n").replace(['\u{feff}', '\u{200b}'], "");
    Ok((text, note))
}
