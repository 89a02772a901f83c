# Legal behaviour that a user wants explained. Each rule is a warning.
format: 1
registers:
  history_on_at: { about: when the latest attempt to power the port began, type: time }
  history_faulted: { about: a fault has been logged in that attempt, type: bool, initial: FALSE }

observations:
  history_power_up: { event: power_up, remember: ["history_on_at <= event.time", "history_faulted <= FALSE"] }
  history_power_on: { event: power_on, remember: ["history_on_at <= event.time"] }
  history_fault: { event: fault, remember: ["history_faulted <= TRUE"] }
  history_power_off:
    event: power_off
    remember:
      - >-
        log_fault_cuts <= if((history_faulted + known(event.reason) * event.reason = fault)
        * known(history_on_at) * diff(event.time, history_on_at) <= T_LOOP, sum(log_fault_cuts, 1), 0)
      - history_faulted <= FALSE
      - forget history_on_at

add:
  observations:
    detect_valid:
      rules:
        - rule: no-progress
          severity: warning
          require: "sum(log_detections, 1) != N_LOOP"
          message: "{N_LOOP} valid detections in a row with no power and no denial: legal, but the port makes no progress"
          confidence: assumed
    power_off:
      rules:
        - rule: restart-loop
          side: link
          severity: warning
          when: "(log_fault_seen + event.reason = fault) * short_lived"
          require: "sum(log_fault_cuts, 1) != N_LOOP"
          message: "restart loop: power has been cut for a fault {N_LOOP} times in a row, each time soon after power-up"
          confidence: assumed
    dropped:
      rules:
        - rule: [mps-keeps-power, restart-loop]
          side: pd
          severity: warning
          when: short_lived
          require: "sum(log_mps_drops, 1) != N_LOOP + log_found_at_once"
          message: "dropped for want of MPS {N_LOOP} times in a row, each time soon after power-up; unless it was unplugged each time, the PD does not keep its MPS"
          confidence: assumed
