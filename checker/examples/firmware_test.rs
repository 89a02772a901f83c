//! How a firmware team's test can use poecheck: run the driver against a simulated clock, and judge what it did.

use std::time::Duration;

use poecheck::{Conformance, Trace};

/// Stands in for a driver that powers a Class 2 PD, with its inrush period as configured.
fn power_up(inrush: Duration) -> Trace {
    let ms = Duration::from_millis;
    let mut trace = Trace::new();
    trace.directive("@pse type=3").directive("@start idle").directive("@uncertainty 1ms");
    trace.event(ms(300), "lan1", "detect_done result=valid");
    trace.event(ms(310), "lan1", "class_event signature=2");
    trace.event(ms(405), "lan1", "mark_event");
    trace.event(ms(415), "lan1", "power_up");
    trace.event(ms(415) + inrush, "lan1", "power_on class=2");
    trace
}

fn main() -> Result<(), poecheck::Error> {
    let good = power_up(Duration::from_millis(60)).replay("802.3cv")?;
    assert_eq!(good.verdict(), Conformance::Conforms, "{good}");

    let bad = power_up(Duration::from_millis(120)).replay("802.3cv")?;
    assert_eq!(bad.violations()[0].rules, ["T_INRUSH"], "{bad}");
    println!("{bad}");
    Ok(())
}
