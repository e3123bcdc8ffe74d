//! Colours. The methods' are Okabe and Ito's colour-blind-safe set, adjusted for contrast on each ground.

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour(pub u8, pub u8, pub u8, pub f64);

const fn hex(code: u32) -> Colour {
    Colour((code >> 16) as u8, (code >> 8) as u8, code as u8, 1.0)
}

pub fn faded(colour: Colour, opacity: f64) -> Colour {
    Colour(colour.0, colour.1, colour.2, colour.3 * opacity)
}

/// As WCAG defines it.
fn luminance(Colour(r, g, b, _): Colour) -> f64 {
    let linear = |part: u8| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4);
    0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b)
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub grid: Colour,
    /// Of the cost's contours.
    pub tint: Colour,
    /// For what has gone wrong.
    pub alarm: Colour,
    methods: [u32; 8],
}

impl Theme {
    pub fn new(dark: bool) -> Self {
        if dark {
            let methods = [0xff8a4c, 0x58b0f5, 0x2fd0a0, 0xf093c8, 0xf0d040, 0xa995ff, 0x9fe3f0, 0xc9a27a];
            Self {
                paper: hex(0x171b24),
                ink: hex(0xe9ecf2),
                muted: hex(0xa3acbd),
                grid: hex(0x2b3240),
                tint: hex(0x8ea4d8),
                alarm: hex(0xff9c94),
                methods,
            }
        } else {
            let methods = [0xd55e00, 0x0072b2, 0x009e73, 0xc2569b, 0xc99700, 0x6f4fc4, 0x3aa6d9, 0x7a5230];
            Self {
                paper: hex(0xffffff),
                ink: hex(0x1b2130),
                muted: hex(0x5a6478),
                grid: hex(0xe4e7ee),
                tint: hex(0x4a64a8),
                alarm: hex(0xb3261e),
                methods,
            }
        }
    }

    pub fn method(&self, style: usize) -> Colour {
        hex(self.methods[style % 8])
    }

    /// A method's colour for words, which need more contrast than a line: 4.5 to 1.
    pub fn word(&self, style: usize) -> Colour {
        let Colour(r, g, b, _) = self.method(style);
        let shade = |share: f64| [r, g, b].map(|part| (f64::from(part) * share) as u8);
        let reads = |[r, g, b]: &[u8; 3]| {
            let [word, paper] = [Colour(*r, *g, *b, 1.0), self.paper].map(|colour| luminance(colour) + 0.05);
            word.max(paper) / word.min(paper) >= 4.6
        };
        let [r, g, b] = (0..50).map(|i| shade(1.0 - 0.02 * f64::from(i))).find(reads).unwrap_or_default();
        Colour(r, g, b, 1.0)
    }
}

/// Viridis from yellow at 0 to violet at 1, so that small errors are bright.
pub fn ramp(share: f64) -> Colour {
    const STOPS: [u32; 9] = [0xfde725, 0xaddc30, 0x5ec962, 0x28ae80, 0x21918c, 0x2c728e, 0x3b528b, 0x472d7b, 0x440154];
    let position = (8.0 * share).clamp(0.0, 7.999);
    let (from, to) = (hex(STOPS[position as usize]), hex(STOPS[position as usize + 1]));
    let mix = |a: u8, b: u8| (f64::from(a) + position.fract() * (f64::from(b) - f64::from(a))) as u8;
    Colour(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2), 1.0)
}

/// Black or white, whichever reads on [`ramp`] at this share.
pub fn on_ramp(share: f64) -> Colour {
    hex(if share < 0.48 { 0x10141c } else { 0xffffff })
}
