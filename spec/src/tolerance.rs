//! Figures printed as `100 ms ± 5 %`.

use crate::error::Result;
use crate::tree::Value;
use crate::{Dimension, Node, SpecError, parse_quantity};

/// Rewrites an item's `value` with a tolerance as its `min` and `max`, so that an overlay can change either alone.
pub(crate) fn write_out(item: &mut Node) -> Result<()> {
    let Some(value) = item.get("value").cloned() else { return Ok(()) };
    // A `$` is filled in first, and the shapes are then checked again.
    let text = value.as_text().filter(|text| !text.contains('$')).unwrap_or_default();
    let Some((nominal, tolerance)) = text.split_once('±').or(text.split_once("+/-")) else { return Ok(()) };
    if item.get("min").or(item.get("max")).is_some() {
        return Err(value.key_error("`value` cannot stand beside `min` or `max`"));
    }
    let ends = ends(nominal.trim(), tolerance.trim()).map_err(|error| value.place(error))?;
    let map = item.map_mut()?;
    map.shift_remove("value");
    map.extend(["min", "max"].into_iter().zip(ends).map(|(key, end)| (key.to_owned(), value.with(Value::Text(end)))));
    Ok(())
}

fn ends(nominal: &str, tolerance: &str) -> Result<[String; 2]> {
    let (kind, amount) = parse_quantity(tolerance)?;
    // In `100 ± 5 ms` one unit serves both.
    let unit = tolerance.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let shares_unit = nominal.parse::<f64>().is_ok() && !matches!(kind, Dimension::Number | Dimension::Ratio);
    let (dimension, middle) = parse_quantity(&format!("{nominal}{}", if shares_unit { unit } else { "" }))?;
    if amount < 0 {
        return Err(SpecError::new(format!("the tolerance `{tolerance}` is negative")));
    }
    let amount = if kind == Dimension::Ratio && dimension != Dimension::Ratio {
        let (product, whole) = (i128::from(middle.abs()) * i128::from(amount), i128::from(kind.per_si_unit()));
        i64::try_from(product / whole).ok().filter(|_| product % whole == 0).ok_or_else(|| {
            let error = SpecError::new(format!("`{tolerance}` of `{nominal}` is no multiple of {}", dimension.show(1)));
            error.with_help("round it, and write `min` and `max`")
        })?
    } else {
        dimension.parse(tolerance)?
    };
    if dimension == Dimension::Time && amount > middle {
        return Err(SpecError::new(format!("`{nominal}` less `{tolerance}` is a negative time")));
    }
    Ok([middle.saturating_sub(amount), middle.saturating_add(amount)].map(|end| dimension.show(end)))
}
