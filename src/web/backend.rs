//! A painter's surface on a back end of plotters: a canvas, or an SVG document.

use plotters::prelude::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, ShapeStyle, TextStyle};

use crate::draw::Sheet;
use crate::draw::painter::{Painter, fine};
use crate::draw::surface::{Align, FONT, Fine, GAP, Ink, Surface};
use crate::draw::theme::Colour;

fn rgba(Colour(r, g, b, a): Colour) -> RGBAColor {
    RGBAColor(r, g, b, a)
}

fn style(Ink { colour, filled, stroke_width }: Ink) -> ShapeStyle {
    ShapeStyle { color: rgba(colour), filled, stroke_width }
}

impl<Backend: DrawingBackend> Surface for Backend {
    fn path(&mut self, points: &[Fine], ink: Ink) {
        for piece in points.split(|point| *point == GAP).map(|piece| piece.iter().copied()) {
            _ = if ink.filled { self.fill_polygon(piece, &style(ink)) } else { self.draw_path(piece, &style(ink)) };
        }
    }

    fn circle(&mut self, centre: Fine, radius: u32, ink: Ink) {
        _ = self.draw_circle(centre, radius, &style(ink), ink.filled);
    }

    fn text(&mut self, text: &str, at: Fine, size: f64, colour: Colour, align: Align) {
        let font = FontDesc::new(FontFamily::Name(FONT), size, FontStyle::Normal);
        let font = if align == Align::Up { font.transform(FontTransform::Rotate270) } else { font };
        let anchor = match align {
            Align::Left => HPos::Left,
            Align::Right => HPos::Right,
            Align::Centre | Align::Up => HPos::Center,
        };
        _ = self.draw_text(text, &TextStyle::from(font).color(&rgba(colour)).pos(Pos::new(anchor, VPos::Center)), at);
    }
}

/// Draws to a stand-alone SVG document.
pub fn svg(sheet: Sheet, draw: impl FnOnce(&mut Painter)) -> String {
    let mut document = String::new();
    let (width, height) = fine([sheet.width, sheet.height]);
    {
        let mut backend = SVGBackend::with_string(&mut document, (width as u32, height as u32));
        let mut painter = Painter::new(&mut backend, sheet);
        painter.font_scale = 1.24;
        draw(&mut painter);
        _ = backend.present();
    }
    let size =
        format!(r#"width="{}" height="{}" stroke-linejoin="round" stroke-linecap="round""#, sheet.width, sheet.height);
    document.replacen(&format!(r#"width="{width}" height="{height}""#), &size, 1)
}

/// A method's marker as a small SVG, for the page's lists.
pub fn swatch(style: usize, dark: bool) -> String {
    svg(Sheet { width: 18.0, height: 18.0, dark, export: true }, |painter| painter.marker([9.0, 9.0], style, 5.5))
}
