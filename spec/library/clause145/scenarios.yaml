# What `check` quantifies over. Each family turns on the diagrams that its properties need.
format: 1
definitions:
  usual_pse:
    about: a PSE of each Type with all the pairs, events and power that the Type allows
    is: "usual_wiring * pse_avail_pwr = if(pse_type <= 2, sum(pse_type, 2), if(pse_type = 3, 6, 8))"
  usual_wiring: "pse_alternative = if(pse_type <= 2, a, both) * class_num_events = if(pse_type = 2, 2, 1)"

scenarios:
  power-up:
    about: every PSE Type against every PD Type and Class, with every amount of power available
    for:
      pse_type: all
      pse_alternative: [a, both]
      class_num_events: all
      autoclass_enable: all
      pse_avail_pwr: all
      pd_type: all
      pd_class: all
      pd_autoclass_enable: all
    only: "pse_alternative = if(pse_type <= 2, a, both) * (pse_type <= 2 + class_num_events = 1)"
  options:
    about: "a Type 3 or Type 4 PSE with its options: two pairs, two events, probing, a second detection"
    for:
      pse_type: [3, 4]
      pse_alternative: [a, both]
      autoclass_enable: TRUE
      pse_avail_pwr: [4, 8]
      option_2ev: TRUE
      option_class_probe: TRUE
      with_second_detection: TRUE
      class_current: high
      pd_type: all
      pd_class: all
      pd_autoclass_enable: all
    only: "(pse_type = 3) = (pse_alternative = a) * (pse_type = 3) = (pse_avail_pwr = 4) * pd_autoclass_enable = (pd_type >= 3)"
  prompt:
    about: every Type against every Class, with a PSE that ends each open-ended wait within 20 ms
    for: { pse_type: all, pse_alternative: [a, both], class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all }
    only: usual_wiring
    set: { T_PAUSE.max: 20ms, T_ME2.max: 20ms }
  detection:
    about: detection signatures in the grey zones and beyond, on Alternative A and B
    for: { pse_type: [2, 3], pse_alternative: [a, b], pse_avail_pwr: 4, pd_type: 3, pd_class: 2, pd_detection: all }
  grey-zones:
    about: class currents in the grey zone above each signature's range
    for: { pse_type: all, pse_alternative: [a, both], class_num_events: all, pse_avail_pwr: all, pd_type: all, pd_class: all, class_current: grey }
    only: usual_pse
  mps:
    about: MPS pulses, and a PD that leaves or gives up, for every pair of Types
    for:
      pse_type: all
      pse_alternative: [a, both]
      class_num_events: all
      pse_avail_pwr: all
      pd_type: all
      pd_class: [2, 4, 8]
      with_mps: TRUE
      with_unplug: TRUE
      with_history: TRUE
    only: "usual_pse * (pd_type = 2 + pd_class != 4)"
  faults:
    about: "one of these, again and again: unplugging in any state; overload, short and failed inrush; brown-out; reset and power withdrawn"
    for:
      pse_type: all
      pse_alternative: [a, both]
      class_num_events: all
      autoclass_enable: all
      pse_avail_pwr: all
      pd_type: all
      pd_class: [2, 4, 8]
      pd_autoclass_enable: all
      with_unplug: all
      with_replug: TRUE
      with_faults: all
      with_trips: TRUE
      with_clearing: TRUE
      with_brown_out: all
      with_management: all
    only: "one_kind_of_trouble * usual_pse * pd_type = pse_type * (pd_type = 2 + pd_class != 4) * autoclass_enable = (pse_type = 4) * pd_autoclass_enable = (pd_type = 4)"
  autoclass:
    about: the timing of the Autoclass measurement, for every Class
    for:
      pse_type: [3, 4]
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: [6, 8]
      pd_type: [3, 4]
      pd_class: 1..8
      pd_autoclass_enable: TRUE
      pd_dark: all
      with_autoclass_timing: TRUE
    only: usual_pse
  autoclass-by-lldp:
    about: a measurement that is asked for later, over LLDP, and unplugging during one
    for:
      pse_type: 4
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: 8
      pd_type: 3
      pd_class: 2
      pd_autoclass_enable: all
      with_autoclass_timing: TRUE
      with_unseen_trigger: TRUE
      with_unplug: TRUE
  budget:
    about: the allocation after Autoclass, at the corners of PD power, on the worst and on a lossless cable
    for:
      pse_type: [3, 4]
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: [6, 8]
      pd_type: [3, 4]
      pd_class: 1..8
      pd_autoclass_enable: TRUE
      pd_power: all
      pd_dark: all
      cable: [hot, ideal]
      pairs_wanted: all
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_cutoff: TRUE
      with_history: TRUE
    only: >-
      usual_pse * (!pd_dark + pd_power = full) * (pairs_wanted = 4 + pd_class <= 4)
      * (pd_power in {full, half} + pd_class in {1, 4, 8})
  heating:
    about: the cable heats from 20 C to 65 C after the measurement
    for:
      pse_type: [3, 4]
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: [6, 8]
      pd_type: [3, 4]
      pd_class: 1..8
      pd_autoclass_enable: TRUE
      pd_power: [full, half]
      cable: cold
      pairs_wanted: all
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_heating: TRUE
    only: "usual_pse * (pairs_wanted = 4 + pd_class <= 4)"
  two-pairs:
    about: the PSE goes from 4 pairs to 2 after the measurement, on the worst cable
    for:
      pse_type: [3, 4]
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: [6, 8]
      pd_type: 3
      pd_class: 1..4
      pd_autoclass_enable: TRUE
      pd_power: [full, half]
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_pair_switch: TRUE
    only: usual_pse
  dual-signature:
    about: a dual-signature PD, one pairset after the other, with every Class and amount of power on each
    for:
      pse_type: [3, 4]
      pse_alternative: both
      pd_type: 3
      pd_class: 3
      pd_signature: dual
      with_pairset_a: TRUE
      with_pairset_b: TRUE
      staggered: TRUE
      pd_class_a: all
      pd_class_b: all
      pse_avail_a: all
      pse_avail_b: all
    only: "pd_class_a = pd_class_b * pse_avail_a = pse_avail_b"
  dual-together:
    about: both pairsets at once, with different Classes, and faults on either
    for:
      pse_type: 4
      pse_alternative: both
      pd_type: 4
      pd_class: 8
      pd_signature: dual
      with_pairset_a: TRUE
      with_pairset_b: TRUE
      staggered: all
      with_pairset_faults: all
      pd_class_a: 5
      pd_class_b: 2
    only: "staggered = with_pairset_faults"
  supply:
    about: one full port and three abstract ones on a 100 W supply
    for:
      pse_type: 4
      pse_alternative: both
      autoclass_enable: TRUE
      pse_avail_pwr: 8
      pd_type: [3, 4]
      pd_class: [4, 8]
      pd_autoclass_enable: TRUE
      pd_power: half
      with_autoclass_timing: TRUE
      with_power: TRUE
      with_pair_switch: TRUE
      with_supply: TRUE

matrices:
  interoperability:
    about: the power that each PD may draw from each Type of PSE that has all its power available
    scenario: power-up
    only: usual_pse
    rows: [pd_type, pd_class]
    columns: [pse_type]
    when: "pse_on * pd_on * pd_max_power = pse_assigned_class"
    show: pd_class_limit
