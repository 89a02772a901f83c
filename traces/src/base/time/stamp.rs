//! The grammar of timestamps.

use std::net::Ipv6Addr;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_while_m_n};
use nom::character::complete::{alpha1, char, digit1, one_of, satisfy, space0, space1};
use nom::combinator::{not, opt, peek, value};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::base::value::decimal;

pub(crate) const SECOND: i64 = 1_000_000;
pub(crate) const HOUR: i64 = 3600 * SECOND;
pub(crate) const DAY: i64 = 24 * HOUR;

type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// What a timestamp says of the day.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Date {
    /// The stamp counts from some start, such as the boot.
    Elapsed,
    /// A time of day, or an uptime that looks like one.
    Absent,
    Known {
        year: Option<i64>,
        month: i64,
        day: i64,
    },
    /// `01/02/2026`: the day and the month, in either order.
    Unordered {
        year: i64,
        first: i64,
        second: i64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    pub date: Date,
    /// Microseconds since midnight or since the start.
    pub micros: i64,
    /// What the last digit is worth, in microseconds.
    pub resolution: i64,
    /// Microseconds ahead of UTC.
    pub zone: i64,
}

impl Stamp {
    pub fn elapsed(micros: i64, resolution: i64) -> Self {
        Self { date: Date::Elapsed, micros, resolution, zone: 0 }
    }
}

/// The stamp that `text` consists of.
pub(crate) fn whole(text: &str) -> Option<Stamp> {
    let (rest, stamp) = any(text.trim().trim_start_matches(['*', '.'])).ok()?;
    rest.is_empty().then_some(stamp)
}

/// The last stamp of a wanted kind that starts in `text[..before]`. Behind a relay or a terminal, that is the device's own.
pub(crate) fn last_in(text: &str, before: usize, wanted: fn(Date) -> bool) -> Option<Stamp> {
    let (mut found, mut next, mut previous) = (None, 0, ' ');
    for (at, c) in text[..before].char_indices() {
        let inside_word =
            previous.is_alphanumeric() || (c.is_ascii_digit() && matches!(previous, ':' | '-' | '/' | '_'));
        if at >= next
            && !inside_word
            && (c.is_ascii_alphanumeric() || c == '[')
            && let Ok((rest, stamp)) = any(&text[at..])
        {
            (found, next) = (Some(stamp).filter(|stamp| wanted(stamp.date)).or(found), text.len() - rest.len());
        }
        previous = c;
    }
    found
}

/// Splits off the stamp that a terminal or a logger puts in front of a line.
pub(crate) fn after_terminal_stamp(text: &str) -> Option<(Stamp, &str)> {
    let two_counters = delimited(char('['), terminated(seconds, (space1, decimal)), char(']'));
    let stamp = alt((delimited(one_of("[(<"), calendar, one_of("])>")), any, two_counters));
    let separator = (space0, opt(alt((tag("->"), tag(">"), tag(":"), tag("|"), tag("- ")))), space0);
    terminated(stamp, separator).parse(text.trim_start()).ok().map(|(rest, stamp)| (stamp, rest))
}

fn any(input: &str) -> Parsed<'_, Stamp> {
    let dmesg = delimited(char('['), seconds, char(']'));
    let zephyr = delimited(char('['), calendar, char(']'));
    let esp_idf = delimited((one_of("EWIDV"), tag(" (")), alt((calendar, number(1, 12).map(millis))), char(')'));
    alt((calendar, dmesg, zephyr, esp_idf, coarse_uptime)).parse(input)
}

fn millis(count: i64) -> Stamp {
    Stamp::elapsed(count * 1000, 1000)
}

fn seconds(input: &str) -> Parsed<'_, Stamp> {
    preceded(space0, decimal)
        .map_opt(|n| Some(Stamp::elapsed(n.times(SECOND).filter(|_| n.has_fraction())?, n.last_digit(SECOND))))
        .parse(input)
}

