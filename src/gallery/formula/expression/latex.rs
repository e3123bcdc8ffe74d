//! Takes out of a pasted formula what only sets its look, and writes LaTeX's signs as the plain ones.
//!
//! No character moves, so a mistake is still pointed at in the user's own text. `\frac` and the names of
//! functions and letters stay for the scanner.

use super::letter::starts_with;

/// Sizes, spaces and the marks round an equation.
const UNSEEN: &str = r"left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr mathopen mathclose quad qquad displaystyle textstyle limits nonumber notag rm , ; : ! \ [ ] ( )";
/// Commands whose argument is read as if it stood alone.
const FONTS: &str = "mathrm mathit mathbf mathsf boldsymbol bm text textrm operatorname";
/// Commands whose argument goes with them.
const LABELS: &str = "begin end label tag";

/// Stands for either bar of a norm.
pub const NORM: char = '‖';

fn sign(command: &str) -> Option<char> {
    Some(match command {
        "cdot" | "times" | "ast" => '*',
        "div" => '/',
        "{" | "lbrace" | "lbrack" => '(',
        "}" | "rbrace" | "rbrack" => ')',
        "vert" | "lvert" | "rvert" => '|',
        "|" | "Vert" | "lVert" | "rVert" => NORM,
        "coloneqq" | "triangleq" => '=',
        _ => return None,
    })
}

fn skip_spaces(text: &[char], from: usize) -> usize {
    from + text[from..].iter().take_while(|c| c.is_whitespace()).count()
}

/// Where the braces that open here close.
fn closing(text: &[char], open: usize) -> Option<usize> {
    let mut depth = 0;
    let closes = |c: &char| {
        depth += i32::from(*c == '{') - i32::from(*c == '}');
        depth == 0
    };
    (text.get(open) == Some(&'{')).then(|| text[open..].iter().position(closes)).flatten().map(|length| open + length)
}

/// The end of the argument that starts here: a group, or one character.
fn argument_end(text: &[char], start: usize) -> usize {
    (closing(text, start).unwrap_or(start) + 1).min(text.len())
}

/// The name of the command whose backslash is here.
pub fn command(text: &[char], at: usize) -> String {
    let letters = text[at + 1..].iter().take_while(|c| c.is_ascii_alphabetic()).count();
    text[at + 1..].iter().take(letters.max(1)).collect()
}

/// The end of an opening `\min_x`, or of a name such as `f_t(x) =`.
fn heading_end(text: &[char]) -> usize {
    let mut start = skip_spaces(text, 0);
    if starts_with(&text[start..], r"\min_") {
        start = skip_spaces(text, argument_end(text, start + 5));
    }
    let Some(name) = text.iter().position(|c| *c == '=').and_then(|equals| text.get(start..equals)) else {
        return start;
    };
    // `y = …` and `x^2 + y^2 = 1` are equations, and are left to be refused.
    let is_name = name.first().is_some_and(|c| (c.is_alphabetic() || *c == '\\') && !('x'..='z').contains(c))
        && (starts_with(name, "f(") || !name.iter().any(|c| "+-*/^".contains(*c)));
    if is_name { start + name.len() + 1 } else { start }
}

pub fn undress(text: &mut [char]) {
    let listed = |list: &str, name: &str| list.split(' ').any(|entry| entry == name);
    for at in 0..text.len() {
        if matches!(text[at], '$' | '&' | '~') {
            text[at] = ' ';
        }
        if text[at] != '\\' {
            continue;
        }
        let name = command(text, at);
        let (mut end, sign) = (at + 1 + name.chars().count(), sign(&name));
        let open = skip_spaces(text, end);
        match closing(text, open) {
            Some(close) if listed(LABELS, &name) => end = close + 1,
            Some(close) if listed(FONTS, &name) => (end, text[close]) = (open + 1, ' '),
            _ if sign.is_some() || listed(UNSEEN, &name) || listed(FONTS, &name) || name == " " => {}
            _ => continue,
        }
        text[at..end].fill(' ');
        text[at] = sign.unwrap_or(' ');
    }
    let heading = heading_end(text);
    text[..heading].fill(' ');
    // An equation in a paper ends its sentence.
    if let Some(last) = text.iter_mut().rfind(|c| !c.is_whitespace()).filter(|c| matches!(c, '.' | ',' | ';')) {
        *last = ' ';
    }
    // `x^2_1` is `x_1^2`.
    for at in 1..text.len() {
        let raised = argument_end(text, at + 1);
        if text[at] == '^' && text[at - 1].is_alphabetic() && text.get(raised) == Some(&'_') {
            let lowered = argument_end(text, raised + 1);
            text[at..lowered].rotate_left(raised - at);
        }
    }
}
