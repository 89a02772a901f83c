# Events of a dual-signature PD. They carry `pairset=a` or `pairset=b`, and each pairset is followed by itself.
format: 1
views:
  pairset-$:
    each: [a, b]
    about: pairset $ of a dual-signature PD
    for: { with_port: FALSE, with_pairset_$: TRUE, with_pairset_faults: TRUE, with_management: TRUE, pse_type: [3, 4], pse_alternative: both, pd_class_$: all, pse_avail_$: all }
    reactions: atomic
    same_step: 20ms
    needs: [class_event.pairset=$, power_up.pairset=$, power_on.pairset=$]

observations:
  detect_start_$: { each: [a, b], event: detect_start, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "pse_$.START_DETECT" }
  detect_valid_$: { each: [a, b], event: detect_done, views: [pairset-$], side: pse, is: { pairset: $, result: valid }, becomes: "pse_$.DETECT_EVAL" }
  detect_invalid_$: { each: [a, b], event: detect_done, views: [pairset-$], side: pse, is: { pairset: $, result: invalid }, becomes: "pse_$.SIGNATURE_INVALID", optional: true }
  detect_open_$: { each: [a, b], event: detect_done, views: [pairset-$], side: pse, is: { pairset: $, result: open }, becomes: "pse_$.SIGNATURE_INVALID", optional: true }
  class_event_$:
    each: [a, b]
    event: class_event
    views: [pairset-$]
    side: pse
    is: { pairset: $ }
    becomes: "v_port_$ = V_CLASS.min"
    shows: { signature: pd_sig_$ }
    rules:
      - rule: class-signature
        side: pd
        require: "if(known(event.signature), event.signature = pd_sig_$, pd_sig_$ >= lowest_reading(event.current) * pd_sig_$ <= highest_reading(event.current))"
        message: "Mode $ shows another signature than the {pd_sig_$} that its Class and the events so far call for"
        clause: dual-signature PD classification
        confidence: unconfirmed
  mark_event_$: { each: [a, b], event: mark_event, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "v_port_$ = V_MARK.min" }
  power_up_$: { each: [a, b], event: power_up, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "powered_$" }
  power_on_$:
    each: [a, b]
    event: power_on
    views: [pairset-$]
    side: pse
    is: { pairset: $ }
    becomes: on_$
    shows: { class: allocated_$ }
    rules:
      - rule: [dual-class-agreement, class-agreement]
        require: "event.class = allocated_$"
        message: "the PSE reports Class {event.class} on pairset $; its class events assign Class {allocated_$}"
        clause: dual-signature classification
        confidence: unconfirmed
  denied_$: { each: [a, b], event: denied, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "pse_$.POWER_DENIED" }
  mps_absent_$: { each: [a, b], event: mps_absent, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "pse_$.DETECT_MPS" }
  mps_present_$: { each: [a, b], event: mps_present, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "pse_$.POWER_ON", from: "pse_$.DETECT_MPS" }
  overload_$: { each: [a, b], event: fault, views: [pairset-$], side: pse, is: { pairset: $, kind: overload }, becomes: "pse_$.DETECT_OVERLOAD" }
  short_$: { each: [a, b], event: fault, views: [pairset-$], side: pse, is: { pairset: $, kind: short }, becomes: "pse_$.DETECT_SHORT" }
  fault_reported_$: { each: [a, b], event: fault, views: [pairset-$], side: pse, is: { pairset: $ }, becomes: "pse_$.ERROR_DELAY", from: "pse_$.POWER_UP + pse_$.POWER_ON", optional: true }
  dropped_$: { each: [a, b], event: power_off, views: [pairset-$], side: pse, is: { pairset: $, reason: mps }, becomes: "!powered_$", from: "pse_$.DETECT_MPS" }
  cut_$: { each: [a, b], event: power_off, views: [pairset-$], side: pse, is: { pairset: $, reason: fault }, becomes: "pse_$.ERROR_DELAY", from: "on_$" }
  cut_in_inrush_$: { each: [a, b], event: power_off, views: [pairset-$], side: pse, is: { pairset: $, reason: fault }, becomes: "!powered_$", from: "!on_$", optional: true }
  turned_off_$: { each: [a, b], event: power_off, views: [pairset-$], side: pse, is: { pairset: $, reason: admin }, becomes: "pse_$.OFF", from: "pse_$.POWER_ON", optional: true }
  power_withdrawn_$: { each: [a, b], event: power_off, views: [pairset-$], side: pse, is: { pairset: $, reason: budget }, becomes: "pse_$.OFF", from: "pse_$.POWER_ON", optional: true }
