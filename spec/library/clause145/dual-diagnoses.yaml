# The loops of common/diagnoses.yaml, for events that name a pairset. Each pairset has one series of setbacks: attempts in a row
# that end in a fault, a denial, or a loss of power within T_LOOP. The latest names the cause.
# The rules apply only once there is a loop, so that they do not make a log count as judged which no diagram has followed.
format: 1
registers:
  history_setbacks_$: { each: [a, b], about: setbacks in a row on pairset $, type: number, initial: 0 }
  history_setback_counted_$: { each: [a, b], about: the latest attempt is counted among them, type: bool, initial: FALSE }
  history_setback_at_$: { each: [a, b], about: when the latest came, type: time }
  history_first_setback_at_$: { each: [a, b], about: when the series began, type: time }
  history_on_at_$: { each: [a, b], about: when pairset $ last came on, type: time }
  history_rejections_$: { each: [a, b], about: invalid signatures in a row on pairset $, type: number, initial: 0 }

definitions:
  history_next_setback_$:
    each: [a, b]
    is: "if(known(history_setback_at_$) * diff(event.time, history_setback_at_$) <= T_RECURRENCE, sum(history_setbacks_$, 1), 1)"
  history_setbacks_now_$: { each: [a, b], is: "if(history_setback_counted_$, history_setbacks_$, history_next_setback_$)" }
  history_loops_$: { each: [a, b], is: "history_setbacks_now_$ >= N_LOOP" }
  history_setback_span_$: { each: [a, b], is: "diff(event.time, history_first_setback_at_$)" }
  history_lost_$:
    each: [a, b]
    about: power goes for a fault that has not been told, or soon after it came and not by the switch's choice
    is: >-
      !history_setback_counted_$ * (known(event.reason) * event.reason = fault
      + (!known(event.reason) + event.reason = mps) * known(history_on_at_$)
      * sum(diff(event.time, history_on_at_$), event.uncertainty) <= T_LOOP)

observations:
  history_detected_$:
    each: [a, b]
    event: detect_done
    views: [pairset-$]
    is: { pairset: $, result: valid }
    remember: ["history_setback_counted_$ <= FALSE", "history_rejections_$ <= 0"]
  history_power_up_$:
    each: [a, b]
    event: power_up
    views: [pairset-$]
    is: { pairset: $ }
    remember: &powered ["history_setback_counted_$ <= FALSE", "history_rejections_$ <= 0", "history_on_at_$ <= event.time"]
  history_power_on_$: { each: [a, b], event: power_on, views: [pairset-$], is: { pairset: $ }, remember: *powered }

  history_fault_$:
    each: [a, b]
    event: fault
    views: [pairset-$]
    is: { pairset: $ }
    rules:
      - rule: [restart-loop, overload-loop]
        side: pd
        severity: warning
        rank: 66
        when: "history_loops_$ * event.kind = overload"
        require: FALSE
        message: >-
          restart loop: pairset $ failed {history_setbacks_now_$} times in {history_setback_span_$}, last with an overload. The PD
          probably draws more there than its Class allows. Measure the current in each pairset just before a cut
        confidence: assumed
      - rule: [restart-loop, short-loop]
        side: link
        severity: warning
        rank: 66
        when: "history_loops_$ * event.kind = short"
        require: FALSE
        message: >-
          restart loop: pairset $ failed {history_setbacks_now_$} times in {history_setback_span_$}, last with a short. The likely
          cause is a damaged or wet cable or plug, or the PD's input. Test those two pairs with the PD unplugged
        confidence: assumed
      - rule: [failed-start, restart-loop]
        side: link
        severity: warning
        rank: 66
        when: "history_loops_$ * event.kind = inrush"
        require: FALSE
        message: >-
          restart loop: pairset $ failed {history_setbacks_now_$} times in {history_setback_span_$}, last because inrush did not end
          in time. The likely cause is too much capacitance or load in the PD, or a bad cable. Measure the current in the first 75 ms
        confidence: assumed
      - rule: restart-loop
        side: link
        severity: warning
        rank: 66
        when: "history_loops_$ * (!known(event.kind) + event.kind = other)"
        require: FALSE
        message: &keeps_failing >-
          restart loop: pairset $ lost power {history_setbacks_now_$} times in {history_setback_span_$}. Move the PD to another port
          with a short cable to find which part is at fault, and measure the pairset's current just before power goes
        confidence: assumed
    remember:
      - history_first_setback_at_$ <= if(!history_setback_counted_$ * history_next_setback_$ = 1, event.time, history_first_setback_at_$)
      - history_setbacks_$ <= history_setbacks_now_$
      - history_setback_at_$ <= event.time
      - history_setback_counted_$ <= TRUE
  history_power_off_$:
    each: [a, b]
    event: power_off
    views: [pairset-$]
    is: { pairset: $ }
    rules:
      - rule: restart-loop
        side: link
        severity: warning
        rank: 62
        when: "history_loops_$ * history_lost_$ * (!known(event.reason) + event.reason = fault)"
        require: FALSE
        message: *keeps_failing
        confidence: assumed
      - rule: [mps-keeps-power, restart-loop]
        side: pd
        severity: warning
        rank: 63
        when: "history_loops_$ * history_lost_$ * event.reason = mps"
        require: FALSE
        message: >-
          pairset $ lost power {history_setbacks_now_$} times in {history_setback_span_$}, last for want of MPS. Unless it was
          unplugged each time, the PD draws too little there. Measure the pairset's current while the PD starts and while it sleeps
        confidence: assumed
    remember:
      - history_first_setback_at_$ <= if(history_lost_$ * history_next_setback_$ = 1, event.time, history_first_setback_at_$)
      - history_setbacks_$ <= if(history_lost_$, history_next_setback_$, if(history_setback_counted_$, history_setbacks_$, 0))
      - history_setback_at_$ <= event.time
      - history_setback_counted_$ <= TRUE
  history_denied_$:
    each: [a, b]
    event: denied
    views: [pairset-$]
    side: pse
    is: { pairset: $ }
    rules:
      - rule: power-denied
        severity: warning
        rank: 64
        when: "history_next_setback_$ >= N_LOOP"
        require: FALSE
        message: >-
          pairset $ went without power {history_next_setback_$} times in {history_setback_span_$}, last by a denial. Compare what
          the switch has left, and the port's limit, with the Classes of both pairsets
        confidence: assumed
    remember:
      - history_first_setback_at_$ <= if(history_next_setback_$ = 1, event.time, history_first_setback_at_$)
      - history_setbacks_$ <= history_next_setback_$
      - history_setback_at_$ <= event.time
      - history_setback_counted_$ <= TRUE

  history_rejected_$:
    each: [a, b]
    event: detect_done
    views: [pairset-$]
    is: { pairset: $, result: invalid }
    rules:
      - rule: signature-rejected
        side: pd
        severity: warning
        rank: 61
        when: "history_bad_signature * sum(history_rejections_$, 1) >= N_LOOP"
        require: FALSE
        message: >-
          the signature on pairset $ was rejected {sum(history_rejections_$, 1)} times. That is right for a device that takes no
          power there. Otherwise measure its resistance ({R_SIGNATURE.min} to {R_SIGNATURE.max}) at the switch's end of those pairs
        confidence: assumed
    remember: ["history_rejections_$ <= sum(history_rejections_$, 1)"]
  history_empty_$:
    { each: [a, b], event: detect_done, views: [pairset-$], is: { pairset: $, result: open }, remember: ["history_rejections_$ <= 0"] }
