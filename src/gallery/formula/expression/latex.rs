//! Takes out of a pasted formula what only sets its look, and writes LaTeX's signs as the plain ones.
//!
//! No character moves, so a mistake is still pointed at in the user's own text. `\frac` and the names of
//! functions and letters stay for the scanner.

use super::letter::{Letter, starts_with};

/// Sizes, spaces and the marks round an equation.
const UNSEEN: &str = r"left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr mathopen mathclose quad qquad displaystyle textstyle limits nonumber notag rm , ; : ! \ [ ] ( )";
/// Commands whose argument is read as if it stood alone.
const FONTS: &str = "mathrm mathit mathbf mathcal mathsf boldsymbol bm text textrm operatorname";
/// Commands whose argument goes with them.
const LABELS: &str = "label tag";
/// Those that hold one formula, and take no argument.
const ENVIRONMENTS: &str = "equation align aligned gather gathered split multline eqnarray displaymath";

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

/// The end of an opening `\min_x` or `\min_{x \in R^n}`. One with a condition stays, and is refused.
fn minimum_end(text: &[char]) -> Option<usize> {
    let start = skip_spaces(text, 0);
    let lowered = starts_with(&text[start..], r"\min").then(|| skip_spaces(text, start + 4))?;
    let end = (text.get(lowered) == Some(&'_')).then(|| argument_end(text, lowered + 1))?;
    let under: String = text[lowered + 1..end].iter().filter(|c| !"{} ".contains(**c)).collect();
    let (names, space) = under.split_once(r"\in").or_else(|| under.split_once('∈')).unwrap_or((&under, "R"));
    let (set, power) = space.split_once('^').unwrap_or((space, ""));
    let is_plain = names.chars().all(|c| c.is_alphanumeric() || ",_".contains(c));
    (is_plain && matches!(set, "R" | "ℝ" | r"\mathbbR") && power.chars().all(char::is_alphanumeric)).then_some(end)
}

/// The end of a name such as `J =` or `f_t(x) :=`. `y = …` and `ax = …` are equations, and stay to be refused.
fn name_end(text: &[char]) -> Option<usize> {
    let (start, equals) = (skip_spaces(text, 0), text.iter().position(|c| *c == '=')?);
    let name = &text[start + usize::from(text[start] == '\\')..equals];
    let (base, length) = Letter::base(name)?;
    let rest: String = name[length + Letter::subscript(&name[length..]).1..].iter().collect();
    let rest = rest.trim_matches([' ', ':']);
    let is_call = rest.starts_with('(') && rest.find(')') == Some(rest.len() - 1) && !rest.contains(['+', '-', '^']);
    (starts_with(name, "f(") || !('x'..='z').contains(&base) && (rest.is_empty() || is_call)).then_some(equals + 1)
}

/// Whether all that follows is the number of an equation, such as `(3.1)`.
fn is_numbering(text: &[char]) -> bool {
    let rest: String = text.iter().filter(|c| !c.is_whitespace() && !"$\\]".contains(**c)).collect();
    let inner = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    inner.is_some_and(|(number, after)| {
        number.chars().all(|c| c.is_ascii_digit() || c == '.') && (after.is_empty() || after.starts_with("end"))
    })
}

fn blank_commands(text: &mut [char]) {
    let listed = |list: &str, name: &str| list.split(' ').any(|entry| entry == name);
    for at in 0..text.len() {
        if matches!(text[at], '$' | '&' | '~') {
            text[at] = ' ';
        }
        if text[at] != '\\' {
            continue;
        }
        let name = command(text, at);
        let (mut end, mut sign) = (at + 1 + name.chars().count(), sign(&name));
        let open = skip_spaces(text, end);
        let close = closing(text, open);
        let inner: String = close.map(|close| text[open + 1..close].iter().collect()).unwrap_or_default();
        let until = |last: char| text[open..].iter().position(|c| *c == last).map_or(end, |length| open + length + 1);
        match close {
            Some(close) if listed(LABELS, &name) => end = close + 1,
            Some(close) if listed("begin end", &name) && listed(ENVIRONMENTS, inner.trim_end_matches('*')) => {
                end = close + 1
            }
            Some(close) if listed(FONTS, &name) => {
                // Its braces still group an exponent, a subscript, or more than one word.
                let groups = text[..at].last().is_some_and(|c| matches!(c, '^' | '_'))
                    || !inner.trim_start_matches('\\').chars().all(char::is_alphabetic);
                (end, sign, text[close]) = if groups { (open + 1, Some('{'), '}') } else { (open + 1, None, ' ') };
            }
            _ if listed("left right", &name) && text.get(end) == Some(&'.') => end += 1,
            _ if name == "\\" && text.get(end) == Some(&'[') => end = until(']'),
            _ if listed("quad qquad", &name) && is_numbering(&text[end..]) => end = until(')'),
            _ if sign.is_some() || listed(UNSEEN, &name) || listed(FONTS, &name) || name == " " => {}
            _ => continue,
        }
        text[at..end].fill(' ');
        text[at] = sign.unwrap_or(' ');
    }
}

pub fn strip_markup(text: &mut [char]) {
    blank_commands(text);
    // Wikipedia's formulas come in one pair of braces.
    let open = skip_spaces(text, 0);
    if let Some(close) = closing(text, open).filter(|close| skip_spaces(text, close + 1) == text.len()) {
        (text[open], text[close]) = (' ', ' ');
    }
    for heading in [minimum_end, name_end] {
        let end = heading(text).unwrap_or(0);
        text[..end].fill(' ');
    }
    // An equation in a paper ends its sentence.
    if let Some(last) = text.iter_mut().rfind(|c| !c.is_whitespace()).filter(|c| matches!(c, '.' | ',' | ';')) {
        *last = ' ';
    }
    // `x^2_1` is `x_1^2`.
    for at in 1..text.len() {
        let raised = argument_end(text, at + 1);
        if text[at] == '^'
            && text[..at].iter().rfind(|c| **c != ' ').is_some_and(|c| c.is_alphabetic() || *c == NORM)
            && text.get(raised) == Some(&'_')
        {
            let lowered = argument_end(text, raised + 1);
            text[at..lowered].rotate_left(raised - at);
        }
    }
}
