format: 1
name: autoclass-cancel
title: Let a PD cancel Autoclass by staying dark
about: >-
  A PD that cannot turn its load on after power-up sets pd_acs_cancel, and a PSE that measures 4 W or less allocates the
  whole assigned Class, not Class 1. 802.3bt with this overlay is 802.3cv.
extends: ../editions/802.3bt.yaml

remove:
  - properties.dark-start-keeps-power.expect
  - properties.dark-start-keeps-power.reason

change:
  formulas:
    autoclass_allocation:
      is: "if(p <= P_AC_CANCEL, P_CLASS(class), autoclass_with_margins(p, pse, class, measured_on, now_on))"
  definitions:
    pd_cancels: { about: the PD abandons Autoclass, is: pd_acs_cancel }
    pd_held_to_measurement: { is: "pd_acs_limited * p_autoclass_pd > P_CLASS_PD(1)" }
    measurement_cancels: { is: "log_measured <= P_AC_CANCEL" }
  diagrams:
    pd_autoclass:
      states:
        WAIT_ACS:
          exits: [{ to: FULL_POWER, when: "tauto_pd1_timer_done * !pd_acs_cancel" }]
    history:
      states:
        BEEN_ON: { exits: [{ to: LOST, unreached: A property says that it never is. }] }
        LOST: { unreached: A property says that it never is. }

add:
  parameters:
    P_AC_CANCEL:
      about: measurement at or below which the PSE allocates the whole Class
      side: pse
      value: 4W
      clause: 145.2.8
      confidence: sourced
      source: "Autoclass cancellation (task force) and evampire"
  diagrams:
    pd_autoclass:
      variables:
        pd_acs_cancel: { about: the PD abandons Physical Layer Autoclass }
      states:
        IDLE_ACS:
          do: ["pd_acs_cancel <= FALSE"]
        WAIT_ACS:
          do: ["pd_acs_cancel <= pd_dark"]
          exits: [{ when: "tauto_pd1_timer_done * pd_acs_cancel", to: CANCEL_ACS }]
        CANCEL_ACS:
          about: The PD stays below Class 1 power until the measurement is over.
          exits: [{ when: tauto_pd2_timer_done, to: DONE_ACS }]
  scenarios:
    meter-error:
      about: a PD just under Class 1 power, on 2 pairs of the worst cable, with a PSE that may read 2.1 % off
      for: &just_cancelling
        pse_type: 3
        autoclass_enable: TRUE
        pse_avail_pwr: 4
        pd_type: 3
        pd_class: 4
        pd_autoclass_enable: TRUE
        pd_power: under_class1
        with_autoclass_timing: TRUE
        with_power: TRUE
      set: { E_MEASURE: 2.1% }
    greater-meter-error:
      about: the same with 2.2 %
      for: *just_cancelling
      set: { E_MEASURE: 2.2% }
  properties:
    dark-pd-cancels:
      says: A PD that stays dark has cancelled by the time that the PSE measures.
      scenarios: [autoclass]
      when: "pd_dark * pse_autoclass.MEASURE_ACS"
      always: "pd_acs_cancel * !pd_acs_full_power"
      clause: 145.3.6.2
      confidence: reconstructed
    cancel-gives-class:
      says: A PD that draws less than Class 1 power during the measurement is allocated its whole Class.
      scenarios: [budget, meter-error]
      when: &cancelled "pse_on * pse_meter.HELD * p_autoclass_pd < P_CLASS_PD(1) * !pd_held_to_measurement"
      always: "allocation = p_class"
      shortfall: "diff(p_class, allocation)"
      clause: 145.2.8 and 145.3.6.2
      confidence: reconstructed
    cancel-survives-meter-error:
      says: The same holds on a PSE that reads 2.2 % high.
      scenarios: [greater-meter-error]
      when: *cancelled
      always: "allocation = p_class"
      shortfall: "diff(p_class, allocation)"
      expect: violated
      reason: Class 1 power comes to 3.917 W at the PSE, which leaves 2.1 % below P_AC_CANCEL, and no accuracy is required.
      clause: 145.2.8
      confidence: reconstructed
    cancel-rules-leave-no-gap:
      says: After the measurement a PD has either cancelled, by drawing less than Class 1 power, or is held to what it drew.
      scenarios: [budget]
      when: pd_autoclass.DONE_ACS
      always: "p_autoclass_pd < P_CLASS_PD(1) + pd_held_to_measurement"
      expect: violated
      reason: One rule says "less than" Class 1 power and the other "higher than", so exactly 3.84 W falls under neither.
      clause: 145.3.6.2 and 145.3.8.2
      confidence: reconstructed
  budget:
    figures:
      cancel-at-pse:
        about: the most that Class 1 power comes to at the PSE
        gives: power
        is: "pse_power(P_CLASS_PD(1), V_PORT(3).min, R_CH(3), 2)"
      cancel-error-limit:
        about: how far a PSE can read high before it misses a cancellation
        gives: ratio
        is: "P_AC_CANCEL / pse_power(P_CLASS_PD(1), V_PORT(3).min, R_CH(3), 2) - 1"
  views:
    physical: { for: { pd_dark: all } }
  observations:
    allocate:
      rules:
        - rule: P_AC_CANCEL
          when: "allocation_follows_measurement * measurement_cancels"
          require: "sum(event.power, P_LOG_ROUNDING) >= p_class"
          message: >-
            the PSE measured {log_measured} and allocated {event.power}; a measurement of {P_AC_CANCEL} or less
            requires the whole of Class {pse_allocated_pwr}, {p_class}
          clause: 145.2.8
          confidence: sourced
          source: "Autoclass cancellation (task force) and evampire"
