# LLDP frames in a log. Each end is followed by itself, against whatever the other is seen to send.
format: 1
views:
  lldp-$:
    each: [pse, pd]
    about: the $ end of Data Link Layer classification
    for: { with_port: FALSE, with_dll_$: TRUE, replaying: TRUE, pse_initiates: TRUE }
    logged: { power_on_logged: [power_on], power_off_logged: [power_off], lldp_shutdown_logged: [lldp_shutdown] }
    needs: [lldp.from=$]

add:
  events:
    lldp:
      fields:
        { length: number, max_available: power, requested_a: power, requested_b: power, allocated_a: power, allocated_b: power }

parameters:
  P_TLV_FIELD:
    about: most that a power field of the Power via MDI TLV can state, by the TLV's length in octets
    table: { 12: 25.5W, 29: 99.9W }
    clause: 79.3.2
    confidence: unconfirmed
  P_TLV_PAIRSET_FIELD: { about: most that the TLV can state for one pairset, value: 49.9W, clause: 79.3.2, confidence: unconfirmed }

registers:
  lldp_first_due_from: { about: "when power came on, until the PSE's first frame", type: time }
  lldp_pse_heard: { about: the PSE has sent a power TLV since power came on, type: bool, initial: FALSE }
  lldp_pd_heard: { about: the PD has sent a power TLV since power came on, type: bool, initial: FALSE }
  lldp_asked_at: { about: when the PD first asked a silent PSE for other than its allocation, type: time }
  lldp_silence_noted: { about: that request has been reported as unanswered, type: bool, initial: FALSE }
  lldp_range_noted_$: { each: [pse, pd], about: a TLV of the $ has been reported as out of range, type: bool, initial: FALSE }

definitions:
  lldp_request_open: "!lldp_pse_heard * event.requested != event.allocated"
  lldp_answer_overdue: "known(lldp_asked_at) * diff(event.time, lldp_asked_at) > sum(T_DLL_PSE.max, slack_time)"
  tlv_port_power: "max(max(event.requested, event.allocated), if(known(event.max_available), event.max_available, 0W))"
  tlv_$_power:
    each: [requested, allocated]
    is: "max(if(known(event.$_a), event.$_a, 0W), if(known(event.$_b), event.$_b, 0W))"
  tlv_port_too_high: "known(event.length) * event.length in {12, 29} * tlv_port_power > P_TLV_FIELD(if(event.length = 12, 12, 29))"
  tlv_pairset_too_high: "max(tlv_requested_power, tlv_allocated_power) > P_TLV_PAIRSET_FIELD"
  own_frame_$: { each: [pse, pd], is: "with_dll_$ * dll_link.UP" }

