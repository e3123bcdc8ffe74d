//! A program's text as words and signs, for the checks that are made before Rhai reads it.

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Keyword,
    Number,
    Sign,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// In bytes.
    pub start: usize,
}

/// The words of Rhai that a program may use.
pub const KEYWORDS: [&str; 13] =
    ["let", "const", "if", "else", "for", "in", "while", "loop", "break", "continue", "return", "true", "false"];

/// Those that a program may use, longest first.
pub const SIGNS: [&str; 32] = [
    "**=", "..=", "**", "..", "+=", "-=", "*=", "/=", "%=", "==", "!=", "<=", ">=", "&&", "||", "+", "-", "*", "/",
    "%", "=", "<", ">", "!", "(", ")", "[", "]", "{", "}", ",", ";",
];

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Whether a value can end with it.
    pub fn ends_value(&self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Number) || self.is(")") || self.is("]")
    }
}

fn length_of(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.find(|c| !is_part(c)).unwrap_or(text.len())
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + length_of(&text[from..], |c| c.is_ascii_digit() || c == '_');
    let mut end = digits(0);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end = digits(end + 1);
    }
    let exponent = text[end..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    match exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        Some(rest) => digits(text.len() - rest.len()),
        None => end,
    }
}

/// Of the comment that a text starts with. As in Rhai, those between `/*` and `*/` nest.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(length_of(text, |c| c != '\n' && c != '\r'));
    }
    text.strip_prefix("/*")?;
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < text.len() {
        (depth, at) = match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// Without comments. Any character that is not known is a sign of its own.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let (mut all, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(skipped) = comment_length(rest).or(first.is_whitespace().then(|| first.len_utf8())) {
            start += skipped;
            continue;
        }
        let (kind, length) = match first {
            '0'..='9' => (Kind::Number, number_length(rest)),
            'a'..='z' | 'A'..='Z' | '_' => {
                let length = length_of(rest, |c| c.is_ascii_alphanumeric() || c == '_');
                (if KEYWORDS.contains(&&rest[..length]) { Kind::Keyword } else { Kind::Name }, length)
            }
            _ => (Kind::Sign, SIGNS.iter().find(|sign| rest.starts_with(**sign)).map_or(first.len_utf8(), |s| s.len())),
        };
        all.push(Token { kind, text: &rest[..length], start });
        start += length;
    }
    all
}
