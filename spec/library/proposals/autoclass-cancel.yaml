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
