# What `check` quantifies over in the editions that have only Type 1 and Type 2.
format: 1
definitions:
  usual_wiring: "class_num_events = pse_type"
  usual_pse: { about: a PSE with all the events and power that its Type allows, is: "usual_wiring * pse_avail_pwr = sum(pse_type, 2)" }
  p_need:
    about: what the PD's limit costs the PSE; within the table's rounding it counts as the Class's power
    is: "if(p_worst <= sum(p_class, P_CLASS_ROUNDING), min(p_worst, p_class), p_worst)"
  p_worst: "pse_power(pd_class_limit, V_PORT(pse_type).min, R_CH(pse_type), 2)"

properties:
  budget-covers-draw:
    says: On an unchanged channel, a PD within its limits never exceeds its allocation.
    scenarios: [power-up]
    settled: true
    when: "pse_on * pd_on"
    always: "p_need <= allocation"
    shortfall: "diff(p_need, allocation)"
    clause: Clause 33 classification
    confidence: reconstructed

scenarios:
  power-up:
    about: every PSE Type against every PD Type and Class, with every amount of power available
    for: { pse_type: all, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all }
  options:
    about: Alternative B, and class currents at the top of their ranges
    for: { pse_type: all, pse_alternative: b, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all, class_current: high }
    only: usual_pse
  prompt:
    about: every Type against every Class, with a PSE that ends each open-ended wait within 20 ms
    for: { pse_type: all, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all }
    only: usual_wiring
    set: { T_PAUSE.max: 20ms, T_ME2.max: 20ms }
  detection:
    about: detection signatures in the grey zones and beyond, on Alternative A and B
    for: { pse_type: all, pse_alternative: all, pse_avail_pwr: 3, pd_class: 2, pd_detection: all }
  grey-zones:
    about: class currents in the grey zone above each signature's range
    for: { pse_type: all, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all, class_current: grey }
    only: usual_pse
  mps:
    about: MPS pulses, and a PD that leaves or gives up
    for: { pse_type: all, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all, with_mps: TRUE, with_unplug: TRUE, with_history: TRUE }
    only: usual_pse
  faults:
    about: "one of these, again and again: unplugging in any state; overload, short and failed inrush; brown-out; reset and power withdrawn"
    for:
      pse_type: all
      class_num_events: all
      pse_avail_pwr: all
      pd_type: all
      pd_class: all
      with_unplug: all
      with_replug: TRUE
      with_faults: all
      with_trips: TRUE
      with_clearing: TRUE
      with_brown_out: all
      with_management: all
    only: one_kind_of_trouble * usual_pse
  supply:
    about: one full port and three abstract ones on a 100 W supply
    for: { pse_type: all, class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all, with_supply: TRUE }
    only: "usual_pse * pd_class >= 3"

matrices:
  interoperability:
    about: the power that each PD may draw from each Type of PSE that has all its power available
    scenario: power-up
    only: usual_pse
    rows: [pd_type, pd_class]
    columns: [pse_type]
    when: "pse_on * pd_on * pd_max_power = pse_assigned_class"
    show: pd_class_limit
