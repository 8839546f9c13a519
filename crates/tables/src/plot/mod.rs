//! Pictures, as SVG or PNG. The font is built in, so they need nothing from the system.

mod chart;
mod frame;

use std::str::FromStr;

use mwckit_lattice::Scores;
use mwckit_model::Generator;
use plotters::prelude::{BitMapBackend, DrawingBackend, IntoDrawingArea, SVGBackend};

use crate::read::Row;
use frame::Frame;

/// The most lines that one chart can tell apart by colour.
pub const MAX_SERIES: usize = frame::COLOURS.len();

/// The size of an SVG is in points; a PNG has this many pixels for each.
const PNG_SCALE: u32 = 2;

/// A chart with its headings.
#[derive(Clone, Debug)]
pub struct Plot {
    /// The first line.
    pub title: String,
    /// The second, smaller line.
    pub subtitle: String,
    /// What is drawn.
    pub content: Content,
}

/// The kinds of chart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// Points in the unit square.
    Pairs(Vec<(f64, f64)>),
    /// A line for each generator.
    Scores(Vec<Series>),
    /// A histogram, with named values marked on it.
    Distribution {
        /// What the values are.
        axis: String,
        /// The values, all finite.
        values: Vec<f64>,
        /// Labels and their values.
        marks: Vec<(String, f64)>,
    },
}

/// One generator's scores.
#[derive(Clone, Debug)]
pub struct Series {
    pub(crate) label: String,
    /// (t, `f_t`), rising.
    pub(crate) points: Vec<(usize, f64)>,
}

impl Series {
    /// The successive dimensions of `scores`.
    pub fn of(label: String, scores: &Scores) -> Self {
        Self { label, points: scores.dimensions.iter().map(|score| (score.t, score.f)).collect() }
    }
}

/// A short name for a table's row: its `name`, or else its multiplier, or else its parameters.
pub fn row_label(row: &Row, generator: &Generator) -> String {
    match (row.get("name"), generator.multiplier(), generator.short_lag()) {
        (Some(name), ..) => name.to_owned(),
        (_, Some(multiplier), _) => format!("{multiplier:#x}"),
        (.., Some(short_lag)) => format!("lags {} and {short_lag}", generator.lag()),
        _ => generator.coefficients_text(),
    }
}

/// How a picture is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it")]
pub enum ImageFormat {
    Svg,
    Png,
}

/// Why there is no picture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum PlotError {
    #[error("pictures are written as svg or png, not `{0}`")]
    Format(String),
    #[error("cannot draw the picture: {0}")]
    Drawing(String),
    #[error("cannot encode the picture: {0}")]
    Encoding(#[from] png::EncodingError),
}

impl FromStr for ImageFormat {
    type Err = PlotError;

    fn from_str(name: &str) -> Result<Self, PlotError> {
        match name.to_ascii_lowercase().as_str() {
            "svg" => Ok(Self::Svg),
            "png" => Ok(Self::Png),
            _ => Err(PlotError::Format(name.to_owned())),
        }
    }
}

impl Plot {
    /// The bytes of the picture's file.
    pub fn render(&self, format: ImageFormat) -> Result<Vec<u8>, PlotError> {
        match format {
            ImageFormat::Svg => self.svg().map(String::into_bytes),
            ImageFormat::Png => self.png(),
        }
    }

    pub(crate) fn svg(&self) -> Result<String, PlotError> {
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, frame::size(self)), 1)?;
        Ok(svg)
    }

    fn png(&self) -> Result<Vec<u8>, PlotError> {
        let (width, height) = frame::size(self);
        let width = width * PNG_SCALE;
        let height = height * PNG_SCALE;
        let mut pixels = vec![0; 3 * width as usize * height as usize];
        self.draw(BitMapBackend::with_buffer(&mut pixels, (width, height)), PNG_SCALE)?;

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Default);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&pixels)?;
        writer.finish()?;
        Ok(file)
    }

    fn draw(&self, backend: impl DrawingBackend, scale: u32) -> Result<(), PlotError> {
        frame::register_font()?;
        let area = backend.into_drawing_area();
        let drawn = Frame::new(&area, self, scale).and_then(|frame| chart::draw(&frame, &self.content));
        drawn.and_then(|()| area.present()).map_err(|error| PlotError::Drawing(error.to_string()))
    }
}
