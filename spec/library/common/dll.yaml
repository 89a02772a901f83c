# Data Link Layer classification. It runs once the port is powered, and is checked apart from the Physical Layer.
format: 1
inputs:
  with_dll_$: { each: [pse, pd], about: the $ end of Data Link Layer classification is modelled }
  with_loss: { about: any frame can be lost }
  pse_initiates: { about: "the PSE may change its allocation unasked, or to other than was asked for" }
  dll_values: { about: "which way from the start the values can be negotiated", values: [both, up, down] }
  replaying: { about: one end is followed through a log; the other is whatever the log shows }
  power_on_logged: { about: the log shows when power comes on }

parameters:
  T_DLL_FIRST: { about: wait for the PSE's first LLDP frame, side: pse, max: 10s, clause: DLL timing, confidence: sourced, source: evampire }
  T_DLL_PSE: { about: wait for the PSE's echo of a changed LLDP value, side: pse, max: 10s, clause: DLL timing, confidence: sourced, source: evampire and lldpd }
  T_DLL_PD: { about: wait for the PD's echo of a changed LLDP value, side: pd, max: 10s, clause: DLL timing, confidence: sourced, source: evampire and lldpd }
  T_LLDP_TX: { about: time to the next periodic LLDP frame, max: 30s, clause: LLDP defaults, confidence: unconfirmed }
  T_DLL_CONVERGE: { about: time in which both ends should agree after the last change or loss, value: 100s, confidence: assumed }
  P_DLL: { about: "values negotiated in the LLDP scenarios: below, at and above the start", table: { 1: 6.5W, 2: 13W, 3: 25.5W }, confidence: assumed }
  P_DLL_INITIAL:
    about: first value of an end that has just started, by Class
    table: { 1: 3.9W, 2: 6.5W, 3: 13W, 4: 25.5W, 5: 40W, 6: 51W, 7: 62W, 8: 71.3W }
    clause: DLL initial values
    confidence: unconfirmed

formulas:
  is_initial_value:
    about: 1 if p is one of the values that an end starts from.
    of: { p: power }
    gives: number
    is: >-
      if(p = P_DLL_INITIAL(1) or p = P_DLL_INITIAL(2) or p = P_DLL_INITIAL(3) or p = P_DLL_INITIAL(4)
      or p = P_DLL_INITIAL(5) or p = P_DLL_INITIAL(6) or p = P_DLL_INITIAL(7) or p = P_DLL_INITIAL(8), 1, 0)
    confidence: computed

variables:
  frame_from: { about: who has a frame on the wire, values: [nobody, pse, pd], hidden: true }
  frame_requested: { about: the frame's requested power, type: power, logged: [lldp.requested], hidden: true }
  frame_allocated: { about: the frame's allocated power, type: power, logged: [lldp.allocated], hidden: true }
  frame_flag: { about: the frame's Autoclass bit, hidden: true }
  unsent_$: { each: [pse, pd], about: the $ has changed a value and not yet sent it, side: $, hidden: true }
  send_now_$: { each: [pse, pd], about: the $ is about to send its first frame, side: $, hidden: true }
  local_system_change_$: { each: [pse, pd], about: the $ wants a change of its own, side: $ }

definitions:
  MirroredPDRequestedPowerValue: { side: pse, is: mirrored_requested_pse }
  MirroredPSEAllocatedPowerValueEcho: { side: pse, is: mirrored_allocated_pse }
  MirroredPDRequestedPowerValueEcho: { side: pd, is: mirrored_requested_pd }
  MirroredPSEAllocatedPowerValue: { side: pd, is: mirrored_allocated_pd }
  dll_low: "P_DLL(if(dll_values = up, 2, 1))"
  dll_high: "P_DLL(if(dll_values = down, 2, 3))"
  tx_requested_pse: { side: pse, is: PDRequestedPowerValueEcho }
  tx_allocated_pse: { side: pse, is: PSEAllocatedPowerValue }
  tx_requested_pd: { side: pd, is: PDRequestedPowerValue }
  tx_allocated_pd: { side: pd, is: PSEAllocatedPowerValueEcho }
  pse_in_sync:
    about: the PD echoes the allocation; an echo of 0 is from a PD that has heard none yet
    side: pse
    is: "MirroredPSEAllocatedPowerValueEcho in {PSEAllocatedPowerValue, 0W}"
  pd_in_sync: { side: pd, is: "MirroredPDRequestedPowerValueEcho in {PDRequestedPowerValue, 0W}" }
  new_request: { side: pse, is: "MirroredPDRequestedPowerValue != TempVar_pse" }
  new_allocation: { side: pd, is: "MirroredPSEAllocatedPowerValue != TempVar_pd" }
  more_granted:
    side: pd
    is: "pd_in_sync * !new_allocation * min(PDRequestedPowerValue, MirroredPSEAllocatedPowerValue) > PDMaxPowerValue"
  pse_may_reallocate:
    about: the PSE lowers at any time, and raises only in sync; in a log, a change that it never sent cannot bring that about
    side: pse
    is: >-
      pse_new_value < PSEAllocatedPowerValue * (pse_initiates + pse_new_value >= TempVar_pse)
      + pse_new_value > PSEAllocatedPowerValue * pse_in_sync * (!replaying + PSEAllocatedPowerValue = sent_allocated_pse)
      * (pse_initiates + pse_new_value <= TempVar_pse)
  at_rest_pse: { side: pse, is: "pse_dll.RUNNING * !(new_request * pse_in_sync) * !autoclass_work_pse" }
  at_rest_pd: { side: pd, is: "pd_dll.RUNNING * !new_allocation * !more_granted * !autoclass_work_pd" }
  started_$: { each: [pse, pd], side: $, is: "!$_dll.INITIALIZE * !$_dll.START" }
  restarted: "replaying * restart_unseen"
  calm:
    about: >-
      Neither end is in the middle of a reaction. The ends share only frames, so free choices lose nothing by waiting
      for this, and far fewer orders have to be searched.
    is: "frame_from = nobody * calm_pse * calm_pd"
  calm_$:
    each: [pse, pd]
    is: >-
      lldp_$.READY * ($_dll.INITIALIZE * !owing_$ + at_rest_$ * !send_now_$ * owing_$ = (unread_$ + unsent_$))
  both_started: "replaying + started_pse * started_pd"
  frame_for_$: { each: [pse, pd], is: "frame_from != nobody * frame_from != $" }
  frame_is_news_$:
    each: [pse, pd]
    side: $
    is: >-
      started_$ * if(unread_$, frame_requested != rx_requested_$ + frame_allocated != rx_allocated_$ + frame_flag != rx_flag_$,
      frame_requested != mirrored_requested_$ + frame_allocated != mirrored_allocated_$ + frame_flag != mirrored_flag_$)
  free_$: { each: [pse, pd], side: $, is: "at_rest_$ * frame_from = nobody" }
  must_send_$:
    each: [pse, pd]
    side: $
    is: "send_now_$ + unsent_$ * !unread_$ * treply_$_timer_done + tresend_$_timer_done"
  shows_restart_$:
    each: [pse, pd]
    about: an unlogged restart is believed only where the end's values fall back to initial ones, and are no late answer
    is: >-
      (tx_requested_$ != sent_requested_$ + tx_allocated_$ != sent_allocated_$)
      * (tx_requested_$ = 0 + tx_allocated_$ = 0
      + tx_requested_$ = tx_allocated_$ * is_initial_value(tx_allocated_$) = 1 * !answers_$)
  answers_pse: "tx_requested_pse = rx_requested_pse * !(rx_allocated_pse in {tx_allocated_pse, 0W})"
  answers_pd: "tx_allocated_pd = rx_allocated_pd * tx_requested_pd = sent_requested_pd"
  dll_agreed: >-
    PDRequestedPowerValueEcho = PDRequestedPowerValue * PSEAllocatedPowerValueEcho = PSEAllocatedPowerValue
    * pse_in_sync * pd_in_sync * PDMaxPowerValue = min(PDRequestedPowerValue, PSEAllocatedPowerValue)

diagrams:
  pse_dll:
    title: PSE power control
    abstracts: Values are at the PD's input and single-signature. The first frame is sent on leaving START.
    side: pse
    clause: Figures 33-27 and 145-40
    confidence: reconstructed
    active: with_dll_pse
    timers: { tfirst_timer: T_DLL_FIRST.max, treply_pse_timer: T_DLL_PSE.max }
    variables:
      PSEAllocatedPowerValue: { type: power, logged: [lldp.allocated] }
      PDRequestedPowerValueEcho: { type: power, logged: [lldp.requested] }
      TempVar_pse: { about: the request last acted on, type: power, hidden: true }
      pse_new_value: { type: power, logged: [lldp.allocated], hidden: true }
    global:
      - { when: "!dll_link.UP", to: INITIALIZE, unreached: Only a replay takes the link down. }
    states:
      INITIALIZE:
        exits:
          - { id: ready, may: "calm * dll_link.UP", to: START }
          - { id: deadline, when: "tfirst_timer_done * !restarted", to: START }
      START:
        do:
          - PSEAllocatedPowerValue <= any(P_DLL(2), P_DLL(2))
          - PDRequestedPowerValueEcho <= any(P_DLL(2), P_DLL(2))
          - TempVar_pse <= PDRequestedPowerValueEcho
          - mirrored_requested_pse <= PDRequestedPowerValueEcho
          - mirrored_allocated_pse <= PSEAllocatedPowerValue
          - mirrored_flag_pse <= FALSE
        exits:
          - { when: "!restarted + shows_restart_pse", to: RUNNING, do: ["send_now_pse <= TRUE", stop tfirst_timer] }
          - { when: ELSE, to: INITIALIZE, unreached: Only a replay has unseen restarts. }
      RUNNING:
        do: ["local_system_change_pse <= FALSE"]
        exits:
          - { id: request, when: "new_request * pse_in_sync", to: PD_POWER_REQUEST }
          - { id: request-out-of-sync, may: "calm * new_request * !pse_in_sync", to: PD_POWER_REQUEST }
          - { may: "pse_initiates * calm * both_started", to: PSE_POWER_REVIEW, do: ["local_system_change_pse <= TRUE"] }
      PD_POWER_REQUEST:
        do:
          - TempVar_pse <= MirroredPDRequestedPowerValue
          - pse_new_value <= any(dll_low, P_DLL(2), dll_high, PSEAllocatedPowerValue)
        exits:
          - { when: pse_may_reallocate, to: PSE_POWER_REALLOCATION }
          - { when: ELSE, to: MIRROR_UPDATE }
      PSE_POWER_REVIEW:
        do: ["pse_new_value <= any(dll_low, P_DLL(2), dll_high, PSEAllocatedPowerValue)"]
        exits:
          - { when: pse_may_reallocate, to: PSE_POWER_REALLOCATION }
          - { when: ELSE, to: RUNNING }
      PSE_POWER_REALLOCATION:
        do: ["PSEAllocatedPowerValue <= pse_new_value"]
        exits: [{ when: UCT, to: MIRROR_UPDATE }]
      MIRROR_UPDATE:
        do: ["PDRequestedPowerValueEcho <= TempVar_pse", "unsent_pse <= TRUE"]
        exits: [{ when: UCT, to: RUNNING }]

  pd_dll:
    title: PD power control
    about: A PD that is offered less than it asked for keeps its request, or settles for the offer.
    abstracts: Values are single-signature. The first frame is sent on leaving START, at any time.
    side: pd
    clause: Figures 33-28 and 145-44
    confidence: reconstructed
    active: with_dll_pd
    timers: { treply_pd_timer: T_DLL_PD.max }
    variables:
      PDRequestedPowerValue: { type: power, logged: [lldp.requested] }
      PSEAllocatedPowerValueEcho: { type: power, logged: [lldp.allocated] }
      PDMaxPowerValue: { about: the most that the PD lets itself draw, type: power }
      TempVar_pd: { about: the allocation last acted on, type: power, hidden: true }
      pd_new_value: { type: power, logged: [lldp.requested], hidden: true }
    global:
      - { when: "!dll_link.UP", to: INITIALIZE, unreached: Only a replay takes the link down. }
    states:
      INITIALIZE:
        exits: [{ may: "calm * dll_link.UP", to: START }]
      START:
        do:
          - PDRequestedPowerValue <= any(P_DLL(2), P_DLL(2))
          - PSEAllocatedPowerValueEcho <= any(P_DLL(2), P_DLL(2))
          - PDMaxPowerValue <= min(PDRequestedPowerValue, PSEAllocatedPowerValueEcho)
          - TempVar_pd <= PSEAllocatedPowerValueEcho
          - mirrored_requested_pd <= PDRequestedPowerValue
          - mirrored_allocated_pd <= PSEAllocatedPowerValueEcho
          - mirrored_flag_pd <= FALSE
        exits:
          - { when: "!restarted + shows_restart_pd", to: RUNNING, do: ["send_now_pd <= TRUE"] }
          - { when: ELSE, to: INITIALIZE, unreached: Only a replay has unseen restarts. }
      RUNNING:
        do: ["local_system_change_pd <= FALSE"]
        exits:
          - id: allocation
            when: new_allocation
            to: PD_POWER_REVIEW
            do: ["pd_new_value <= any(PDRequestedPowerValue, min(PDRequestedPowerValue, MirroredPSEAllocatedPowerValue))"]
          - id: local
            may: "calm * pd_in_sync * both_started * pd_may_change"
            to: PD_POWER_REVIEW
            do: ["local_system_change_pd <= TRUE", "pd_new_value <= any(dll_low, P_DLL(2), dll_high, PDRequestedPowerValue)"]
          - { when: more_granted, to: PD_POWER_REALLOCATION2 }
      PD_POWER_REVIEW:
        do: ["TempVar_pd <= MirroredPSEAllocatedPowerValue"]
        exits:
          - { when: "min(pd_new_value, TempVar_pd) < PDMaxPowerValue", to: PD_POWER_REALLOCATION1 }
          - { when: ELSE, to: MIRROR_UPDATE }
      PD_POWER_REALLOCATION1:
        do: ["PDMaxPowerValue <= min(pd_new_value, TempVar_pd)"]
        exits: [{ when: UCT, to: MIRROR_UPDATE }]
      MIRROR_UPDATE:
        do:
          - unsent_pd <= unsent_pd + pd_new_value != PDRequestedPowerValue + TempVar_pd != PSEAllocatedPowerValueEcho
          - PDRequestedPowerValue <= pd_new_value
          - PSEAllocatedPowerValueEcho <= TempVar_pd
        exits: [{ when: UCT, to: RUNNING }]
      PD_POWER_REALLOCATION2:
        do: ["PDMaxPowerValue <= min(PDRequestedPowerValue, MirroredPSEAllocatedPowerValue)"]
        exits: [{ when: UCT, to: RUNNING }]
