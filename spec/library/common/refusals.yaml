# Diagnoses of a PD that gets no power: it is denied, or its signature is rejected. diagnoses.yaml explains the ranks.
format: 1
parameters:
  R_EMPTY_PORT: { about: resistance from which a port counts as empty, value: 400kohm, confidence: assumed }

registers:
  history_denials: { about: denials since the port last had power, type: number, initial: 0 }
  history_denial_counted: { about: the latest attempt is counted in history_denials, type: bool, initial: FALSE }
  history_first_denial_at: { about: when that series began, type: time }
  history_sheds: { about: times in a row that power was taken back for the budget, type: number, initial: 0 }
  history_shed_at: { about: when the latest of those came, type: time }
  history_rejections: { about: invalid signatures in a row, type: number, initial: 0 }
  history_first_rejection_at: { about: when that series began, type: time }

definitions:
  history_denials_now: "if(history_denial_counted * !history_anew, history_denials, sum(history_denials, 1))"
  history_denial_span: "diff(event.time, history_first_denial_at)"
  history_spare:
    about: what the supply has left, as far as the log shows
    is: >-
      if(total(status_spare) != 0, total(status_spare),
      diff(status_supply, max(total(log_allocation), total(log_least_budget), total(status_listed))))
  history_supply_known: "total(status_budget) > 0 + known(log.supply)"
  history_has_spare:
    about: there is power for the PD's Class, or for Class 4 if that is not known
    is: "history_supply_known * history_spare >= if(known(history_class), status_cost(P_CLASS_PD(history_class), history_class), P_CLASS(4))"
  history_next_shed: "if(known(history_shed_at) * diff(event.time, history_shed_at) <= T_SLOW_RECURRENCE, sum(history_sheds, 1), 1)"
  history_bad_signature:
    about: a resistance, if one is given, is neither good nor that of an empty port
    is: "!known(event.resistance) + event.resistance < R_ACCEPT.min + event.resistance > R_ACCEPT.max * event.resistance < R_EMPTY_PORT"
  history_for_budget: "!known(event.cause) + event.cause = budget"

observations:
  # Power is refused.
  history_denied:
    event: denied
    views: [physical]
    side: pse
    rules:
      - rule: power-denied
        severity: warning
        rank: 64
        when: "!history_has_spare"
        require: "sum(history_denials, 1) < N_LOOP"
        message: >-
          power was denied {sum(history_denials, 1)} times in {history_denial_span}, probably because the budget is used up.
          Compare what the switch has left, and the port's limit, with the PD's Class
        confidence: assumed
      - rule: [power-denied, denied-with-budget-free]
        severity: warning
        rank: 64
        when: history_has_spare
        require: "sum(history_denials, 1) < N_LOOP"
        message: >-
          power was denied {sum(history_denials, 1)} times in {history_denial_span}, although the log shows {history_spare} free.
          Check the port's own limit and priority, and what the switch reserves for other ports
        confidence: assumed
    remember:
      - history_first_denial_at <= if(history_denials = 0, event.time, history_first_denial_at)
      - history_denials <= sum(history_denials, 1)
      - history_denial_counted <= TRUE
      - history_ended <= TRUE
      - forget history_on_at
  history_shed:
    event: power_off
    views: [physical]
    side: pse
    is: { reason: budget }
    rules:
      - rule: [power-denied, restart-loop]
        severity: warning
        rank: 64
        require: "history_next_shed < N_LOOP"
        message: >-
          power was granted and taken back {history_next_shed} times for want of budget. Compare the supply with what all ports
          draw at their peaks, and check the port's priority
        confidence: assumed
    remember: ["history_sheds <= history_next_shed", "history_shed_at <= event.time"]
  history_state_denied:
    event: status
    views: [physical]
    side: pse
    is: { state: denied }
    rules:
      - rule: power-denied
        severity: warning
        rank: 44
        when: "history_for_budget * !history_has_spare"
        require: FALSE
        message: >-
          the PD is denied power, probably because the budget is used up. Compare what the switch has left, and the port's limit,
          with the PD's Class
        confidence: assumed
      - rule: [power-denied, denied-with-budget-free]
        severity: warning
        rank: 44
        when: "history_for_budget * history_has_spare"
        require: FALSE
        message: >-
          the PD is denied power, although the supply shows {history_spare} free. Check the port's own limit and priority, and
          what the switch reserves for other ports
        confidence: assumed
      - rule: power-denied
        severity: warning
        rank: 63
        when: "history_for_budget + event.cause = limit"
        require: "history_denials_now < N_LOOP"
        message: >-
          power was denied {history_denials_now} times in {history_denial_span} for want of power. Compare what the switch has
          left, and the port's limit, with the PD's Class
        confidence: assumed
      - rule: invalid-class
        side: pd
        severity: warning
        rank: 65
        when: "event.cause = class"
        require: "history_denials_now < N_LOOP"
        message: >-
          power was denied {history_denials_now} times in {history_denial_span} because the PD shows no valid Class. Measure its
          class current at 18 V; if that is right, try another cable
        confidence: assumed
    remember:
      - history_first_denial_at <= if(history_denials = 0, event.time, history_first_denial_at)
      - history_denials <= history_denials_now
      - history_denial_counted <= TRUE
      - history_ended <= TRUE
      - log_detections <= 0
      - forget history_on_at

  # The signature is rejected.
  history_rejected:
    event: detect_done
    views: [physical]
    is: { result: invalid }
    rules:
      - rule: signature-rejected
        side: pd
        severity: warning
        rank: 61
        when: history_bad_signature
        require: &rarely_rejected "sum(history_rejections, 1) < N_LOOP"
        message: &rejected >-
          the signature was rejected {sum(history_rejections, 1)} times in {diff(event.time, history_first_rejection_at)}. That is
          right for a device that takes no PoE. If it is a PD, measure its resistance ({R_SIGNATURE.min} to {R_SIGNATURE.max}) and
          capacitance below 10 V, at the switch's end of the cable
        confidence: assumed
    remember:
      - history_first_rejection_at <= if(history_rejections = 0, event.time, history_first_rejection_at)
      - history_rejections <= sum(history_rejections, 1)
  history_state_rejected:
    event: status
    views: [physical]
    is: { cause: signature, anew: TRUE }
    rules: [{ rule: signature-rejected, side: pd, severity: warning, rank: 61, require: *rarely_rejected, message: *rejected, confidence: assumed }]
    remember:
      - history_first_rejection_at <= if(history_rejections = 0, event.time, history_first_rejection_at)
      - history_rejections <= sum(history_rejections, 1)
  history_empty: { event: detect_done, views: [physical], is: { result: open }, remember: ["history_rejections <= 0"] }
