//! The look that the pictures share, and their files.

use crate::Result;
use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use plotters::style::register_font;
use std::path::Path;

pub(crate) type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
pub(crate) type Chart<'a, 'b, X, Y> = ChartContext<'a, BitMapBackend<'b>, Cartesian2d<X, Y>>;
pub(crate) type Painter = fn(&Area<'_>) -> Result;

/// The width of every picture, in pixels.
const WIDTH: u32 = 840;

/// Pictures are drawn this many times larger, and shrunk, which smooths their lines.
const ZOOM: u32 = 2;

const FONT: &str = "sans-serif";

// Colours of Okabe and Ito, which stay apart for colour-blind readers.
pub(crate) const MAIN: RGBColor = RGBColor(0, 114, 178);
pub(crate) const CONTRAST: RGBColor = RGBColor(213, 94, 0);
pub(crate) const PALE: RGBColor = RGBColor(200, 224, 240);
pub(crate) const INK: RGBColor = RGBColor(40, 40, 40);
pub(crate) const GREY: RGBColor = RGBColor(150, 150, 150);

/// A length in the pixels of the file.
pub(crate) fn px(length: f64) -> u32 {
    (length * f64::from(ZOOM)).round() as u32
}

fn text(size: f64) -> TextStyle<'static> {
    (FONT, px(size)).into_font().color(&INK)
}

pub(crate) fn load_font() -> Result {
    Ok(register_font(FONT, FontStyle::Normal, dejavu::sans::regular()).map_err(|_| "bad font")?)
}

/// An empty chart with a title and no axes.
pub(crate) fn titled<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
) -> ChartBuilder<'a, 'static, BitMapBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.caption(title, text(17.0)).margin(px(8.0)).margin_right(px(20.0));
    builder
}

/// An axis: its name, its range and how a tick is written.
pub(crate) struct Axis<'a, R>(pub &'a str, pub R, pub fn(&f64) -> String);

/// The shortest digits of a tick, with a true minus sign.
pub(crate) fn plain(x: &f64) -> String {
    ((x * 1e6).round() / 1e6 + 0.0).to_string().replace('-', "−")
}

/// A chart with a title and two axes.
pub(crate) fn chart<'a, 'b, X, Y>(
    area: &'a Area<'b>,
    title: &str,
    x: Axis<'_, X>,
    y: Axis<'_, Y>,
) -> Result<Chart<'a, 'b, X::CoordDescType, Y::CoordDescType>>
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let mut chart = titled(area, title)
        .x_label_area_size(px(40.0))
        .y_label_area_size(px(52.0))
        .build_cartesian_2d(x.1, y.1)?;
    (chart.configure_mesh().disable_mesh().x_labels(7).y_labels(7))
        .axis_style(GREY.stroke_width(px(1.0)))
        .label_style(text(14.0))
        .x_desc(x.0)
        .y_desc(y.0)
        .x_label_formatter(&x.2)
        .y_label_formatter(&y.2)
        .draw()?;
    Ok(chart)
}

/// The marks that the pictures are made of. A label that is not empty goes into the legend.
pub(crate) trait Marks {
    fn line(&mut self, label: &str, colour: RGBColor, width: f64, points: impl Points) -> Result;
    fn dots(&mut self, label: &str, colour: RGBColor, radius: f64, points: impl Points) -> Result;
    /// Rectangles, each from two opposite corners.
    fn bars(&mut self, label: &str, colour: RGBColor, corners: impl Corners) -> Result;
    /// Pale ones.
    fn boxes(&mut self, label: &str, corners: impl Corners) -> Result {
        self.bars(label, PALE, corners)
    }
    fn legend(&mut self, position: SeriesLabelPosition) -> Result;
}

pub(crate) trait Points: IntoIterator<Item = (f64, f64)> {}
impl<T: IntoIterator<Item = (f64, f64)>> Points for T {}

pub(crate) trait Corners: IntoIterator<Item = [(f64, f64); 2]> {}
impl<T: IntoIterator<Item = [(f64, f64); 2]>> Corners for T {}

impl<'a, 'b: 'a, X: Ranged<ValueType = f64>, Y: Ranged<ValueType = f64>> Marks
    for Chart<'a, 'b, X, Y>
{
    fn line(&mut self, label: &str, colour: RGBColor, width: f64, points: impl Points) -> Result {
        let (style, points) = (colour.stroke_width(px(width)), Vec::from_iter(points));
        // Piece by piece, because a thick path grows spikes at its sharp corners.
        let pieces = points.windows(2).map(|ends| PathElement::new(ends, style));
        let series = self.draw_series(pieces)?;
        if !label.is_empty() {
            series
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + key(), y)], style));
        }
        Ok(())
    }

    fn dots(&mut self, label: &str, colour: RGBColor, radius: f64, points: impl Points) -> Result {
        let dots = points.into_iter().map(|point| Circle::new(point, px(radius), colour.filled()));
        let series = self.draw_series(dots)?;
        if !label.is_empty() {
            series
                .label(label)
                .legend(move |(x, y)| Circle::new((x + key() / 2, y), px(3.0), colour.filled()));
        }
        Ok(())
    }

    fn bars(&mut self, label: &str, colour: RGBColor, corners: impl Corners) -> Result {
        let series = self.draw_series(
            corners.into_iter().map(|corners| Rectangle::new(corners, colour.filled())),
        )?;
        if !label.is_empty() {
            let half = key() / 4;
            series.label(label).legend(move |(x, y)| {
                Rectangle::new([(x, y - half), (x + key(), y + half)], colour.filled())
            });
        }
        Ok(())
    }

    fn legend(&mut self, position: SeriesLabelPosition) -> Result {
        let mut labels = self.configure_series_labels();
        labels.position(position).margin(px(10.0)).legend_area_size(px(28.0));
        Ok(labels.label_font(text(14.0)).draw()?)
    }
}

/// The width of a mark in a legend.
fn key() -> i32 {
    px(20.0) as i32
}

/// The graph of `function` from `low` to `high`.
pub(crate) fn graph(
    low: f64,
    high: f64,
    function: impl Fn(f64) -> f64,
) -> impl Iterator<Item = (f64, f64)> {
    (0..=160).map(move |i| low + (high - low) * f64::from(i) / 160.0).map(move |x| (x, function(x)))
}

/// Writes the picture that `painter` draws as a PNG file.
pub(crate) fn save(path: &Path, height: u32, painter: Painter) -> Result {
    let mut large = vec![255; (3 * WIDTH * height * ZOOM * ZOOM) as usize];
    painter(
        &BitMapBackend::with_buffer(&mut large, (WIDTH * ZOOM, height * ZOOM)).into_drawing_area(),
    )?;

    let mut small = Vec::new();
    for (y, x) in (0..height).flat_map(|y| (0..WIDTH).map(move |x| (y, x))) {
        for channel in 0..3 {
            let at = |i| 3 * ((y * ZOOM + i / ZOOM) * WIDTH * ZOOM + x * ZOOM + i % ZOOM) + channel;
            let sum: u32 = (0..ZOOM * ZOOM).map(|i| u32::from(large[at(i) as usize])).sum();
            // Sixteen shades a channel look the same, and compress much better.
            small.push(((sum / (ZOOM * ZOOM) + 8) / 17 * 17) as u8);
        }
    }
    let mut encoder = png::Encoder::new(std::fs::File::create(path)?, WIDTH, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&small)?;
    Ok(writer.finish()?)
}
