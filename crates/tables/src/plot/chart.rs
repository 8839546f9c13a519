//! The three kinds of chart.

use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::frame::{COLOURS, Drawn, Frame, INK, MUTED};
use super::{Content, Series};

const GRID: RGBColor = RGBColor(0xe4, 0xe7, 0xeb);
const BAR: RGBColor = RGBColor(0xb0, 0xbc, 0xc9);

type Chart<'a, B> = ChartContext<'a, B, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

struct Axis<'a> {
    name: &'a str,
    range: Range<f64>,
    /// At most this many.
    ticks: usize,
    label: &'a dyn Fn(&f64) -> String,
}

pub(super) fn draw<B: DrawingBackend>(frame: &Frame<B>, content: &Content) -> Drawn<B> {
    match content {
        Content::Pairs(points) => pairs(frame, points),
        Content::Scores(series) => scores(frame, series),
        Content::Distribution { axis, values, marks } => distribution(frame, axis, values, marks),
    }
}

fn axes<'a, B: DrawingBackend>(frame: &'a Frame<B>, x: Axis, y: Axis) -> Drawn<B, Chart<'a, B>> {
    let scale = frame.scale;
    let mut builder = ChartBuilder::on(&frame.area);
    builder.margin(8 * scale).x_label_area_size(42 * scale).y_label_area_size(56 * scale);
    let mut chart = builder.build_cartesian_2d(x.range, y.range)?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.name).x_labels(x.ticks).x_label_formatter(x.label);
    mesh.y_desc(y.name).y_labels(y.ticks).y_label_formatter(y.label);
    mesh.max_light_lines(0).bold_line_style(GRID.stroke_width(scale)).axis_style(MUTED.stroke_width(scale));
    mesh.set_all_tick_mark_size(4 * scale).label_style(frame.text(14, &MUTED)).axis_desc_style(frame.text(15, &INK));
    mesh.draw()?;
    Ok(chart)
}

fn tenths(value: &f64) -> String {
    format!("{value:.1}")
}

/// Labels only the ticks that are whole numbers.
fn whole(value: &f64) -> String {
    if (value - value.round()).abs() < 1e-9 { format!("{value:.0}") } else { String::new() }
}

fn pairs<B: DrawingBackend>(frame: &Frame<B>, points: &[(f64, f64)]) -> Drawn<B> {
    let axis = |name| Axis { name, range: 0.0..1.0, ticks: 6, label: &tenths };
    let radius = frame.scale * if points.len() > 2000 { 1 } else { 2 };
    let dots = points.iter().map(|&point| Circle::new(point, radius, COLOURS[0].filled()));
    axes(frame, axis("output n"), axis("output n + 1"))?.draw_series(dots).map(drop)
}

fn scores<B: DrawingBackend>(frame: &Frame<B>, series: &[Series]) -> Drawn<B> {
    let points = |series: &Series| series.points.iter().map(|&(t, f)| (t as f64, f)).collect::<Vec<_>>();
    let (dimensions, scores): (Vec<f64>, Vec<f64>) = series.iter().flat_map(points).unzip();
    let dimensions = extent(dimensions).unwrap_or(2.0..8.0);
    let scores = extent(scores).unwrap_or(0.0..1.0);
    let ticks = (dimensions.end - dimensions.start) as usize + 2;
    let x = Axis { name: "dimension t", range: dimensions.start - 0.4..dimensions.end + 0.4, ticks, label: &whole };
    let lowest = ((scores.start.min(0.5) - 0.01) * 10.0).floor().max(0.0) / 10.0;
    let y = Axis { name: "score f", range: lowest..scores.end.max(1.0) + 1e-9, ticks: 11, label: &tenths };

    let mut chart = axes(frame, x, y)?;
    // The first line is drawn last, on top.
    for (index, series) in series.iter().enumerate().rev() {
        let colour = COLOURS[index % COLOURS.len()];
        chart.draw_series(LineSeries::new(points(series), colour.stroke_width(2 * frame.scale)))?;
        chart.draw_series(
            points(series).into_iter().map(|point| Circle::new(point, 3 * frame.scale, colour.filled())),
        )?;
    }
    Ok(())
}

fn distribution<B: DrawingBackend>(frame: &Frame<B>, name: &str, values: &[f64], marks: &[(String, f64)]) -> Drawn<B> {
    let marked = marks.iter().map(|(_, value)| *value);
    let all = extent(values.iter().copied().chain(marked.clone())).unwrap_or(0.0..1.0);
    // Tiny scores are counted in a power of ten, which keeps the labels short.
    let exponent = if (1e-300..0.01).contains(&all.end) { all.end.log10().floor() as i32 } else { 0 };
    let unit = 10f64.powi(exponent);
    let padding = ((all.end - all.start) / unit * 0.03).max(1e-5);
    let range = all.start / unit - padding..all.end / unit + padding;

    let mut counts = vec![0u32; (values.len().isqrt() * 2).clamp(30, 80)];
    let width = (range.end - range.start) / counts.len() as f64;
    for value in values {
        let bin = (((value / unit - range.start) / width) as usize).min(counts.len() - 1);
        counts[bin] += 1;
    }
    let top = f64::from(counts.iter().copied().max().unwrap_or(0).max(1)) * 1.08;

    let decimals = (1.0 - (range.end - range.start).log10().floor()).clamp(0.0, 9.0) as usize;
    let name = if exponent == 0 { name.to_owned() } else { format!("{name}, in units of 1e{exponent}") };
    let x = Axis { name: &name, range: range.clone(), ticks: 10, label: &|value| format!("{value:.decimals$}") };
    let mut chart = axes(frame, x, Axis { name: "rows", range: 0.0..top, ticks: 6, label: &whole })?;
    let bar = |(bin, &count): (usize, &u32)| {
        let left = range.start + bin as f64 * width;
        Rectangle::new([(left + 0.04 * width, 0.0), (left + 0.96 * width, f64::from(count))], BAR.filled())
    };
    chart.draw_series(counts.iter().enumerate().filter(|(_, count)| **count > 0).map(bar))?;
    // Each mark is shorter than the one before, so that equal values all show.
    for ((value, colour), index) in marked.zip(COLOURS.iter().cycle()).zip(0..) {
        let ends = [(value / unit, 0.0), (value / unit, top * 0.88f64.powi(index))];
        chart.draw_series(LineSeries::new(ends, colour.stroke_width(2 * frame.scale)))?;
    }
    Ok(())
}

/// From the least to the greatest.
fn extent(values: impl IntoIterator<Item = f64>) -> Option<Range<f64>> {
    values.into_iter().map(|value| value..value).reduce(|all, one| all.start.min(one.start)..all.end.max(one.end))
}