/// Cisco's `1d02h`, `3w4d` and `1y2w`.
fn coarse_uptime(input: &str) -> Parsed<'_, Stamp> {
    let part = |letter, size: i64| terminated(number(1, 3), char(letter)).map(move |count| (count * size, size));
    let parts = alt((
        (part('d', DAY), part('h', HOUR)),
        (part('w', 7 * DAY), part('d', DAY)),
        (part('y', 365 * DAY), part('w', 7 * DAY)),
    ));
    terminated(parts, word_end).map(|((high, _), (low, step))| Stamp::elapsed(high + low, step)).parse(input)
}

/// A time of day with whatever date and zone surround it.
fn calendar(input: &str) -> Parsed<'_, Stamp> {
    let (rest, named_day) = opt(terminated(weekday, (opt(char(',')), space1))).parse(input)?;
    let between = alt((tag_no_case("T"), tag("_"), preceded(opt(char(',')), space1)));
    let (rest, mut date) = opt(terminated(date, between)).parse(rest)?;
    let (rest, (micros, resolution)) = time_of_day(rest)?;
    let (mut rest, zone) = opt(|input| zone(input, date.is_some())).parse(rest)?;
    match &mut date {
        // `date` prints the year last.
        Some(Date::Known { year: missing @ None, .. }) if named_day.is_some() => {
            (rest, *missing) = opt(preceded(space1, year)).parse(rest)?;
        }
        // Cisco's `show clock` prints the whole date last.
        None => (rest, date) = opt(preceded((space1, weekday, space1), self::date)).parse(rest)?,
        Some(_) => {}
    }
    Ok((rest, Stamp { date: date.unwrap_or(Date::Absent), micros, resolution, zone: zone.unwrap_or(0) }))
}

fn date(input: &str) -> Parsed<'_, Date> {
    let known = |year, month, day| Date::Known { year, month, day };
    let small = || number(1, 2);
    let gap = || alt((space1, tag("/"), tag("-")));
    alt((
        (year, one_of("-/."), small(), one_of("-/."), small()).map(|(y, _, m, _, d)| known(Some(y), m, d)),
        (opt(terminated(year, space1)), month, gap(), small(), opt(preceded((opt(char(',')), gap()), year)))
            .map(|(before, m, _, d, after)| known(before.or(after), m, d)),
        (small(), gap(), month, gap(), year).map(|(d, _, m, _, y)| known(Some(y), m, d)),
        (small(), char('.'), small(), char('.'), year).map(|(d, _, m, _, y)| known(Some(y), m, d)),
        (small(), one_of("/-"), small(), one_of("/-"), alt((year, number(2, 2).map(|y| 2000 + y))))
            .map(|(first, _, second, _, year)| Date::Unordered { year, first, second }),
        (number(2, 2), char('-'), number(2, 2)).map(|(m, _, d)| known(None, m, d)),
    ))
    .parse(input)
}

/// Microseconds and resolution. Hours may pass 23, as in an uptime.
fn time_of_day(input: &str) -> Parsed<'_, (i64, i64)> {
    let sixtieths = || preceded(char(':'), number(2, 2)).map_opt(|n| (n <= 60).then_some(n));
    let (rest, (mut hours, minutes, seconds)) = (number(1, 6), sixtieths(), sixtieths()).parse(input)?;
    if rest.starts_with(':') && starts_with_ipv6_address(input) {
        return Err(nom::Err::Error(()));
    }
    // Some terminals put a colon before the milliseconds, and Zephyr a comma after them.
    let after_colon = preceded(char(':'), digit1).map_opt(|digits: &str| (digits.len() == 3).then_some(digits));
    let (rest, fraction) = opt(alt((preceded(one_of(".,"), digit1), after_colon))).parse(rest)?;
    let three = preceded(char(','), digit1)
        .map_opt(|digits: &str| (digits.len() == 3 && fraction?.len() == 3).then_some(digits));
    let (rest, more) = opt(three).parse(rest)?;
    // A MAC address is not a time.
    not((char(':'), take_while_m_n(2, 2, |c: char| c.is_ascii_hexdigit()), char(':'))).parse(rest)?;
    let half = alt((value(0, tag_no_case("AM")), value(12, tag_no_case("PM"))));
    let (rest, half) = opt(delimited(space0, half, word_end)).parse(rest)?;
    if let Some(half) = half {
        hours = hours % 12 + half;
    }
    let (mut micros, mut resolution) = (((hours * 60 + minutes) * 60 + seconds) * SECOND, SECOND);
    for digit in fraction.unwrap_or("").bytes().chain(more.unwrap_or("").bytes()).take(6) {
        resolution /= 10;
        micros += i64::from(digit - b'0') * resolution;
    }
    Ok((rest, (micros, resolution)))
}

