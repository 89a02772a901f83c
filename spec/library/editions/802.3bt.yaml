format: 1
name: 802.3bt
title: "Clause 145: Types 1 to 4, Class 0 to 8, Autoclass"
about: The diagrams are reconstructions, made without a copy of the standard.
include:
  - ../common/parameters.yaml
  - ../clause145/parameters.yaml
  - ../clause145/pse.yaml
  - ../clause145/pd.yaml
  - ../clause145/autoclass.yaml
  - ../clause33/pse.yaml
  - ../clause33/pd.yaml
  - ../common/port.yaml
  - ../common/mps.yaml
  - ../common/faults.yaml
  - ../clause145/power.yaml
  - ../clause145/budget.yaml
  - ../clause145/dual.yaml
  - ../clause145/properties.yaml
  - ../common/properties.yaml
  - ../clause145/scenarios.yaml
  - ../common/dll.yaml
  - ../common/lldp.yaml
  - ../clause145/dll-autoclass.yaml
  - ../common/supply.yaml
  - ../common/guards.yaml
  - ../clause145/guards.yaml
  - ../common/events.yaml
  - ../common/observations.yaml
  - ../common/status.yaml
  - ../common/diagnoses.yaml
  - ../common/lldp-observations.yaml
  - ../common/lldp-status.yaml
  - ../clause145/observations.yaml
  - ../clause145/dual-observations.yaml
  - ../clause145/dual-diagnoses.yaml

inputs:
  pse_type: { about: the PSE's Type, values: 1..4, declared: pse.type }
  pse_alternative: { about: the pairs that the PSE powers, values: [a, b, both], declared: pse.alternative, forget: TRUE }
  pse_avail_pwr: { about: the highest Class that the PSE has power for, values: 1..8, default: 3, forget: TRUE }
  pd_type: { about: the PD's Type, values: 1..4, declared: pd.type, forget: pd_gone }
  pd_class: { about: the Class that the PD asks for, values: 0..8, declared: pd.class, forget: pd_gone }
  with_power: { about: "the PD's load, the measurement and the allocation are modelled" }

assume:
  power-fits-pse-type: "pse_avail_pwr <= if(pse_type <= 2, sum(pse_type, 2), if(pse_type = 3, 6, 8))"
  class-fits-pd-type: >-
    pd_type = 1 * pd_class <= 3 + pd_type = 2 * pd_class = 4
    + pd_type = 3 * pd_class >= 1 * pd_class <= 6 + pd_type = 4 * pd_class >= 7

# What the shared files mean in this edition.
definitions:
  pse_idle: { side: pse, is: "c33_idle * c145_idle" }
  pse_denies: { side: pse, is: "pse_c33.POWER_DENIED + pse.POWER_DENIED" }
  pse_backs_off: { side: pse, is: "pse_c33.BACKOFF + pse.BACKOFF" }
  pse_in_error: { side: pse, is: "pse_c33.ERROR_DELAY + pse.ERROR_DELAY" }
  class_reading_due: { side: pse, is: "c33_reading_due + c145_reading_due" }
  first_signature_read: "class_read * (pse.CLASS_EV1_LCE + pse.CLASS_EV1_AUTO + pse_c33.CLASS_PAUSE + pse_c33.MARK_EV1)"
  pd_at_rest: { side: pd, is: "pd_c33.IDLE * pd.IDLE" }
  pd_count_clear: { side: pd, is: "pse_power_type = 1 * pse_power_level = 3 * !pd_acs_req" }
  p_class:
    about: the power of the assigned Class
    side: pse
    is: "if(pse_type <= 2, P_CLASS_33(pse_allocated_pwr), P_CLASS(pse_allocated_pwr))"
  at_rest: "pse_on * pd_on + on_a + on_b + !with_port * dll_agreed + cut_for_good"

views:
  physical:
    about: the Physical Layer of a port with a single-signature PD
    for:
      pse_type: all
      pse_alternative: all
      class_num_events: all
      autoclass_enable: all
      option_2ev: all
      option_class_probe: TRUE
      with_second_detection: TRUE
      pse_avail_pwr: all
      pd_type: all
      pd_class: all
      pd_autoclass_enable: all
      pd_signature: single
      pd_detection: [nominal, too_low]
      with_unplug: TRUE
      with_replug: TRUE
      with_trips: TRUE
      with_management: TRUE
      with_unseen_trigger: TRUE
    # These diagrams react in no time, so a pulse of no width could otherwise hold off any deadline.
    reactions: atomic
    same_step: 20ms
    # A port that is waiting out a fault, has run out of time or has probed can do no more than one that has not.
    mid_flight: "pse_on + (!ted_due + pse_in_error) * !tpon_timer_done * (!probed + pse.CLASS_RESET)"
    logged:
      pd_type: &pd_shows
        [class_event, mark_event, power_up.class, power_on.class, power_on.pairs, pairs, allocate, draw, level, mps_absent, mps_present,
        class_drop, pd_full_power, pd_normal_power, measure_start, measure_done]
      pd_class: *pd_shows
      with_mps: [mps_absent, mps_present]
      with_faults: [fault]
      with_clearing: [fault_cleared]
      with_brown_out: [fault.kind=brownout, fault_cleared]
      with_autoclass_timing: [pd_full_power, pd_normal_power, measure_start, measure_done]
      autoclass_enable: [class_drop, pd_full_power, pd_normal_power, measure_start, measure_done]
      pd_autoclass_enable: [class_drop, pd_full_power, pd_normal_power, measure_start, measure_done]
      option_class_probe: [class_event, mark_event, class_reset]
      with_dll_trigger: [lldp.autoclass_request=yes, lldp.autoclass_completed=yes]
      lldp_logged: [lldp]
      allocate_logged: [allocate]
      power_off_logged: [power_off]

change:
  diagrams:
    pse_b:
      states:
        FINISHED: { exits: [{ id: alone, unreached: Only pairset a is checked by itself; the two diagrams are the same. }] }

add:
  views:
    lldp-$: { for: { pd_gives_up: TRUE }, logged: { with_dll_autoclass: [lldp.autoclass_request=yes, lldp.autoclass_completed=yes] } }
