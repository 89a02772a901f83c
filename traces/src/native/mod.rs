//! The native trace format: `TIME [port=NAME] EVENT [key=value]...`.

mod writer;

pub use writer::TraceWriter;

use crate::base::directive::{Context, DIRECTIVES};
use crate::base::error::{Problem, ReadError};
use crate::base::fields::{Body, Last, MAX_FIELDS, is_identifier, skip_blank, token};
use crate::base::options::TextOptions;
use crate::base::record::{DEFAULT_PORT, Event, Micros};
use crate::base::sink::{LineFormat, Sink, is_boot_banner};
use crate::base::text::Line;
use crate::base::time::after_terminal_stamp;
use crate::base::value::{Numbers, Unit, decimal};
use crate::base::vocabulary::Vocabulary;

/// Whether the line is a directive. `first` is for a line with only comments above it, which needs less proof.
pub(crate) fn is_directive(text: &str, first: bool) -> bool {
    let text = skip_blank(after_terminal_stamp(text).map_or(text, |(_, rest)| rest));
    text.strip_prefix('@').map(token).is_some_and(|(name, _)| {
        DIRECTIVES.iter().any(|known| known.eq_ignore_ascii_case(name)) || (first && is_identifier(name))
    })
}

/// Whether the line is plainly meant as an event, even if it has a mistake. `first` is as for [`is_directive`].
pub(crate) fn is_event_line(text: &str, first: bool, vocabulary: &Vocabulary) -> bool {
    let spaced = without_semicolons(text);
    let text = spaced.as_deref().unwrap_or(text);
    let stamped = after_terminal_stamp(text);
    let text = skip_blank(stamped.map_or(text, |(_, rest)| rest));
    let (time, after_time) = token(text);
    let timed = Numbers { decimal_comma: true }.time(time, Unit::SECOND).err().is_none_or(|p| p.is_too_large());
    let rest = if timed { after_time } else { text };
    let mut body = Body::default();
    let parsed = body.parse(rest, &mut Numbers::default()).is_ok();
    let Some(word) = body.word else { return false };
    // Prose such as "12.5 fault cleared" starts like an event; a known name with an underscore is no prose.
    let no_prose = word.contains('_') && (timed || body.port.is_some()) && rest.contains('=');
    let known = vocabulary.is_event(&word) && (parsed || no_prose || body.fields.len() == MAX_FIELDS);
    let plausible = parsed && timed && stamped.is_none() && (body.port.is_some() || first && !body.fields.is_empty());
    (known && (timed || stamped.is_some())) || plausible
}

/// Whether the line is a time, one word and fields, whatever the word.
pub(crate) fn is_well_formed(text: &str) -> bool {
    let ((time, rest), mut body, mut numbers) = (token(skip_blank(text)), Body::default(), Numbers::default());
    numbers.time(time, Unit::SECOND).is_ok() && body.parse(rest, &mut numbers).is_ok() && body.word.is_some()
}

/// The line with spaces for the semicolons that a spreadsheet puts between its parts, if it has them.
fn without_semicolons(text: &str) -> Option<String> {
    decimal(text).is_ok_and(|(rest, _)| rest.starts_with(';')).then(|| text.replace(';', " "))
}

pub(crate) struct Native {
    context: Context,
    /// Whether the latest event named its port.
    named_port: bool,
}

impl Native {
    pub fn new(options: &TextOptions) -> Self {
        Self { context: Context::new(options), named_port: false }
    }