/// As `2620:10:20::1`, whose start looks like a time.
fn starts_with_ipv6_address(text: &str) -> bool {
    let word = text.split(|c: char| !c.is_ascii_alphanumeric() && c != ':').next().unwrap_or(text);
    word.trim_end_matches(':').parse::<Ipv6Addr>().is_ok()
}

/// Hours ahead of UTC of the zone names that change with the seasons. Any other name counts as UTC.
const ZONES: &[(&str, i64)] = &[
    ("UTC", 0),
    ("GMT", 0),
    ("BST", 1),
    ("WET", 0),
    ("WEST", 1),
    ("CET", 1),
    ("CEST", 2),
    ("EET", 2),
    ("EEST", 3),
    ("EST", -5),
    ("EDT", -4),
    ("CST", -6),
    ("CDT", -5),
    ("MST", -7),
    ("MDT", -6),
    ("PST", -8),
    ("PDT", -7),
    ("AEST", 10),
    ("AEDT", 11),
];

fn zone(input: &str, dated: bool) -> Parsed<'_, i64> {
    let two = || take_while_m_n(2, 2, |c: char| c.is_ascii_digit()).map_opt(|digits: &str| digits.parse::<i64>().ok());
    let numeric = (space0, one_of("+-"), two(), opt(preceded(opt(char(':')), two())), not(one_of(".,"))).map_opt(
        |(_, sign, hours, minutes, ())| {
            let size = hours * HOUR + minutes.unwrap_or(0) * 60 * SECOND;
            dated.then_some(if sign == '-' { -size } else { size })
        },
    );
    let name = || preceded(space1, take_while_m_n(3, 5, |c: char| c.is_ascii_uppercase()));
    let listed = name().map_opt(|name| ZONES.iter().find(|zone| zone.0 == name).map(|zone| zone.1 * HOUR));
    let unlisted = value(0, (name(), peek((space1, alt((value((), year), weekday))))));
    terminated(alt((value(0, one_of("Zz")), numeric, listed, unlisted)), word_end).parse(input)
}

fn month(input: &str) -> Parsed<'_, i64> {
    const MONTHS: &str = "january february march april may june july august september october november december";
    alpha1.map_opt(|word| abbreviates(word, MONTHS)).parse(input)
}

fn weekday(input: &str) -> Parsed<'_, ()> {
    const DAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
    value((), alpha1.map_opt(|word| abbreviates(word, DAYS))).parse(input)
}

/// Which of `names`, counted from 1, starts with `word`.
fn abbreviates(word: &str, names: &str) -> Option<i64> {
    let starts = |name: &str| word.len() >= 3 && name.get(..word.len()).is_some_and(|n| n.eq_ignore_ascii_case(word));
    names.split(' ').zip(1..).find(|(name, _)| starts(name)).map(|(_, index)| index)
}

fn year(input: &str) -> Parsed<'_, i64> {
    number(4, 4).map_opt(|year| (1900..2200).contains(&year).then_some(year)).parse(input)
}

/// A whole run of digits, of a length within the bounds.
fn number<'a>(shortest: usize, longest: usize) -> impl Parser<&'a str, Output = i64, Error = ()> {
    digit1.map_opt(move |digits: &str| digits.parse().ok().filter(|_| (shortest..=longest).contains(&digits.len())))
}

fn word_end(input: &str) -> Parsed<'_, ()> {
    not(satisfy(char::is_alphanumeric)).parse(input)
}
