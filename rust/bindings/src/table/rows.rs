//! From delimited text to rows of cells.

use std::borrow::Cow;

use pyo3::prelude::*;

use super::{input_error, make_room};

/// The rules for splitting a text into cells.
#[derive(FromPyObject)]
pub(super) struct Syntax {
    /// The separator between cells. A space stands for any run of blanks.
    delimiter: char,
    /// The characters that start a comment, or `None` for the usual marks.
    comments: Option<String>,
    /// Whether a cell can be quoted.
    quotes: bool,
}

/// The start of a line.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) offset: usize,
    pub(super) line: usize,
}

/// The cells that start on one line, without their quotes or the blanks around them.
#[derive(Default)]
pub(super) struct Row<'a> {
    pub(super) line: usize,
    pub(super) lines: usize,
    /// A comment's cells come without its mark.
    pub(super) cells: Vec<Cow<'a, str>>,
    pub(super) quoted: bool,
    /// The whole line, if it is a comment.
    pub(super) comment: &'a str,
}

impl Row<'_> {
    /// Whether the row holds values. A lone `""` is how pandas writes a missing one.
    pub(super) fn has_values(&self) -> bool {
        self.comment.is_empty()
            && (self.cells.iter().any(|cell| !cell.is_empty())
                || (self.quoted && self.cells.len() == 1))
    }

    /// Whether a comment's mark could be the start of an id, as in `#rust`.
    pub(super) fn could_be_hashtag(&self) -> bool {
        self.comment.chars().nth(1).is_some_and(char::is_alphanumeric)
    }
}

impl Syntax {
    /// Reads the row at `place` and moves past it. Returns false at the end of `text`.
    pub(super) fn read<'a>(
        &self,
        text: &'a str,
        place: &mut Place,
        row: &mut Row<'a>,
    ) -> PyResult<bool> {
        let Some(start) = text.get(place.offset..).filter(|rest| !rest.is_empty()) else {
            return Ok(false);
        };
        row.cells.clear();
        (row.line, row.lines, row.quoted) = (place.line, 1, false);
        let remark = self.after_comment_mark(start);
        let rest = self.cells(remark.unwrap_or(start), self.quotes && remark.is_none(), row)?;
        let length = start.len() - rest.len();
        row.comment = if remark.is_some() { start[..length].trim() } else { "" };
        *place = Place { offset: place.offset + length + 1, line: place.line + row.lines };
        Ok(true)
    }

    fn after_comment_mark<'a>(&self, line: &'a str) -> Option<&'a str> {
        let line = line.trim_start_matches([' ', '\t']);
        match (&self.comments, line.as_bytes()) {
            (Some(marks), _) => line.strip_prefix(|c| c != '\n' && marks.contains(c)),
            (None, [b'#', ..]) if is_spreadsheet_error(&line[1..]) => None,
            (None, [b'#' | b'%', ..]) => Some(&line[1..]),
            (None, [b'/', b'/', ..]) => Some(&line[2..]),
            (None, [b'`', b'`', b'`', ..]) => Some(&line[3..]),
            (None, _) => None,
        }
    }

    /// Takes the cells of one row from `rest`, and returns the text from its line end on.
    fn cells<'a>(&self, mut rest: &'a str, quotes: bool, row: &mut Row<'a>) -> PyResult<&'a str> {
        let (delimiter, blanks) = (self.delimiter, self.delimiter == ' ');
        let bytewise = delimiter.is_ascii() && !delimiter.is_ascii_alphanumeric();
        let pads = |c: char| c.is_whitespace() && c != '\n' && (blanks || c != delimiter);
        let ends = |c: char| if blanks { c.is_whitespace() } else { c == delimiter || c == '\n' };
        loop {
            make_room(&mut row.cells, 256, "a row's cells")?;
            // Fast path: most cells are only ASCII digits and letters, and need no UTF-8 decoding.
            let plain = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
            let end = rest.as_bytes().get(plain).map(|&byte| char::from(byte));
            if plain > 0 && bytewise && (end == Some(delimiter) || end == Some('\n')) {
                row.cells.push(rest[..plain].into());
                if end == Some('\n') {
                    return Ok(&rest[plain..]);
                }
                rest = &rest[plain + 1..];
                continue;
            }
            rest = rest.trim_start_matches(pads);
            if blanks && (rest.is_empty() || rest.starts_with('\n')) {
                return Ok(rest);
            }
            if let Some(inside) = rest.strip_prefix('"').filter(|_| quotes) {
                let unclosed = || input_error("error_at", row.line, "a quote is not closed");
                let (content, after) = unquoted(inside).ok_or_else(unclosed)?;
                let tail;
                (tail, rest) = after.split_at(after.find(ends).unwrap_or(after.len()));
                let breaks = content.matches('\n').count();
                // Be strict only where a stray quote could swallow the rows below it.
                if breaks > 0 && !tail.trim_end().is_empty() {
                    return Err(unclosed());
                }
                row.cells.push(content + tail.trim_end());
                (row.quoted, row.lines) = (true, row.lines + breaks);
            } else {
                let cell;
                (cell, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                row.cells.push(cell.trim_end().into());
            }
            match rest.strip_prefix(delimiter) {
                Some(next) => rest = next,
                None if blanks => {}
                None => return Ok(rest),
            }
        }
    }
}

/// The text before the closing quote, with doubled quotes unescaped, and the text after it.
fn unquoted(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let (mut end, mut doubled) = (text.find('"')?, false);
    while text[end + 1..].starts_with('"') {
        (end, doubled) = (end + 2 + text[end + 2..].find('"')?, true);
    }
    let content = &text[..end];
    Some((
        if doubled { content.replace("\"\"", "\"").into() } else { content.into() },
        &text[end + 1..],
    ))
}

/// Whether `text`, which follows a `#`, starts a spreadsheet error such as #N/A or #DIV/0!.
fn is_spreadsheet_error(text: &str) -> bool {
    let code = text.trim_start_matches(|c: char| c.is_ascii_uppercase() || "ÄÖÜ/0".contains(c));
    let marked = code.strip_prefix(['!', '?']).filter(|_| code.len() < text.len());
    [text.strip_prefix("N/A"), text.strip_prefix("NV"), marked]
        .into_iter()
        .flatten()
        .any(|after| !after.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
