//! The peak of a sliding average of readings, over a range of widths. Times are in microseconds.

use poecheck_spec::{Average, Figure, Range, Spec};

use crate::replay::fact::What;
use crate::replay::finding::Peak;
use crate::replay::rule::Context;
use crate::{Automaton, Code};

/// How many widths are tried. What can lie between two of them is added to the result.
const WIDTHS: i64 = 300;
/// A window with more readings than this is not averaged.
const MOST_READINGS: usize = 20_000;

/// An average of the spec, compiled.
pub(crate) struct Averager {
    index: usize,
    only: Code,
    /// When the window opens and closes after the event that implies it, and whether it does.
    implied: Option<(i64, i64, Code)>,
}

/// The readings of one port.
#[derive(Clone, Debug, Default)]
pub(crate) struct Readings {
    /// `(time, value)`: the last before the window and those in it.
    values: Vec<(i64, i64)>,
    /// When the window opens, and when it closes if no event will say so.
    window: Option<(i64, Option<i64>)>,
}

impl Averager {
    pub fn new(plain: &Automaton, index: usize) -> Self {
        let average = &plain.spec().averages[index];
        let or_true = |written: &Option<poecheck_spec::Written>| {
            written.as_ref().map_or(Code::Constant(1), |written| plain.compile(&written.expr))
        };
        let implied = average.otherwise.as_ref().and_then(|window| {
            let time = |written: &poecheck_spec::Written| plain.compile(&written.expr).constant();
            Some((time(&window.opens)?, time(&window.closes)?, or_true(&window.when)))
        });
        Self { index, only: or_true(&average.only), implied }
    }

    /// Takes in an event, and gives the peak if that closes the window.
    pub fn feed(&self, spec: &Spec, readings: &mut Readings, log: &Context<'_>) -> Option<Peak> {
        let (average, fact) = (&spec.averages[self.index], log.fact);
        let What::Event(event) = fact.what else { return None };
        let holds = |code: &Code| code.evaluate(spec, &[], log) == Ok(1);
        let mut closes = (event == average.closes).then_some(fact.time);
        if event == average.opens {
            readings.window = Some((fact.time, None));
        } else if average.otherwise.as_ref().is_some_and(|window| window.after == event) {
            let implied = self.implied.as_ref().filter(|(_, _, when)| holds(when));
            readings.window = implied.map(|(opens, closes, _)| (fact.time + opens, Some(fact.time + closes)));
            readings.values.clear();
        } else if event == average.of.0
            && let Some(value) = fact.values[average.of.1].filter(|_| holds(&self.only))
        {
            if readings.window.is_none_or(|(opens, _)| fact.time <= opens) {
                readings.values.clear();
            } else if readings.values.len() == MOST_READINGS {
                *readings = Readings::default();
            }
            readings.values.push((fact.time, value));
            closes = readings.window.and_then(|(_, closes)| closes).filter(|&closes| closes <= fact.time);
        }
        let closes = closes?;
        // An implied window is not the one that a logged measurement used.
        let (opens, _) =
            readings.window.take().filter(|(_, implied)| implied.is_some() != (event == average.closes))?;
        let (low, high) = peak(&readings.values, (opens, closes), widths(spec, average)?, fact.uncertainty)?;
        Some(Peak { average: self.index, origin: fact.origin, low, high })
    }
}

fn widths(spec: &Spec, average: &Average) -> Option<(i64, i64)> {
    match spec[average.width].figure {
        Figure::Range { main: Range { min: Some(min @ 1..), max: Some(max) }, .. } => Some((min, max)),
        _ => None,
    }
}

/// The least and greatest peak over the widths. A reading stands until the next.
fn peak(
    values: &[(i64, i64)],
    (opens, closes): (i64, i64),
    (narrowest, widest): (i64, i64),
    uncertainty: i64,
) -> Option<(i64, Option<i64>)> {
    let values = &values[values.iter().rposition(|&(time, _)| time <= opens).unwrap_or(0)..];
    let first = values.first()?.0;
    let opens = (first <= opens + narrowest / 2).then_some(opens.max(first))?;
    if closes - opens < widest {
        return None;
    }
    let mut areas = vec![0.0];
    values.windows(2).for_each(|w| areas.push(areas[areas.len() - 1] + (w[1].0 - w[0].0) as f64 * w[0].1 as f64));
    let area = |time: i64| {
        let index = values.partition_point(|&(at, _)| at <= time) - 1;
        areas[index] + (time - values[index].0) as f64 * values[index].1 as f64
    };
    let highest = |width: i64| {
        // The average is linear between the places where an edge of the window meets a reading.
        let starts = values.iter().flat_map(|&(time, _)| [time, time - width]).chain([closes]);
        let starts = starts.map(|start| start.clamp(opens, closes - width));
        starts.map(|start| (area(start + width) - area(start)) / width as f64).fold(f64::MIN, f64::max)
    };
    let peaks = (0..=WIDTHS).map(|step| highest(narrowest + (widest - narrowest) * step / WIDTHS));
    let (low, high) = peaks.fold((f64::MAX, f64::MIN), |(low, high), peak| (low.min(peak), high.max(peak)));
    let swing = values.iter().map(|(_, value)| value).max()? - values.iter().map(|(_, value)| value).min()?;
    let blur = (widest - narrowest) / WIDTHS / 2 + 2 * uncertainty;
    let slack = swing as f64 * (blur as f64 / narrowest as f64).min(1.0);
    let high = (!polled_slowly(values, narrowest)).then(|| (high + slack).ceil() as i64);
    Some(((low - slack).floor() as i64, high))
}

/// Whether the readings come at a steady pace so slow that a whole peak can fall between two.
fn polled_slowly(values: &[(i64, i64)], narrowest: i64) -> bool {
    let gaps = || values.windows(2).map(|pair| pair[1].0 - pair[0].0);
    let (least, most) = (gaps().min().unwrap_or(0), gaps().max().unwrap_or(0));
    values.len() >= 3 && least > narrowest && most - least <= least / 5
}

#[cfg(test)]
mod tests {
    use super::peak;

    const MS: i64 = 1000;

    #[test]
    fn a_short_spike_counts_by_its_share_of_the_width() {
        // 20 W with 100 ms at 50 W: 20 + 30 * 100/300 and 20 + 30 * 100/150.
        let values = [(0, 20_000), (900 * MS, 50_000), (1000 * MS, 20_000)];
        let (low, high) = peak(&values, (100 * MS, 2000 * MS), (150 * MS, 300 * MS), 0).unwrap();
        assert!((29_940..=30_000).contains(&low), "{low}");
        assert!((40_000..=40_060).contains(&high.unwrap()), "{high:?}");
    }

    #[test]
    fn readings_that_begin_late_give_no_peak() {
        assert_eq!(peak(&[(500 * MS, 20_000)], (0, 2000 * MS), (150 * MS, 300 * MS), 0), None);
    }

    #[test]
    fn slow_polling_sets_no_upper_bound() {
        let values = [(0, 20_000), (1000 * MS, 20_000), (2000 * MS, 20_000)];
        assert_eq!(peak(&values, (0, 2000 * MS), (150 * MS, 300 * MS), 0), Some((20_000, None)));
    }
}
