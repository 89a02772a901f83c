//! A plausible slip for each property, which that property has to notice.

use super::verdict;
use crate::support::Scratch;

enum Slip {
    Set(&'static str),
    Remove(&'static str),
    /// A definition, and what it becomes.
    Define(&'static str, &'static str),
    /// What stands under `change`.
    Change(&'static str),
    /// A diagram, a state, and what changes in it.
    State(&'static str, &'static str, &'static str),
}

use Slip::{Change, Define, Remove, Set, State};

fn with(slip: &Slip, id: &str) -> String {
    let scratch = Scratch::new();
    let edit = match slip {
        Set(setting) => return verdict(&scratch, "802.3cv", id, &format!("--set {setting}")),
        Remove(path) => format!("remove: [\"diagrams.{path}\"]"),
        Define(name, value) => format!("change: {{ definitions: {{ {name}: {{ is: \"{value}\" }} }} }}"),
        Change(change) => format!("change: {{ {change} }}"),
        State(diagram, state, keys) => {
            format!("change: {{ diagrams: {{ {diagram}: {{ states: {{ {state}: {{ {keys} }} }} }} }} }}")
        }
    };
    scratch.write("slip.yaml", &format!("format: 1\nextends: 802.3cv\n{edit}\n"));
    verdict(&scratch, "slip.yaml", id, "")
}

fn assert_noticed(slips: &[(&str, Slip)]) {
    let missed: Vec<&str> = slips.iter().filter(|(id, slip)| with(slip, id) != "violated").map(|(id, _)| *id).collect();
    assert_eq!(missed, [""; 0]);
}

#[test]
fn slips_in_detection_and_classification_are_noticed() {
    assert_noticed(&[
        ("class-agreement", State("pd", "DO_MARK_EVENT3", r#"do: ["pd_sig <= 0", "pse_power_level <= 6"]"#)),
        ("grants-what-it-can", Define("wants_fifth_event", "FALSE")),
        ("powers-up", Set("T_PON.max=250ms")),
        ("denies-without-power", Define("c33_fits", "TRUE")),
        ("powers-only-valid", Set("R_ACCEPT.max=40kohm")),
        ("grey-detection-either-way", Define("lenient_detection", "strict_detection")),
        ("grey-reading-is-safe", Change(r#"formulas: { lowest_reading: { is: "if(i < 0.025, 1, 3)" } }"#)),
        ("backs-off", State("pse", "BACKOFF", "exits: [{ to: IDLE, when: UCT }]")),
        ("pd-starts-afresh", Remove("pd.states.IDLE.do.pse_power_level <= 3")),
        ("long-event-agreement", Set("T_LCE_PD.min=70ms")),
        ("no-deadlock", Remove("pse.states.MARK_EV4.exits.CLASS_EV5")),
    ]);
}

#[test]
fn slips_in_fault_handling_are_noticed() {
    assert_noticed(&[
        ("unplug-removes-power", Remove("pse.states.POWER_ON.exits.IDLE")),
        ("overload-is-cut", Remove("fault_monitor.states.DETECT_OVERLOAD.do.start tcut_timer")),
        ("short-is-cut", Remove("fault_monitor.states.MONITOR.exits.DETECT_SHORT")),
        ("failed-inrush-is-cut", State("pse", "POWER_UP", "exits: [{ to: ERROR_DELAY, when: pse_error }]")),
        ("waits-after-fault", Define("ted_over", "TRUE")),
        ("off-means-off", Remove("pse.states.DISABLED.do.pi_powered <= FALSE")),
    ]);
}

#[test]
fn slips_in_the_power_budget_are_noticed() {
    assert_noticed(&[
        ("autoclass-completes", Remove("pse_autoclass.states.WAIT_ACS.do.start tauto_pse2_timer")),
        ("budget-covers-draw", Set("E_MEASURE=5%")),
        ("budget-within-class", Change(r#"formulas: { autoclass_with_margins: { is: "p + P_AC_MARGIN(class)" } }"#)),
        ("dark-start-keeps-power", Set("P_AC_CANCEL=0.1W")),
        ("supply-not-oversubscribed", Define("supply_has_room", "TRUE")),
        ("port-abstraction-holds", Define("supply_has_room", "sum(p_port_2, p_class) <= P_SUPPLY")),
    ]);
}

#[test]
fn slips_in_dual_signature_power_are_noticed() {
    assert_noticed(&[
        ("connection-check", State("pse", "START_CXN_CHK", r#"do: ["sig_type <= any(single, dual)"]"#)),
        (
            "dual-class-agreement",
            State("pse_$", "CLASS_EV4", r#"exits: [{ to: MARK_EV_LAST, do: ["allocated_$ <= 4"] }]"#),
        ),
        ("dual-inrush-before-load", Set("T_DELAY.min=70ms")),
        ("dual-budget-covers-draw", Set("P_CLASS_2P.5=40W")),
        ("dual-powers-both", Set("DUAL_SIGNATURE_B.5=0")),
    ]);
}

#[test]
fn slips_in_lldp_are_noticed() {
    assert_noticed(&[
        ("dll-limit-within-allocation", Define("pd_in_sync", "TRUE")),
        ("dll-converges", Remove("lldp_$.states.LOSE.do.start tresend_$_timer")),
        ("dll-grants-more", Define("more_granted", "FALSE")),
        (
            "dll-autoclass-window",
            State("pd_dll_autoclass", "REQUEST", "exits: [{ id: timeout, when: tautoclass_timeout_timer_done }]"),
        ),
        ("dll-autoclass-covers-draw", Define("pd_dll_limit", "P_DLL(2)")),
        ("dll-autoclass-override", Define("pd_may_change", "FALSE")),
    ]);
}

#[test]
fn what_is_expected_to_fail_holds_once_its_cause_is_gone() {
    for (id, cure) in [
        ("budget-covers-heating", Set("P_AC_MARGIN=5W")),
        ("budget-covers-2pair", Set("P_AC_MARGIN=0.8W")),
        ("dll-autoclass-timeout", Set("T_AUTO_TIMEOUT.min=60s")),
        ("dll-limit-when-pse-lowers", Define("pse_may_reallocate", "pse_new_value > PSEAllocatedPowerValue")),
    ] {
        assert_eq!(with(&cure, id), "holds", "{id}");
    }
}
