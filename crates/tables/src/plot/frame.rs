//! What all charts share: the size, the font, the colours, the headings and the legend.

use std::sync::OnceLock;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::{Content, Plot, PlotError};

pub(super) type Drawn<B, T = ()> = Result<T, DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Okabe and Ito's palette for colour-blind readers, less its yellow, then three of Tol's.
pub(super) const COLOURS: [RGBColor; 10] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0x00, 0x00, 0x00),
    RGBColor(0x88, 0x22, 0x55),
    RGBColor(0x99, 0x99, 0x33),
    RGBColor(0x33, 0x22, 0x88),
];
pub(super) const INK: RGBColor = RGBColor(0x1f, 0x29, 0x33);
pub(super) const MUTED: RGBColor = RGBColor(0x61, 0x6e, 0x7c);

const FONT: &str = "sans-serif";
const MARGIN: u32 = 16;
const HEADINGS_HEIGHT: u32 = 58;
const WIDTH: u32 = 880;
const LEGEND_LINE: u32 = 20;
/// The room for a legend's swatch and the gaps around it.
const SWATCH: u32 = 44;
/// A generous width of one letter, as a fraction of the font's size.
const LETTER: f64 = 0.52;
const LABEL_SIZE: u32 = 15;

pub(super) fn register_font() -> Result<(), PlotError> {
    static REGISTERED: OnceLock<bool> = OnceLock::new();
    let register = || plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).is_ok();
    REGISTERED.get_or_init(register).then_some(()).ok_or_else(|| PlotError::Drawing("the font is damaged".into()))
}

/// The width and height in points.
pub(super) fn size(plot: &Plot) -> (u32, u32) {
    match plot.content {
        Content::Pairs(_) => (640, 672),
        Content::Scores(_) => (WIDTH, 440 + Legend::of(plot).height()),
        Content::Distribution { .. } => (WIDTH, 360 + Legend::of(plot).height()),
    }
}

/// Labels under the chart, in the order of [`COLOURS`], in as many columns as fit.
struct Legend {
    labels: Vec<String>,
    column_width: u32,
}

impl Legend {
    fn of(plot: &Plot) -> Self {
        let fitted = |label: &String| fit(label, WIDTH - 2 * MARGIN - SWATCH, LABEL_SIZE);
        let labels: Vec<String> = match &plot.content {
            Content::Pairs(_) => Vec::new(),
            Content::Scores(series) => series.iter().map(|series| fitted(&series.label)).collect(),
            Content::Distribution { marks, .. } => marks.iter().map(|(label, _)| fitted(label)).collect(),
        };
        let letters = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        Self { labels, column_width: SWATCH + (letters as f64 * LETTER * f64::from(LABEL_SIZE)) as u32 }
    }

    fn columns(&self) -> u32 {
        ((WIDTH - 2 * MARGIN) / self.column_width).max(1)
    }

    fn height(&self) -> u32 {
        (self.labels.len() as u32).div_ceil(self.columns()) * LEGEND_LINE
    }
}

/// The room for a chart, once the headings and the legend are drawn.
pub(super) struct Frame<B: DrawingBackend> {
    pub(super) area: DrawingArea<B, Shift>,
    /// Pixels for each point.
    pub(super) scale: u32,
}

impl<B: DrawingBackend> Frame<B> {
    pub(super) fn new(whole: &DrawingArea<B, Shift>, plot: &Plot, scale: u32) -> Drawn<B, Self> {
        let (width, height) = size(plot);
        let legend = Legend::of(plot);
        let above = HEADINGS_HEIGHT * scale;
        let below = (legend.height() + MARGIN / 2) * scale;
        let frame = Self { area: whole.margin(above, below, MARGIN / 2 * scale, MARGIN * scale), scale };
        let at = |x: u32, y: u32| ((x * scale) as i32, (y * scale) as i32);

        whole.fill(&WHITE)?;
        for (text, size, colour, y) in [(&plot.title, 21, &INK, 12), (&plot.subtitle, LABEL_SIZE, &MUTED, 37)] {
            whole.draw_text(&fit(text, width - 2 * MARGIN, size), &frame.text(size, colour), at(MARGIN, y))?;
        }
        for ((index, label), colour) in (0..).zip(&legend.labels).zip(COLOURS.iter().cycle()) {
            let x = MARGIN + index % legend.columns() * legend.column_width;
            let y = height - MARGIN / 2 - legend.height() + index / legend.columns() * LEGEND_LINE;
            whole.draw(&Rectangle::new([at(x, y + 6), at(x + 18, y + 10)], colour.filled()))?;
            whole.draw_text(label, &frame.text(LABEL_SIZE, &INK), at(x + 24, y + 2))?;
        }
        Ok(frame)
    }

    pub(super) fn text(&self, size: u32, colour: &'static RGBColor) -> TextStyle<'static> {
        (FONT, size * self.scale).into_font().color(colour)
    }
}

/// The text on one line of this width, without the characters that XML forbids.
fn fit(text: &str, width: u32, size: u32) -> String {
    let room = (f64::from(width) / (LETTER * f64::from(size))) as usize;
    let is_forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let letters = text.chars().map(|letter| if is_forbidden(letter) { ' ' } else { letter });
    if text.chars().count() <= room { letters.collect() } else { letters.take(room - 1).chain(['…']).collect() }
}