observations:
  lldp_from_pse:
    event: lldp
    views: [lldp-pse, lldp-pd]
    side: pse
    is: { from: pse }
    with: [requested, allocated]
    becomes: "frame_from = pse"
    shows: { requested: sent_requested_pse, allocated: sent_allocated_pse, autoclass_completed: tx_flag_pse }
    rules:
      - rule: dll-echo
        when: own_frame_pse
        require: "event.requested = sent_requested_pse"
        message: "the PSE echoes a request of {event.requested}; the PD has asked for {sent_requested_pse}"
        clause: Figures 33-27 and 145-40
        confidence: reconstructed
      - rule: dll-in-sync
        when: own_frame_pse
        require: "event.allocated = sent_allocated_pse"
        message: "the PSE raises its allocation to {event.allocated} before the PD has echoed the last one"
        clause: Figures 33-27 and 145-40
        confidence: sourced
        source: evampire
      - rule: dll-autoclass
        when: own_frame_pse
        require: "event.autoclass_completed = tx_flag_pse"
        message: "the PSE's Autoclass completed bit is {event.autoclass_completed}, which does not follow from the PD's requests"
        clause: 145.5.7
        confidence: reconstructed
      - rule: dll-frame
        when: with_dll_pd
        require: "event.requested = rx_requested_pd * event.allocated = rx_allocated_pd * (!known(event.autoclass_completed) + event.autoclass_completed = rx_flag_pd)"
        message: "the PD cannot have received this frame"
        confidence: assumed
    remember:
      - log_granted <= max(log_granted, event.allocated)
      - log_negotiated <= TRUE
      - log_least_budget <= if(known(log_on_at), event.allocated, log_least_budget)
  lldp_from_pd:
    event: lldp
    views: [lldp-pse, lldp-pd]
    side: pd
    is: { from: pd }
    with: [requested, allocated]
    becomes: "frame_from = pd"
    shows: { requested: sent_requested_pd, allocated: sent_allocated_pd, autoclass_request: tx_flag_pd }
    rules:
      - rule: dll-echo
        when: own_frame_pd
        require: "event.allocated = sent_allocated_pd"
        message: "the PD echoes an allocation of {event.allocated}; the PSE has sent {sent_allocated_pd}"
        clause: Figures 33-28 and 145-44
        confidence: reconstructed
      - rule: dll-in-sync
        when: own_frame_pd
        require: "event.requested = sent_requested_pd"
        message: "the PD changes its request to {event.requested} before the PSE has echoed the last one"
        clause: Figures 33-28 and 145-44
        confidence: sourced
        source: evampire
      - rule: dll-autoclass
        when: own_frame_pd
        require: "event.autoclass_request = tx_flag_pd"
        message: "the PD's Autoclass request bit is {event.autoclass_request}, which does not follow from the PSE's answers"
        clause: 145.5.7
        confidence: reconstructed
      - rule: dll-frame
        when: with_dll_pse
        require: "event.requested = rx_requested_pse * event.allocated = rx_allocated_pse * (!known(event.autoclass_request) + event.autoclass_request = rx_flag_pse)"
        message: "the PSE cannot have received this frame"
        confidence: assumed
    remember: ["log_granted <= max(log_granted, event.allocated)"]
  dll_enabled: { event: power_on, views: [lldp-pse, lldp-pd], side: pse, becomes: dll_link.POWER_ON }
  dll_disabled: { event: power_off, views: [lldp-pse, lldp-pd], side: pse, becomes: dll_link.DOWN }
  dll_already_off: { event: power_off, views: [lldp-pse, lldp-pd], side: pse, while: dll_link.DOWN }
  lldp_agent_shutdown:
    event: lldp_shutdown
    views: [lldp-pse, lldp-pd]
    becomes: dll_link.AGENT_SHUTDOWN
    while: "dll_link.DOWN + dll_link.NO_CARRIER"
    remember: ["lldp_pse_heard <= FALSE", "forget lldp_asked_at", "forget lldp_first_due_from"]

  # What a log cannot prove: a capture may hold one direction only, and no log shows when the link came up.
  lldp_wait_begins:
    event: power_on
    views: [lldp-pse, lldp-pd]
    remember:
      - lldp_first_due_from <= event.time
      - lldp_pse_heard <= FALSE
      - lldp_pd_heard <= FALSE
      - lldp_silence_noted <= FALSE
      - forget lldp_asked_at
  lldp_pse_speaks:
    event: lldp
    views: [lldp-pse, lldp-pd]
    side: pse
    is: { from: pse }
    with: [requested, allocated]
    rules:
      - rule: T_DLL_FIRST
        severity: warning
        when: "known(lldp_first_due_from) * !lldp_pd_heard"
        require: "diff(event.time, lldp_first_due_from) <= sum(T_DLL_FIRST.max, slack_time)"
        message: "the PSE's first LLDP frame comes {diff(event.time, lldp_first_due_from)} after power on; {T_DLL_FIRST.max} is allowed, unless the PD was slow to bring its link up"
        clause: DLL timing
        confidence: assumed
    remember: ["lldp_pse_heard <= TRUE", "forget lldp_asked_at", "forget lldp_first_due_from"]
  lldp_pd_speaks:
    event: lldp
    views: [lldp-pse, lldp-pd]
    side: pse
    is: { from: pd }
    with: [requested, allocated]
    rules:
      - rule: dll-unanswered
        severity: warning
        when: "lldp_request_open * !lldp_silence_noted"
        require: "!lldp_answer_overdue"
        message: "the PD has asked for {event.requested} for {diff(event.time, lldp_asked_at)} and no power TLV answers: the PSE does not negotiate over LLDP, or its frames are not in the log"
        clause: DLL timing
        confidence: assumed
    remember:
      - lldp_pd_heard <= TRUE
      - lldp_silence_noted <= lldp_silence_noted + lldp_request_open * lldp_answer_overdue
      - lldp_asked_at <= if(lldp_request_open * !known(lldp_asked_at), event.time, lldp_asked_at)

  lldp_range_$:
    each: [pse, pd]
    event: lldp
    views: [lldp-pse, lldp-pd]
    side: $
    is: { from: $ }
    with: [requested, allocated]
    rules:
      - rule: P_TLV_FIELD
        severity: warning
        when: "known(event.length) * !lldp_range_noted_$"
        require: "!tlv_port_too_high"
        message: "the TLV states {tlv_port_power}; one of {event.length} octets can state at most {P_TLV_FIELD(if(event.length = 12, 12, 29))}"
        clause: 79.3.2
        confidence: unconfirmed
      - rule: P_TLV_PAIRSET_FIELD
        severity: warning
        when: "known(event.requested_a) * !lldp_range_noted_$"
        require: "!tlv_pairset_too_high"
        message: "the TLV states {max(tlv_requested_power, tlv_allocated_power)} for one pairset; it can state at most {P_TLV_PAIRSET_FIELD}"
        clause: 79.3.2
        confidence: unconfirmed
    remember: ["lldp_range_noted_$ <= lldp_range_noted_$ + tlv_port_too_high + tlv_pairset_too_high"]
