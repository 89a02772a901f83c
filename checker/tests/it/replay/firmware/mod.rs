//! Replay against synthetic firmware logs from a simulator that knows nothing of the model: `hardware` is what the ports
//! do, and `driver` how firmware prints it.

mod dice;
mod driver;
mod hardware;

use serde_json::Value;

use crate::support::Scratch;
use dice::Dice;
use driver::{Driver, PORTS};
use hardware::Fault;

/// The side and the rule of a fault, if this driver's log of this Type of PSE can show it.
fn shown(fault: Fault, driver: Driver, pse_type: usize) -> Option<(&'static str, &'static str)> {
    let each_step = driver == Driver::Interrupt;
    let (visible, side, rule) = match fault {
        Fault::LatePower => (true, "pse", "T_PON"),
        Fault::LongInrush => (true, "pse", "T_INRUSH"),
        Fault::LongFirstClassEvent => (each_step && pse_type >= 3, "pse", "T_LCE"),
        Fault::SlowDisconnect => (each_step, "pse", "T_MPDO"),
        Fault::SlowCut => (true, "pse", "T_CUT"),
        Fault::WrongClass => (true, "pse", "class-agreement"),
        Fault::ChangingSignature => (each_step && pse_type >= 2, "pd", "class-signature"),
        Fault::Overdraw => (true, "pd", "P_CLASS_PD"),
    };
    visible.then_some((side, rule))
}

fn ports<'a>(report: &'a Value, file: &'a str) -> impl Iterator<Item = &'a Value> {
    report["ports"].as_array().unwrap().iter().filter(move |port| port["file"].as_str().unwrap().ends_with(file))
}

/// Replays the directory `logs`.
fn replay(scratch: &Scratch, driver: Driver, pse_type: usize) -> Value {
    scratch.write("driver.yaml", driver.mapping());
    scratch.run(&format!("replay logs --mapping driver.yaml --pse type={pse_type} --format json")).json()
}

fn assert_healthy_logs_conform(driver: Driver) {
    for pse_type in 1..=4 {
        let (scratch, log) = (Scratch::new(), driver.healthy_log(&mut Dice(pse_type as u64), pse_type));
        scratch.write("logs/healthy.log", &log);
        let report = replay(&scratch, driver, pse_type);
        let conforming = ports(&report, "healthy.log").filter(|port| port["verdict"] == "conforms");
        assert_eq!(conforming.count(), PORTS, "Type {pse_type}: {:#}\n{log}", report["ports"]);
    }
}

fn assert_faults_are_named(driver: Driver) {
    for pse_type in 1..=4 {
        let (scratch, mut dice) = (Scratch::new(), Dice(pse_type as u64));
        let faults: Vec<_> =
            Fault::ALL.iter().filter_map(|&fault| Some((fault, shown(fault, driver, pse_type)?))).collect();
        for &(fault, _) in &faults {
            scratch.write(&format!("logs/{fault:?}.log"), &driver.faulty_log(&mut dice, pse_type, fault));
        }
        let report = replay(&scratch, driver, pse_type);
        for (fault, (side, rule)) in faults {
            let file = format!("{fault:?}.log");
            let port = |name: &str| ports(&report, &file).find(|port| port["port"] == name).expect(&file);
            let (faulty, other, log) = (port("1"), port("2"), scratch.read(&format!("logs/{file}")));
            let violations = faulty["violations"].as_array().unwrap();
            let named =
                violations.iter().any(|found| found["rules"].as_array().unwrap().iter().any(|name| name == rule));
            let one_side = violations.iter().all(|found| found["side"] == side);
            assert!(named && one_side, "Type {pse_type}, {rule}: {faulty:#}\n{log}");
            assert!(other["verdict"] == "conforms", "Type {pse_type}: {other:#}\n{log}");
        }
    }
}

#[test]
fn a_driver_that_logs_each_step_and_drops_lines_is_not_accused() {
    assert_healthy_logs_conform(Driver::Interrupt);
}

#[test]
fn a_driver_that_polls_registers_on_a_wrapping_tick_is_not_accused() {
    assert_healthy_logs_conform(Driver::Polled);
}

#[test]
fn a_driver_whose_syslog_loses_lines_is_not_accused() {
    assert_healthy_logs_conform(Driver::Syslog);
}

#[test]
fn a_fault_in_a_log_of_each_step_gets_its_rule_and_side() {
    assert_faults_are_named(Driver::Interrupt);
}

#[test]
fn a_fault_in_a_polled_log_gets_its_rule_and_side() {
    assert_faults_are_named(Driver::Polled);
}
