//! Carries a log's time across midnight, New Year and counters that wrap.

use std::str::FromStr;

use jiff::civil;

use super::stamp::{DAY, Date, HOUR, SECOND, Stamp};
use crate::base::error::Problem;
use crate::base::record::Micros;
use crate::base::value::MAX_MAGNITUDE;

/// How to read a date such as `01/02/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "dmy" | "day-first" => Ok(Self::DayFirst),
            "mdy" | "month-first" => Ok(Self::MonthFirst),
            _ => Err(format!("unknown date order `{text}`; use dmy or mdy")),
        }
    }
}

/// Dates give microseconds since 1970 in UTC. A log that never names its year is taken to begin in 1970.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    order: Option<DateOrder>,
    /// After how many microseconds an elapsed time starts again from 0.
    period: Option<i64>,
    last: Option<(Stamp, i64)>,
    /// Years since 1970.
    year: i64,
    /// The years in which a log with no year showed 29 February although the year assumed has none.
    leap_years: Vec<i64>,
}

impl Clock {
    pub fn new(order: Option<DateOrder>, period: Option<i64>) -> Self {
        Self { order, period, ..Self::default() }
    }

    /// Forgets the time, as after a reboot.
    pub fn restart(&mut self) {
        *self = Self::new(self.order, self.period);
    }

    /// Whether `stamp` has fallen back, by more than `slack`, to within `window` of where a clock starts at boot.
    pub fn fell_to_boot(&self, stamp: &Stamp, window: Micros, slack: Micros) -> bool {
        let Some((last, _)) = self.last.filter(|_| stamp.micros <= window.0) else { return false };
        let fell = last.micros - stamp.micros > slack.0 + last.resolution;
        match stamp.date {
            Date::Elapsed => fell && self.period.is_none_or(|period| period - last.micros > window.0),
            Date::Absent => fell && !(DAY - HOUR..DAY).contains(&last.micros),
            // Cisco's clock starts on 1 March.
            Date::Known { month: 3, day: 1, .. } => match last.date {
                Date::Known { month: 3, day: 1, .. } => fell,
                other => !matches!(other, Date::Known { month: 2, day: 28 | 29, .. }),
            },
            Date::Known { year: Some(1970), .. } => fell || !matches!(last.date, Date::Known { year: Some(1970), .. }),
            _ => false,
        }
    }

    pub fn time(&mut self, stamp: &Stamp) -> Result<Micros, Problem> {
        let time = match (stamp.date, self.last) {
            (Date::Elapsed, Some((_, last))) if let Some(period) = self.period => {
                unwrap(stamp.micros, last, period, period / 2)
            }
            (Date::Elapsed, _) => stamp.micros,
            (Date::Absent, Some((previous, last))) if stamp.micros < DAY => {
                // Some devices leave the date off today's lines only, so there any real step back is a later day.
                let back = if matches!(previous.date, Date::Absent | Date::Elapsed) { DAY / 2 } else { 60 * SECOND };
                unwrap(stamp.micros - stamp.zone, last, DAY, back)
            }
            (Date::Absent, _) => stamp.micros - stamp.zone,
            (Date::Known { year: Some(year), month, day }, _) => self.dated(year, month, day, stamp)?,
            (Date::Known { year: None, month, day }, _) => self.yearless(month, day, stamp)?,
            (Date::Unordered { year, first, second }, _) => {
                let (day, month) = self.day_and_month(first, second)?;
                self.dated(year, month, day, stamp)?
            }
        };
        if time.abs() > MAX_MAGNITUDE {
            return Err(Problem::new("the time is too large"));
        }
        self.last = Some((*stamp, time));
        Ok(Micros(time))
    }

    fn dated(&mut self, year: i64, month: i64, day: i64, stamp: &Stamp) -> Result<i64, Problem> {
        self.year = year - 1970;
        Ok(midnight(self.year, month, day).ok_or_else(|| no_such_date(month, day))? + stamp.micros - stamp.zone)
    }

    fn yearless(&mut self, month: i64, day: i64, stamp: &Stamp) -> Result<i64, Problem> {
        if (month, day) == (2, 29) && midnight(self.year, 2, 29).is_none() && !self.leap_years.contains(&self.year) {
            self.leap_years.push(self.year);
        }
        let in_year = |year: i64| {
            let added = self.leap_years.iter().filter(|&&leap| leap < year || (leap == year && month > 2)).count();
            let date = midnight(year, month, day).or_else(|| midnight(year, 3, 1).filter(|_| (month, day) == (2, 29)));
            date.map(|date| date + added as i64 * DAY + stamp.micros - stamp.zone)
                .ok_or_else(|| no_such_date(month, day))
        };
        let time = in_year(self.year)?;
        match self.last.filter(|(previous, _)| matches!(previous.date, Date::Known { .. })) {
            Some((_, last)) if last - time > 183 * DAY => in_year(self.year + 1).inspect(|_| self.year += 1),
            // A late line from just before New Year.
            Some((_, last)) if time - last > 364 * DAY => in_year(self.year - 1).inspect(|_| self.year -= 1),
            _ => Ok(time),
        }
    }

    fn day_and_month(&mut self, first: i64, second: i64) -> Result<(i64, i64), Problem> {
        self.order = self.order.or(match (first > 12, second > 12) {
            (true, _) => Some(DateOrder::DayFirst),
            (_, true) => Some(DateOrder::MonthFirst),
            _ => None,
        });
        match self.order {
            Some(DateOrder::MonthFirst) => Ok((second, first)),
            None if first != second => {
                Err(Problem::new(format!("the date {first:02}/{second:02} may be day first or month first"))
                    .with_fix("give --date-order dmy or --date-order mdy"))
            }
            _ => Ok((first, second)),
        }
    }
}

/// The first time that reads `reading` on a dial of `period` and is at most `back` before `last`. The dial turns
/// back only for a late line from just before it wrapped.
fn unwrap(reading: i64, last: i64, period: i64, back: i64) -> i64 {
    let time = last - back + (reading - (last - back)).rem_euclid(period);
    let turned_back = time.div_euclid(period) < last.div_euclid(period);
    if turned_back && last - time > period / 1000 { time + period } else { time }
}

fn midnight(years_since_1970: i64, month: i64, day: i64) -> Option<i64> {
    let date =
        civil::Date::new((1970 + years_since_1970).try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
    Some(date.ok()?.duration_since(civil::date(1970, 1, 1)).as_secs() * SECOND)
}

fn no_such_date(month: i64, day: i64) -> Problem {
    Problem::new(format!("there is no day {day} in month {month}"))
}
