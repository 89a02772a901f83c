# Events that only Type 3 and Type 4 devices give, and the Autoclass rules.
format: 1
registers:
  log_autoclass: { about: the PD showed the Autoclass signature, type: bool, initial: FALSE }
  log_measured: { about: P_Autoclass as the PSE reports it, type: power }
  log_measured_on: { about: pairs powered during the measurement, type: number }
  log_pairs_at: { about: when the pairs last changed, type: time }

parameters:
  T_REALLOCATE: { about: time that a log is given to show the allocation after a change of pairs, value: 1s, confidence: assumed }
  P_METER_STEP: { about: step in which a PSE may report a measurement, side: pse, value: 50mW, confidence: assumed }

averages:
  p_autoclass_peak:
    about: P_Autoclass
    of: draw.power
    only: "!at_pd"
    width: T_AUTO_WINDOW
    opens: measure_start
    closes: measure_done
    otherwise: { after: power_up, opens: "sum(T_INRUSH.max, T_AUTO_PSE1.max)", closes: "sum(T_INRUSH.min, T_AUTO_PSE2.min)", when: log_autoclass }

definitions:
  measured: known(log_measured)
  measurement_cancels: { about: the measurement counts as a cancellation, side: pse, is: FALSE }
  least_budget:
    about: Autoclass may lower the budget where the log does not show it
    is: "if(log_autoclass, P_CLASS(1), P_CLASS(event.class))"
  allocation_follows_measurement: "measured * !log_negotiated * event.power > 0"
  allocation_required:
    about: where the log does not give the pairs, the lower of the two readings
    is: >-
      if(known(log_measured_on) * known(log_pairs),
      autoclass_allocation(log_measured, pse_type, pse_allocated_pwr, log_measured_on, log_pairs),
      min(autoclass_allocation(log_measured, pse_type, pse_allocated_pwr, 2, 2), autoclass_allocation(log_measured, pse_type, pse_allocated_pwr, 4, 4)))
  fewer_pairs: "known(log_measured_on) * known(log_pairs) * log_pairs < log_measured_on"

observations:
  class_drop:
    views: [physical]
    side: pd
    becomes: pd.DO_CLASS_EVENT_AUTO
    rule: autoclass-signature
    remember: ["log_autoclass <= TRUE"]
  class_reset: { views: [physical], side: pse, becomes: pse.CLASS_RESET, remember: ["log_autoclass <= FALSE"] }
  new_detection: { event: detect_done, views: [physical], remember: ["log_autoclass <= FALSE", forget log_measured] }
  measurement_void: { event: power_off, views: [physical], remember: ["log_autoclass <= FALSE", forget log_measured] }
  pd_full_power: { views: [physical], side: pd, rule: autoclass-window, becomes: pd_acs_full_power }
  pd_normal_power: { views: [physical], side: pd, rule: autoclass-window, becomes: "!pd_acs_full_power", from: power_received }
  pd_load_lost:
    event: pd_normal_power
    views: [physical]
    side: pd
    optional: true
    becomes: "!pd_acs_full_power"
    from: "!pi_powered * power_off_logged"
  measure_start: { views: [physical], side: pse, rule: autoclass-window, becomes: pse_measuring }
  measure_done:
    views: [physical]
    side: pse
    rule: autoclass-window
    becomes: pse_autoclass.MEASURE_ACS_DONE
    shows: { power: p_autoclass }
    rules:
      - rule: T_AUTO_WINDOW
        require: >-
          sum(event.power, P_METER_STEP) >= read_low(p_autoclass_peak_low)
          * diff(event.power, P_METER_STEP) <= read_high(p_autoclass_peak_high)
        message: >-
          the PSE reports {event.power}; sliding averages of {T_AUTO_WINDOW.min} to {T_AUTO_WINDOW.max} over the readings
          peak at {p_autoclass_peak_low} to {p_autoclass_peak_high}
        clause: Table 145-15
        confidence: sourced
        source: "TI TPS2372 and Autoclass II (task force, 2015)"
    remember:
      - log_measured <= event.power
      - log_measured_on <= log_pairs
      - log_negotiated <= FALSE
      - log_least_budget <= if(known(event.power), min(event.power, log_least_budget), log_least_budget)
  pairs:
    views: [physical]
    side: pse
    rules:
      - rule: four-pairs
        require: "if(event.count = 4, pse_alternative = both, !pse_on + pse_allocated_pwr <= 4) * (pse_on + !known(log_on_at))"
        message: "the PSE goes to {event.count} pairs; Class 5 and above need 4, and only a Type 3 or Type 4 PSE has them"
        clause: classification
        confidence: sourced
        source: evampire and the Ethernet Alliance
    remember: ["log_pairs <= event.count", "log_pairs_at <= event.time"]

add:
  observations:
    power_on:
      rules:
        - rule: four-pairs
          require: "if(event.pairs = 4, pse_alternative = both, pse_allocated_pwr <= 4)"
          message: "the PSE powers {event.pairs} pairs; Class 5 and above need 4, and only a Type 3 or Type 4 PSE has them"
          clause: classification
          confidence: sourced
          source: evampire and the Ethernet Alliance
    allocate:
      shows: { power: p_allocated }
      shown_when: "pse_on * pse_meter.HELD"
      rules:
        - rule: P_AC_MARGIN
          when: "allocation_follows_measurement * !measurement_cancels * !fewer_pairs"
          require: "pse_on * sum(event.power, P_LOG_ROUNDING) >= allocation_required"
          message: "the PSE measured {log_measured} and allocated {event.power}; at least {allocation_required} is required"
          clause: 145.2.8
          confidence: sourced
          source: "Autoclass cancellation (task force) and evampire"
        - rule: [P_AC_EXTRA, P_AC_MARGIN, budget-covers-2pair]
          when: "allocation_follows_measurement * !measurement_cancels * fewer_pairs"
          require: "pse_on * sum(event.power, P_LOG_ROUNDING) >= allocation_required"
          message: "the PSE measured {log_measured} on 4 pairs and allocates {event.power} on 2; at least {allocation_required} is required"
          clause: Equation 145-4
          confidence: unconfirmed
    draw:
      shows: { power: p_supplied }
      shown_when: "with_power * pse_on"
      rules:
        - rule: [P_AUTOCLASS_PD, budget-covers-draw]
          when: "measured * !measurement_cancels * !log_negotiated * lldp_logged"
          require: "event.power <= worst_at_pse(min(max(with_peaks(log_measured), P_PEAK_PD(1)), with_peaks(P_PEAK_PD(8))), 3)"
          message: "the PD draws {event.power} after showing {log_measured} as its highest power"
          clause: 145.3.8.2
          confidence: sourced
          source: "Autoclass cancellation (task force)"
        - &stale_allocation
          rule: [P_AC_EXTRA, budget-covers-2pair]
          side: pse
          when: "measured * !log_negotiated * fewer_pairs * diff(event.time, log_pairs_at) > sum(T_REALLOCATE, slack_time)"
          require: "pse_on * sum(log_allocation, P_LOG_ROUNDING) >= allocation_required"
          message: "the PSE went to 2 pairs and still allocates {log_allocation}; at least {allocation_required} is required"
          clause: Equation 145-4
          confidence: unconfirmed
    mps_absent: { rules: [*stale_allocation] }
    pairs: { rules: [*stale_allocation] }
