//! The page as it is built. All text passes through [`escape`] on its way in.

use super::{Options, Report};
use crate::plot::{Plot, PlotError};
use crate::read::Table;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

/// Nothing may be loaded from anywhere.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(super) struct Page {
    title: String,
    body: String,
    notes: Vec<String>,
}

impl Page {
    pub(super) fn new(title: String, table: &Table, options: &Options) -> Self {
        let title = escape(options.title.as_ref().unwrap_or(&title));
        let source = escape(&options.source);
        let version = env!("CARGO_PKG_VERSION");
        let body = format!("<h1>{title}</h1>\n<p class=\"muted\">Made from {source} by mwckit {version}</p>\n");
        let mut page = Self { title, body, notes: Vec::new() };
        if table.encoding_guessed() {
            page.note(
                "the table is not Unicode and was read as Windows-1252: if names look wrong, save it as UTF-8".into(),
            );
        }
        page
    }

    /// Adds markup whose text is escaped already.
    pub(super) fn markup(&mut self, markup: &str) {
        self.body.push_str(markup);
        self.body.push('\n');
    }

    pub(super) fn heading(&mut self, text: &str) {
        self.markup(&format!("<h2>{}</h2>", escape(text)));
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.markup(&format!("<p>{}</p>", escape(text)));
    }

    /// Says what is left out, here and in [`Report::notes`].
    pub(super) fn note(&mut self, text: String) {
        self.markup(&format!("<p class=\"note\">Note: {}.</p>", escape(&text)));
        self.notes.push(text);
    }

    /// A row of large figures, each as (class, value, what it is).
    pub(super) fn tiles(&mut self, tiles: &[(&'static str, String, String)]) {
        let tile = |(class, value, label): &(_, String, String)| {
            format!("<li class=\"{class}\"><b>{}</b> {}</li>", escape(value), escape(label))
        };
        self.markup(&format!("<ul class=\"tiles\">{}</ul>", tiles.iter().map(tile).collect::<String>()));
    }

    pub(super) fn figure(&mut self, plot: &Plot) -> Result<(), PlotError> {
        self.markup(&format!("<figure role=\"img\" aria-label=\"{}\">{}</figure>", escape(&plot.title), plot.svg()?));
        Ok(())
    }

    pub(super) fn finish(self) -> Report {
        let Self { title, body, notes } = self;
        let html = format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n\
             <body>\n<main>\n{body}</main>\n<script type=\"module\">\n{SCRIPT}</script>\n</body>\n</html>\n"
        );
        Report { html, notes }
    }
}

/// Text that is safe between tags and inside a quoted attribute.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => escaped.push_str(&format!("&#{};", u32::from(letter))),
            _ if letter.is_control() => escaped.push(' '),
            _ => escaped.push(letter),
        }
    }
    escaped
}
