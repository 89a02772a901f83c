//! How long a PSE takes to power all its ports when each holds a reserve until its Autoclass is over.
//!
//! In the worst case every Autoclass takes its full time, so the ports come up in rounds of that length.

use serde::Serialize;

use crate::analysis::outcome::Outcome;

/// Powers are in milliwatts and times in microseconds; none is negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StartupRequest {
    pub ports: u32,
    pub supply: i64,
    /// What a port is allocated until its Autoclass is over.
    pub reserve: i64,
    /// What it keeps afterwards.
    pub settled: i64,
    pub autoclass_time: i64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct StartupReport {
    pub ports: u32,
    pub supply_w: f64,
    pub reserve_w: f64,
    pub settled_w: f64,
    /// What a port holds during Autoclass: it draws its settled power then, so no less than that.
    pub held_w: f64,
    /// Until the last port has finished Autoclass; `None` if some are never powered.
    pub seconds: Option<f64>,
    /// Until those that are powered have finished.
    pub powered_seconds: f64,
    pub powered: u32,
    pub never_powered: u32,
    /// What the supply has left in the end.
    pub spare_w: f64,
    pub stages: Vec<Stage>,
}

/// Rounds in a row that each power the same number of ports.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Stage {
    pub from_seconds: f64,
    pub rounds: u32,
    pub ports_a_round: u32,
    /// All the ports powered by its end.
    pub powered: u32,
}

impl StartupReport {
    pub fn outcome(&self) -> Outcome {
        if self.never_powered == 0 { Outcome::Pass } else { Outcome::Fail }
    }
}

pub(crate) fn startup(request: &StartupRequest) -> StartupReport {
    let StartupRequest { ports, supply, reserve, settled, autoclass_time } = *request;
    let held = reserve.max(settled);
    let seconds = |rounds: u32| f64::from(rounds) * autoclass_time as f64 / 1e6;
    let (mut stages, mut rounds, mut powered, mut spare) = (Vec::<Stage>::new(), 0, 0, supply);
    while powered < ports && spare >= held {
        let batch = spare.checked_div(held).map_or(ports, |room| room.min(ports.into()) as u32).min(ports - powered);
        (powered, spare) = (powered + batch, spare - i64::from(batch) * settled);
        match stages.last_mut() {
            Some(stage) if stage.ports_a_round == batch => (stage.rounds, stage.powered) = (stage.rounds + 1, powered),
            _ => stages.push(Stage { from_seconds: seconds(rounds), rounds: 1, ports_a_round: batch, powered }),
        }
        rounds += 1;
    }
    let [supply_w, reserve_w, settled_w, held_w, spare_w] =
        [supply, reserve, settled, held, spare].map(|mw| mw as f64 / 1e3);
    StartupReport {
        ports,
        supply_w,
        reserve_w,
        settled_w,
        held_w,
        seconds: (powered == ports).then(|| seconds(rounds)),
        powered_seconds: seconds(rounds),
        powered,
        never_powered: ports - powered,
        spare_w,
        stages,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Ticks through the seconds, powering one port at a time. Port `n` takes `times[n]` seconds over Autoclass.
    fn simulate(request: &StartupRequest, times: &[i64]) -> (u32, i64) {
        let mut done_at: Vec<i64> = Vec::new();
        for now in 0.. {
            let budget = |&end: &i64| if end > now { request.reserve.max(request.settled) } else { request.settled };
            while done_at.len() < request.ports as usize {
                done_at.push(now + times[done_at.len()]);
                if done_at.iter().map(budget).sum::<i64>() > request.supply {
                    done_at.pop();
                    break;
                }
            }
            if done_at.iter().all(|&end| end <= now) {
                return (done_at.len() as u32, now);
            }
        }
        unreachable!()
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 600, ..ProptestConfig::default() })]

        #[test]
        fn a_simulation_takes_as_long_and_quicker_ports_never_take_longer(
            ports in 0..30_u32, supply in 0..400_i64, reserve in 0..60_i64, settled in 0..25_i64,
            times in prop::collection::vec(1..=4_i64, 30),
        ) {
            let request = StartupRequest { ports, supply, reserve, settled, autoclass_time: 4_000_000 };
            let report = startup(&request);
            let (powered, seconds) = simulate(&request, &[4; 30]);
            prop_assert_eq!((report.powered, report.powered_seconds), (powered, seconds as f64));
            prop_assert_eq!(report.seconds.is_some(), powered == ports);
            let (quicker, sooner) = simulate(&request, &times);
            prop_assert!(quicker == powered && sooner <= seconds);
        }
    }
}
