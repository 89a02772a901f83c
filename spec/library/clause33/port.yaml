# The Physical Layer of Clause 33, which 802.3af and 802.3at share.
format: 1
include:
  - ../common/parameters.yaml
  - parameters.yaml
  - pse.yaml
  - pd.yaml
  - ../common/port.yaml
  - ../common/mps.yaml
  - ../common/faults.yaml
  - ../common/properties.yaml
  - scenarios.yaml
  - ../common/supply.yaml
  - ../common/guards.yaml
  - ../common/events.yaml
  - ../common/observations.yaml
  - ../common/status.yaml
  - ../common/diagnoses.yaml

inputs:
  pse_type: { about: the PSE's Type, values: [1, 2], declared: pse.type }
  pse_alternative: { about: the pairs that the PSE powers, values: [a, b], declared: pse.alternative, forget: TRUE }
  pse_avail_pwr: { about: the highest Class that the PSE has power for, values: 1..4, default: 3, forget: TRUE }
  pd_type: { about: the PD's Type, values: [1, 2], declared: pd.type, forget: pd_gone }
  pd_class: { about: the Class that the PD asks for, values: 0..4, declared: pd.class, forget: pd_gone }

assume:
  power-fits-pse-type: "pse_avail_pwr <= sum(pse_type, 2)"
  class-fits-pd-type: "(pd_class = 4) = (pd_type = 2)"

# What the shared files mean in these editions.
definitions:
  pse_idle: { side: pse, is: c33_idle }
  pse_denies: { side: pse, is: pse_c33.POWER_DENIED }
  pse_backs_off: { side: pse, is: pse_c33.BACKOFF }
  pse_in_error: { side: pse, is: pse_c33.ERROR_DELAY }
  class_reading_due: { side: pse, is: c33_reading_due }
  pd_at_rest: { side: pd, is: pd_c33.IDLE }
  pd_count_clear: { side: pd, is: "pse_power_type = 1" }
  p_class: { about: the power of the assigned Class, side: pse, is: P_CLASS(pse_allocated_pwr) }
  allocation: { about: the least that the PSE has to allocate now, side: pse, is: "if(pi_powered, p_class, 0W)" }
  at_rest: "pse_on * pd_on"
  least_budget: P_CLASS(event.class)
  measured: FALSE
  over_budget: FALSE

views:
  physical:
    about: the Physical Layer of one port
    for:
      pse_type: all
      pse_alternative: all
      class_num_events: all
      pse_avail_pwr: all
      pd_type: all
      pd_class: all
      pd_detection: [nominal, too_low]
      with_unplug: TRUE
      with_replug: TRUE
      with_trips: TRUE
      with_management: TRUE
    # These diagrams react in no time, so a pulse of no width could otherwise hold off any deadline.
    reactions: atomic
    same_step: 20ms
    # A port that is waiting out a fault or has run out of time can do no more than one that has not.
    mid_flight: "pse_on + (!ted_due + pse_in_error) * !tpon_timer_done"
    logged:
      pd_type: &pd_shows [class_event, mark_event, power_up.class, power_on.class, power_on.pairs, pairs, allocate, draw, level, mps_absent, mps_present]
      pd_class: *pd_shows
      with_mps: [mps_absent, mps_present]
      with_faults: [fault]
      with_clearing: [fault_cleared]
      with_brown_out: [fault.kind=brownout, fault_cleared]
      lldp_logged: [lldp]
      allocate_logged: [allocate]
      power_off_logged: [power_off]

change:
  diagrams:
    history:
      states:
        BEEN_ON: { exits: [{ to: LOST, unreached: A property says that it never is. }] }
        LOST: { unreached: A property says that it never is. }