    /// False if the line seems cut off.
    #[inline]
    fn read(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<bool, Problem> {
        let mut text = skip_blank(line.text);
        let (first, rest) = token(text);
        // Most lines start with a time that can be no part of a date, and that no unit follows.
        let plain = rest.starts_with("port=") || (first.contains('.') && token(rest).0.len() > 3);
        if plain && let Ok(time) = self.context.numbers.time(first, Unit::SECOND) {
            return self.event(time, rest, line, sink);
        }
        let stamp = after_terminal_stamp(text).map(|(stamp, rest)| {
            text = skip_blank(rest);
            stamp
        });
        if text.is_empty() {
            return Ok(stamp.is_none() || line.terminated);
        }
        if let Some(directive) = text.strip_prefix('@') {
            // `@alive 1200` may be what is left of `@alive 1200ms`.
            if !line.terminated
                && directive.starts_with("alive")
                && directive.ends_with(|c: char| c.is_ascii_digit())
                && !directive.contains('.')
            {
                return Ok(false);
            }
            return self.context.directive(directive, line.number, sink).map(|()| true);
        }
        let (first, mut rest) = token(text);
        let time = match stamp {
            Some(stamp) if decimal(first).is_err() => {
                rest = text;
                self.context.stamped(&stamp)?
            }
            _ => {
                let (next, after) = token(rest);
                let unit = Some(next).filter(|next| next.len() <= 3 && !after.is_empty()).and_then(Unit::named);
                rest = if unit.is_some() { after } else { rest };
                self.context.numbers.time(first, unit.unwrap_or(Unit::SECOND))?
            }
        };
        self.event(time, rest, line, sink)
    }

    #[inline]
    fn event(&mut self, time: (Micros, Micros), text: &str, line: &Line<'_>, sink: &mut Sink) -> Result<bool, Problem> {
        let mut body = Body::default();
        body.parse(text, &mut self.context.numbers)?;
        if !line.terminated && self.may_be_cut(&body, line.text, sink) {
            return Ok(false);
        }
        let Body { port, word: Some(kind), fields, .. } = body else {
            return Err(
                Problem::new("the line names no event").with_fix("a line is `TIME [port=NAME] EVENT [key=value]...`")
            );
        };
        self.named_port = port.is_some();
        let (port, uncertainty) = (port.unwrap_or(DEFAULT_PORT), self.context.uncertainty(time.1));
        let event = Event { time: time.0, uncertainty, port, kind, fields, line: line.number, source: 0 };
        sink.event(event, "put `@reboot` before this line").map(|()| true)
    }

    /// Whether a last line with no line end could be the start of a line that means something else.
    #[cold]
    fn may_be_cut(&self, body: &Body, text: &str, sink: &Sink) -> bool {
        let ends_in_a_word = !text.ends_with([' ', '\t']) && !text.contains(" #");
        let (vocabulary, event) = (&self.context.vocabulary, body.word.as_deref().unwrap_or_default());
        let cut = match body.last {
            Last::Word => vocabulary.event_may_be_cut(event),
            Last::Port => body.port.as_deref().is_some_and(|port| sink.order.may_be_cut(port)),
            Last::Field => {
                body.fields.last().is_some_and(|(key, value)| vocabulary.value_may_be_cut(event, key, value))
            }
            Last::Quote => false,
        };
        (cut && ends_in_a_word) || body.word.is_none() || (self.named_port && body.port.is_none())
    }

    /// Deals with a line that is neither an event nor a directive.
    #[cold]
    fn stray(&mut self, problem: Problem, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        let text = after_terminal_stamp(line.text).map_or(line.text, |(_, rest)| rest).trim();
        let meant = text.starts_with('@')
            || decimal(text)
                .is_ok_and(|(rest, time)| text.contains('=') || (time.has_fraction() && rest.starts_with([' ', '\t'])))
            || text.split_whitespace().any(|word| word.contains('_') && self.context.vocabulary.is_event(word))
            || is_event_line(line.text, false, &self.context.vocabulary);
        if is_boot_banner(line.text) {
            self.context.reboot(line.number, sink);
        } else if text.starts_with("```") || text.starts_with("=~=~=") || (sink.events == 0 && !meant) {
            sink.unmatched(line);
        } else if !line.terminated && !problem.is_backward_time() {
            sink.cut_off(line);
        } else if meant {
            return Err(line.locate(problem));
        } else {
            return Err(line.locate(
                problem.with_fix("start a comment with `#`; to read a log with other lines in it, use --mapping"),
            ));
        }
        Ok(())
    }
}

impl LineFormat for Native {
    #[inline]
    fn line(&mut self, line: &Line<'_>, sink: &mut Sink) -> Result<(), ReadError> {
        match self.read(line, sink) {
            Ok(true) => {}
            Ok(false) => sink.cut_off(line),
            Err(_) if let Some(text) = without_semicolons(line.text) => {
                self.line(&Line { text: &text, ..*line }, sink)?
            }
            Err(problem) => self.stray(problem, line, sink)?,
        }
        Ok(())
    }
}
