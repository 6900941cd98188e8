//! Reads a formula one plain character at a time, whether it was typed in ASCII, in Unicode or in LaTeX. The scanner
//! thus sees `−` as `-` and `\leq` as `≤`, while its offsets still refer to the text as it was typed.

use crate::text::numbers::spelling::{self, Command, FIRM_COMMA, SOFT_HYPHEN};

/// Stands for LaTeX's `\frac`.
pub(super) const FRACTION: char = '⁄';

/// A place in a text. It is cheap to copy, which is how the scanner looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Letters<'a> {
    pub text: &'a str,
    /// The next byte.
    pub at: usize,
}

impl<'a> Letters<'a> {
    /// The rest of the text, as it was typed.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.clone().next()
    }

    /// Takes the next character if it passes the `test`.
    pub fn next_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        let letter = ahead.next().filter(|&letter| test(letter))?;
        *self = ahead;
        Some(letter)
    }

    /// Takes the next character if it is `letter`, and says whether it was.
    pub fn accept(&mut self, letter: char) -> bool {
        self.next_if(|next| next == letter).is_some()
    }

    pub fn take_digits(&mut self) -> String {
        std::iter::from_fn(|| self.next_if(|c| c.is_ascii_digit())).collect()
    }

    /// Skips the characters that show nothing, and says whether there were any.
    pub fn skip_invisible(&mut self) -> bool {
        let start = self.at;
        while let Some((None, length)) = first_letter(self.rest()) {
            self.at += length;
        }
        self.at > start
    }
}

impl Iterator for Letters<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        loop {
            let (letter, length) = first_letter(self.rest())?;
            self.at += length;
            if letter.is_some() {
                return letter;
            }
        }
    }
}

/// The plain character that `text` starts with, unless it shows nothing, and its length in the text.
fn first_letter(text: &str) -> Option<(Option<char>, usize)> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    Some(match first {
        '\\' => {
            let (command, rest) = spelling::latex_command(after);
            let length = text.len() - rest.len();
            match command {
                Command::Sign(sign) => (Some(sign), length),
                Command::Fraction => (Some(FRACTION), length),
                Command::Layout => (None, length),
                Command::Word(_) => (None, 1),
                Command::Unknown => (Some('\\'), length),
            }
        }
        '{' if after.starts_with(",}") => (Some(FIRM_COMMA), 3),
        '.' if after.starts_with("..") => (Some('…'), 3),
        '.' if after.starts_with(" . .") => (Some('…'), 5),
        // Before a digit it may be what a PDF has for a minus sign, so it stays and is refused.
        SOFT_HYPHEN if !after.starts_with(|c: char| c.is_ascii_digit()) => (None, first.len_utf8()),
        _ if spelling::is_invisible(first) => (None, first.len_utf8()),
        _ => (Some(spelling::plain(first)), first.len_utf8()),
    })
}
