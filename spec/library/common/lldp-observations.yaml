# LLDP frames in a log. Each end is followed by itself, against whatever the other is seen to send.
format: 1
views:
  lldp-$:
    each: [pse, pd]
    about: the $ end of Data Link Layer classification
    for: { with_port: FALSE, with_dll_$: TRUE, replaying: TRUE, pse_initiates: TRUE }
    logged: { power_on_logged: [power_on], power_off_logged: [power_off] }
    needs: [lldp.from=$]

definitions:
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
