//! Shortening a name so that it can still be told from the others beside it. `page.js` does the same after a zoom.

use crate::report::picture::svg::text_width;

/// The fewest characters of a name that are worth showing.
const LEAST: usize = 3;

/// A label, and the part of it that must stay.
#[derive(Debug, Default)]
pub(super) struct Label<'a> {
    pub text: &'a str,
    /// How many characters it shares at its start with the name most like it.
    pub shared: usize,
    /// Endings that hold the first character after those, the longest first. Each comes with the characters of the
    /// start that tell it from the names with the same ending.
    pub tails: Vec<(usize, String)>,
}

impl<'a> Label<'a> {
    pub fn plain(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// A name that stands among others. Any other text is shortened from its end.
    pub fn among<'o>(text: &'a str, others: impl Iterator<Item = &'o str> + Clone) -> Self {
        if !text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            return Self::plain(text);
        }
        let common = |other: &str| text.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
        let others = others.filter(|other| *other != text);
        let shared = others.clone().map(common).max().unwrap_or(0);
        let shared = shared.min(text.len().saturating_sub(1));
        if shared < LEAST {
            return Self::plain(text);
        }
        let differs = shared + usize::from(text[shared..].starts_with('_') && shared + 1 < text.len());
        let word = text[..differs].rfind('_').map_or(differs, |at| at + 1);
        let word_end = text[differs + 1..].find('_').map_or(text.len(), |at| differs + 1 + at);
        let parts = [(word, text.len()), (word, word_end), (differs, word_end), (differs, differs + 1)];
        let tail = |(from, to): (usize, usize)| {
            let (part, is_end) = (&text[from..to], to == text.len());
            let alike =
                others.clone().filter(|other| if is_end { other.ends_with(part) } else { other.contains(part) });
            (alike.map(common).max().unwrap_or(0) + 1, format!("{part}{}", if is_end { "" } else { "…" }))
        };
        let mut tails = parts.map(tail).to_vec();
        tails.dedup();
        Self { text, shared, tails }
    }

    /// As much as fits in this many pixels; nothing if too little does.
    pub fn fitted(&self, room: i32) -> String {
        if text_width(self.text) <= room {
            return self.text.to_owned();
        }
        let longest = |least: usize, tail: &str| {
            let shortened = self.text.char_indices().skip(least).map(|(at, _)| format!("{}…{tail}", &self.text[..at]));
            shortened.take_while(|short| text_width(short) <= room).last()
        };
        let start = longest(LEAST.max(self.shared + 1), "");
        start.or_else(|| self.tails.iter().find_map(|(least, tail)| longest(*least, tail))).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STATES: [&str; 8] =
        ["CLASS_EV1_LCE", "CLASS_EV2", "CLASS_EV3", "CLASS_EVAL", "MARK_EV2", "MARK_EV3", "POWER_UP", "POWER_ON"];

    fn fitted(name: &str, cells: usize) -> String {
        Label::among(name, STATES.into_iter()).fitted(text_width(&"x".repeat(cells)))
    }

    #[test]
    fn a_shortened_name_keeps_the_part_that_differs() {
        assert_eq!(
            STATES.map(|name| fitted(name, 6)),
            ["C…EV1…", "CL…EV2", "CL…EV3", "C…EVAL", "MA…EV2", "MA…EV3", "POW…UP", "POW…ON"]
        );
        assert_eq!(fitted("CLASS_EV1_LCE", 11), "CLASS_EV1_…");
        assert_eq!(fitted("DETECT_EVAL", 6), "DETEC…");
        let events = ["DO_CLASS_EVENT1", "DO_CLASS_EVENT2", "DO_MARK_EVENT1"];
        assert_eq!(Label::among(events[0], events.into_iter()).fitted(text_width("0123456789")), "DO_CLASS…1");
    }

    #[test]
    fn no_two_states_of_a_lane_look_alike_at_any_width() {
        for cells in 0..14 {
            let mut shown = STATES.map(|name| fitted(name, cells)).to_vec();
            shown.retain(|text| !text.is_empty());
            assert!(shown.iter().all(|text| text.chars().count() <= cells), "{shown:?}");
            assert!((0..shown.len()).all(|at| !shown[..at].contains(&shown[at])), "{shown:?}");
        }
    }
}
