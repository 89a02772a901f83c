format: 1
name: autoclass-2015
title: Autoclass as proposed in January 2015
about: >-
  The PSE ignores the load for T_AUTO_I and then measures for T_AUTO_M, 3.1 s in all. The PD counts from the least port
  voltage and holds its load until 3.275 s. The margin is 5 %, and the floor 4 W. The split of the 3.1 s and T_AUTO_PD1
  were in a figure that is lost, so T_AUTO_I and T_AUTO_PD1 are assumed to be what was later published. P_ac_extra came
  later, and stays.
extends: ../editions/802.3bt.yaml

remove:
  - diagrams.pse_autoclass.timers.tauto_pse1_timer
  - diagrams.pse_autoclass.timers.tauto_pse2_timer
  - properties.budget-covers-2pair.expect
  - properties.budget-covers-2pair.reason
  - budget.changes.two-pairs.short
  - budget.changes.two-pairs.reason

change:
  parameters:
    T_AUTO_PSE2: { min: 2.7s, max: 3.1s }
    T_AUTO_PD2: { min: 3.275s, confidence: sourced, source: &slides "Autoclass II (task force, 2015)" }
  formulas:
    autoclass_margin: { is: "p * K_AC_MARGIN", source: *slides }
  diagrams:
    pse_autoclass:
      states:
        WAIT_ACS:
          do: [start tauto_i_timer]
          exits: [{ to: MEASURE_ACS, when: tauto_i_timer_done }]
        MEASURE_ACS:
          do: [start tauto_m_timer]
          exits: [{ to: MEASURE_ACS_DONE, when: tauto_m_timer_done }]
    pd_autoclass:
      states:
        IDLE_ACS:
          exits: [{ to: WAIT_ACS, when: "pd_acs_req * v_pd >= V_PORT_PD.min" }]
  properties:
    budget-covers-heating: { reason: &class8 "5 % is meant for the common case; a Class 8 PD on the worst cable needs more." }
  budget:
    changes:
      heating: &short { short: "class = 8", reason: *class8 }
      heating-worst-cable: *short

add:
  parameters:
    T_AUTO_I: { about: time from power on in which the PSE ignores the load, side: pse, min: 1.4s, max: 1.6s, confidence: assumed }
    T_AUTO_M: { about: measurement, side: pse, min: 1.3s, max: 1.5s, confidence: assumed }
    V_PORT_PD:
      about: the PD's port voltage, from which it counts; like V_On_PD it is passed at any instant of the inrush period
      side: pd
      min: 42.5V
      confidence: assumed
    K_AC_MARGIN: { about: margin as a share of the measurement, side: pse, value: 5%, confidence: sourced, source: *slides }
    P_AC_FLOOR: { about: least allocation after Autoclass, side: pse, value: 4W, confidence: sourced, source: *slides }
  diagrams:
    pse_autoclass:
      timers: { tauto_i_timer: T_AUTO_I, tauto_m_timer: T_AUTO_M }
  properties:
    floor-covers-dark-pd:
      says: A PD whose load stays off through the measurement keeps at least P_AC_FLOOR, to signal its fault with.
      scenarios: [budget]
      only: pd_dark
      when: "pse_on * pse_meter.HELD"
      always: "allocation >= P_AC_FLOOR"
      confidence: reconstructed
    measurement-holds-an-average:
      says: The measurement lasts at least as long as the widest sliding average.
      scenarios: [autoclass]
      when: pse_autoclass.MEASURE_ACS
      then: ac_measurement_completed
      not_before: T_AUTO_WINDOW.max
      confidence: reconstructed
  budget:
    figures:
      loss-at-floor:
        about: what the worst 4-pair cable takes of a 4 W load
        gives: power
        is: "pse_power(P_AC_FLOOR, V_PORT(3).min, R_CH(3), 4) - P_AC_FLOOR"
      loss-at-floor-share:
        about: the same as a share; the slides print 0.1 %
        gives: ratio
        is: "pse_power(P_AC_FLOOR, V_PORT(3).min, R_CH(3), 4) / P_AC_FLOOR - 1"
